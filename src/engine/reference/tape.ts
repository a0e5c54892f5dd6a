import type { PathKey } from "../../errors/error.js";
import { toBase64 } from "../../json/base64.js";
import { type Bag, setOwn } from "../../json/value.js";
import { withId } from "../../schema/wire.js";
import { ITEMS, keysOf, type Layout, layoutOf, type Output } from "./output.js";

type StandIn = (at: number) => unknown;

/** The layout of a container that has an id is a copy with that id. */
type Header = Layout & { readonly id?: string };

/** The slots before a container's first value: its layout and its end. */
export const HEADER = 2;

/** Holds a copy of bytes, which become base64 when the tape is read. */
const BYTES = layoutOf([""], [], true, "bytes");
/** Text this short could be taken for an id, and so has to be known at once. */
const FEW_BYTES = 64;

// The slots are kept in chunks, as copying one growing array would take longer than filling it.
const CHUNK_BITS = 13;
const IN_CHUNK = (1 << CHUNK_BITS) - 1;

/** Emptied chunks of earlier saves. Filling one takes far less time than filling fresh memory. */
const spare: unknown[][] = [];
/** 4 MB in Node, and half of that in a browser. */
const MOST_SPARE = 64;

function newChunk(): unknown[] {
  const chunk = spare.pop() ?? new Array<unknown>(IN_CHUNK + 1);
  // V8 would otherwise convert it on its first fraction, and again on its first object.
  chunk[0] = null;
  return chunk;
}

/**
 * A document as one flat list, which takes a fraction of the time that its objects would. A scalar takes
 * one slot, and `undefined` leaves its key out. A container is a header and then its values.
 */
export class Tape implements Output {
  length = 0;
  /** The place of the open container. The slot for its end has that of the one around it meanwhile. */
  #open = 0;
  /** What `read` has made. The check of unions reads the inner values first, and then those around them. */
  readonly #known = new Map<number, unknown>();
  #last = newChunk();
  readonly #chunks = [this.#last];

  add(slot: unknown): void {
    const index = this.length++ & IN_CHUNK;
    this.#last[index] = slot;
    if (index !== IN_CHUNK) return;
    this.#last = newChunk();
    this.#chunks.push(this.#last);
  }

  /** Ends all use of the tape. */
  release(): void {
    for (const chunk of this.#chunks.splice(0, MOST_SPARE - spare.length)) spare.push(chunk.fill(undefined));
  }

  get(at: number): unknown {
    return this.#chunks[at >> CHUNK_BITS][at & IN_CHUNK];
  }

  set(at: number, slot: unknown): void {
    this.#chunks[at >> CHUNK_BITS][at & IN_CHUNK] = slot;
  }

  get layout(): Layout {
    return this.get(this.#open) as Layout;
  }

  set layout(layout: Layout) {
    this.set(this.#open, layout);
  }

  place(): number {
    return this.length;
  }

  open(layout: Layout): void {
    this.add(layout);
    this.add(this.#open);
    this.#open = this.length - HEADER;
  }

  /** Writes a whole object, and gives its place. */
  addObject(layout: Layout, values: readonly unknown[]): number {
    const start = this.length;
    const count = layout.keys.length;
    const from = (start & IN_CHUNK) + HEADER;
    const last = this.#last;
    if (from + count < IN_CHUNK) {
      this.length = start + HEADER + count;
      last[from - 2] = layout;
      last[from - 1] = this.length;
      for (let index = 0; index < count; index++) last[from + index] = values[index];
    } else {
      this.open(layout);
      for (let index = 0; index < count; index++) this.add(values[index]);
      this.close();
    }
    return start;
  }

  addBytes(bytes: Uint8Array): void {
    if (bytes.length < FEW_BYTES) this.add(toBase64(bytes));
    else this.addObject(BYTES, [new Uint8Array(bytes)]);
  }

  close(): void {
    const end = this.#open + 1;
    this.#open = this.get(end) as number;
    this.set(end, this.length);
  }

  /** Gives nothing for a scalar. */
  layoutAt(at: number): Header | undefined {
    const slot = this.get(at) as Layout | undefined;
    return typeof slot === "object" && slot?.form ? slot : undefined;
  }

  endOf(at: number): number {
    return this.layoutAt(at) ? (this.get(at + 1) as number) : at + 1;
  }

  peek(at: number): unknown {
    return this.layoutAt(at)?.form === "single" ? this.peek(at + HEADER) : this.get(at);
  }

  keysAt(at: number): readonly string[] {
    const layout = this.layoutAt(at) ?? ITEMS;
    return layout.form === "single" ? this.keysAt(at + HEADER) : keysOf(layout);
  }

  setId(at: number, id: string): void {
    this.set(at, { ...this.layoutAt(at), id });
  }

  setReference(at: number, id: string): void {
    this.set(at + HEADER, id);
  }

  read(at: number): unknown {
    const json = this.build(at, (part) => this.#known.get(part));
    if (typeof json === "object") this.#known.set(at, json);
    return json;
  }

  /** The JSON of the value here. `standIn` may give something else for a container inside it. */
  build(start: number, standIn?: StandIn): unknown {
    const layout = this.layoutAt(start);
    if (!layout) return this.get(start);
    const { form, head, keys, id, isAssignable } = layout;
    if (form === "bytes") return toBase64(this.get(start + HEADER) as Uint8Array);
    const end = this.get(start + 1) as number;
    const object = form === "object" ? ({} as Bag) : undefined;
    const items = object ? undefined : ([] as unknown[]);
    for (let index = 0; index < head.length; index++) setOwn(object as Bag, head[index][0], head[index][1]);
    for (let at = start + HEADER, index = 0; at < end; index++) {
      let part = this.get(at);
      if (typeof part === "object" && (part as Layout | null)?.form) {
        part = standIn?.(at) ?? this.build(at, standIn);
        at = this.get(at + 1) as number;
      } else at++;
      if (!object) items?.push(part);
      else if (part === undefined) continue;
      else if (isAssignable) object[keys[index]] = part;
      else setOwn<unknown>(object, keys[index], part);
    }
    const json = object ?? (form === "single" ? items?.[0] : items);
    return id === undefined ? json : withId(json, id);
  }

  pathFrom(start: number, target: number): PathKey[] {
    const path: PathKey[] = [];
    for (let at = start; at < target; ) {
      const { form, keys, isHidden } = this.get(at) as Layout;
      let index = 0;
      for (at += HEADER; this.endOf(at) <= target; at = this.endOf(at)) index++;
      if (!isHidden) path.push(form === "array" ? index : keys[index]);
    }
    return path;
  }
}
