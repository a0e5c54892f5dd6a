import type { PathKey } from "../../errors/error.js";
import { type Bag, setOwn } from "../../json/value.js";
import { REF, withId } from "../../schema/wire.js";

export type Entries = readonly (readonly [key: string, json: unknown])[];

/** How the values of a container on the tape become JSON. Objects that look alike share one. */
export interface Layout {
  /** A `"single"` stands for its one value, and is there to take an id. */
  readonly form: "object" | "array" | "single";
  /** The entries that come first and are the same in each such object. */
  readonly head: Entries;
  /** The key of each value. */
  readonly keys: readonly string[];
  /** Its keys are the format's own and no part of the user's path. */
  readonly isHidden: boolean;
  readonly id: string | undefined;
  /** No key needs the care of `setOwn`. */
  readonly isAssignable: boolean;
}

type StandIn = (at: number) => unknown;

const NO_ITEMS: unknown[] = [];
const NONE: readonly never[] = [];

export function layoutOf(
  keys: readonly string[],
  head: Entries = NONE,
  isHidden = false,
  form: Layout["form"] = "object",
  id?: string,
): Layout {
  const isAssignable = keys.every(isOrdinary) && head.every(([key]) => isOrdinary(key));
  return { form, head, keys, isHidden, id, isAssignable };
}

function isOrdinary(key: string): boolean {
  return (key.charCodeAt(0) > 57 || key[0] === "$") && key !== "__proto__";
}

export const ITEMS: Layout = layoutOf(NONE, NONE, false, "array");
export const REFERENCE: Layout = layoutOf([REF]);
export const SINGLE: Layout = layoutOf(NONE, NONE, true, "single");

/** The slots before a container's first value: its layout and its end. */
export const HEADER = 2;

/** The end of a container that is still being written. */
const OPEN = 0x3fffffff;

// The slots are kept in chunks, as copying one growing array would take longer than filling it.
const CHUNK_BITS = 15;
const IN_CHUNK = (1 << CHUNK_BITS) - 1;

function newChunk(length: number): unknown[] {
  const chunk = new Array<unknown>(length);
  // V8 would otherwise convert it on its first fraction, and again on its first object.
  chunk[0] = null;
  return chunk;
}

/**
 * A document as one flat list, which takes a fraction of the time that its objects would. A scalar takes
 * one slot, and `undefined` leaves its key out. A container is a header and then its values.
 */
export class Tape {
  length = 0;
  /** Grows as it fills, since most documents are small. */
  #last = newChunk(16);
  readonly #chunks = [this.#last];

  add(slot: unknown): void {
    const index = this.length++ & IN_CHUNK;
    this.#last[index] = slot;
    if (index !== IN_CHUNK) return;
    this.#last = newChunk(IN_CHUNK + 1);
    this.#chunks.push(this.#last);
  }

  get(at: number): unknown {
    return this.#chunks[at >> CHUNK_BITS][at & IN_CHUNK];
  }

  set(at: number, slot: unknown): void {
    this.#chunks[at >> CHUNK_BITS][at & IN_CHUNK] = slot;
  }

  open(layout: Layout): number {
    this.add(layout);
    this.add(OPEN);
    return this.length - HEADER;
  }

  /** Writes a whole object, and gives its place. */
  addObject(layout: Layout, values: readonly unknown[]): number {
    const start = this.length;
    const count = layout.keys.length;
    const from = (start & IN_CHUNK) + HEADER;
    const last = this.#last;
    if (from + count < last.length && from + count < IN_CHUNK) {
      this.length = start + HEADER + count;
      last[from - 2] = layout;
      last[from - 1] = this.length;
      for (let index = 0; index < count; index++) last[from + index] = values[index];
    } else {
      this.open(layout);
      for (let index = 0; index < count; index++) this.add(values[index]);
      this.close(start);
    }
    return start;
  }

  close(start: number): void {
    this.set(start + 1, this.length);
  }

  /** Gives nothing for a scalar. */
  layoutAt(at: number): Layout | undefined {
    const slot = this.get(at) as Layout | undefined;
    return typeof slot === "object" && slot?.form ? slot : undefined;
  }

  endOf(at: number): number {
    return this.layoutAt(at) ? (this.get(at + 1) as number) : at + 1;
  }

  /** The place of the value that the one here stands for. */
  unwrap(at: number): number {
    return this.layoutAt(at)?.form === "single" ? this.unwrap(at + HEADER) : at;
  }

  /** Gives the container at `start` more keys. */
  extend(start: number, more: readonly string[]): void {
    const { keys, head } = this.get(start) as Layout;
    this.set(start, layoutOf(keys.concat(more), head));
  }

  setId(start: number, id: string): void {
    const { keys, head, isHidden, form } = this.get(start) as Layout;
    this.set(start, layoutOf(keys, head, isHidden, form, id));
  }

  /** The keys that the value here may have, its id apart. */
  keysAt(at: number): readonly string[] {
    const { head, keys } = this.layoutAt(this.unwrap(at)) ?? ITEMS;
    return head.length > 0 ? head.map(([key]) => key).concat(keys) : keys;
  }

  /** The JSON of the value here. `standIn` may give something else for a container inside it. */
  read(start: number, standIn?: StandIn): unknown {
    const layout = this.layoutAt(start);
    return layout ? this.#read(layout, start + HEADER, this.get(start + 1) as number, standIn) : this.get(start);
  }

  // A first call runs this unoptimised, where each call of `get` or `setOwn` would count.
  #read(layout: Layout, from: number, end: number, standIn: StandIn | undefined): unknown {
    const chunks = this.#chunks;
    if (layout === REFERENCE) return { [REF]: this.get(from) };
    const { form, head, keys, id, isAssignable } = layout;
    const object = form === "object" ? ({} as Bag) : undefined;
    const items = object ? NO_ITEMS : new Array<unknown>(this.#count(from, end));
    for (let index = 0; index < head.length; index++) {
      const entry = head[index];
      if (isAssignable) (object as Bag)[entry[0]] = entry[1];
      else setOwn(object as Bag, entry[0], entry[1]);
    }
    for (let at = from, index = 0; at < end; index++) {
      let part = chunks[at >> CHUNK_BITS][at & IN_CHUNK];
      if (typeof part === "object" && (part as Layout | null)?.form) {
        const next = this.get(at + 1) as number;
        part = standIn?.(at) ?? this.#read(part as Layout, at + HEADER, next, standIn);
        at = next;
      } else at++;
      if (!object) items[index] = part;
      else if (part === undefined) continue;
      else if (isAssignable) object[keys[index]] = part;
      else setOwn<unknown>(object, keys[index], part);
    }
    const json = object ?? (form === "single" ? items[0] : items);
    return id === undefined ? json : withId(json, id);
  }

  #count(from: number, end: number): number {
    const chunks = this.#chunks;
    let count = 0;
    for (let at = from; at < end; count++) {
      const slot = chunks[at >> CHUNK_BITS][at & IN_CHUNK] as Layout | null;
      at = typeof slot === "object" && slot?.form ? (this.get(at + 1) as number) : at + 1;
    }
    return count;
  }

  /** The keys that lead from the value at `start` to a place inside it. */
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
