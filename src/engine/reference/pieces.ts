import { toBase64 } from "../../json/base64.js";
import type { Formatter } from "../../json/format.js";
import { type Bag, isPlain } from "../../json/value.js";
import { withId } from "../../schema/wire.js";
import type { Settings } from "../leaves/leaf.js";
import { keepAlive } from "../plan/keep-alive.js";
import type { Plan } from "../plan/plan.js";
import { stringifierFor, writeWhole } from "./encode.js";
import { FlatObjects } from "./flat.js";
import { HEADER, Tape } from "./tape.js";
import { markersFirst, stringifyExactly } from "./text.js";
import { Writer } from "./writer.js";

/** About how many characters one step makes. */
const PIECE_SIZE = 2 ** 16;

/** About how many characters a slot of the tape becomes, with its key. */
const SLOT_SIZE = 12;

/** Stands for the value at a place of the tape. `isOpen` is for an array whose id has been dealt with. */
class Unread {
  constructor(
    readonly at: number,
    readonly isOpen = false,
  ) {}
}

/** A whole document, which no longer depends on the value. */
interface Snapshot {
  readonly writer: Writer;
  readonly start: number;
}

function tapeWriter(settings: Settings): Writer {
  const tape = new Tape();
  const writer = new Writer(settings, 0, tape);
  writer.flat = new FlatObjects(writer, tape);
  return writer;
}

export function takeSnapshot(plan: Plan, value: unknown, settings: Settings): Snapshot {
  keepAlive(tapeWriter);
  const writer = tapeWriter(settings);
  return { writer, start: writeWhole(writer, plan, value) };
}

/** Makes a snapshot's text in short steps, of which the first may give nothing. */
export function* piecesOf({ writer, start }: Snapshot, formatter: Formatter | undefined): Generator<string> {
  const tape = writer.output as Tape;
  // The capture was pause enough.
  if (tape.length * SLOT_SIZE > PIECE_SIZE) yield "";
  for (const _ of writer.flat?.meet() ?? []) yield "";
  writer.finish();
  // Formatting takes several times as long as writing.
  const size = PIECE_SIZE / (formatter ? 8 : 2);
  const printer = new Printer(tape, stringifierFor(writer), formatter);
  let piece = "";
  for (const text of printer.print(new Unread(start), formatter?.margin, false)) {
    piece += text;
    if (piece.length < size) continue;
    yield piece;
    piece = "";
  }
  tape.release();
  yield piece;
}

/** What is small enough goes through the same code as a whole document. */
class Printer {
  constructor(
    private readonly tape: Tape,
    private readonly stringify: (json: unknown) => string,
    private readonly formatter: Formatter | undefined,
  ) {}

  *print(given: unknown, margin: string | undefined, isItem: boolean): Generator<string> {
    const { formatter, tape } = this;
    const end = given instanceof Unread && !given.isOpen && tape.endOf(given.at);
    const isSmall = end !== false && this.#reach((given as Unread).at, end) === end;
    const json = isSmall ? tape.build((given as Unread).at) : this.#open(given);
    const isArray = json instanceof Unread;
    if (json instanceof Uint8Array) {
      yield '"';
      // A multiple of three, so that the parts join without padding.
      const step = (3 * PIECE_SIZE) / 4;
      for (let from = 0; from < json.length; from += step) yield this.#base64(json, from, step);
      yield '"';
    } else if (typeof json === "string" && json.length > PIECE_SIZE) {
      yield '"';
      for (let from = 0, to = 0; from < json.length; from = to) {
        // The halves of a surrogate pair stay together, or each would be escaped.
        to = from + PIECE_SIZE + Number((json.charCodeAt(from + PIECE_SIZE) & 0xfc00) === 0xdc00);
        yield JSON.stringify(json.slice(from, to)).slice(1, -1);
      }
      yield '"';
    } else if (isSmall || !(isArray || isPlain(json))) {
      const text = this.stringify(json);
      yield formatter && typeof json === "object" ? formatter.format(text, margin, isItem) : text;
    } else {
      const isBroken =
        margin !== undefined && !this.#isFlat(json, formatter?.levelsOnLine(isItem && !isArray) ?? 0);
      const inner = isBroken ? margin + formatter?.unit : undefined;
      const comma = isBroken ? `,${inner}` : formatter?.unit ? ", " : ",";
      const keys = isArray ? undefined : Object.keys(json);
      const hasLines = isBroken && keys?.length !== 0;
      yield (isArray ? "[" : "{") + (hasLines ? inner : "");
      yield* isArray
        ? this.#items(json.at, comma, inner)
        : this.#entries(json, keys as string[], comma, inner);
      yield (hasLines ? margin : "") + (isArray ? "]" : "}");
    }
  }

  *#items(start: number, comma: string, margin: string | undefined): Generator<string> {
    const { tape } = this;
    const end = tape.endOf(start);
    for (let at = start + HEADER; at < end; ) {
      if (at > start + HEADER) yield comma;
      const batch: unknown[] = [];
      const reach = this.formatter ? at : this.#reach(at, end);
      for (; tape.endOf(at) <= reach; at = tape.endOf(at)) batch.push(tape.build(at));
      if (batch.length > 0) yield this.stringify(batch).slice(1, -1);
      else {
        yield* this.print(new Unread(at), margin, true);
        at = tape.endOf(at);
      }
    }
  }

  *#entries(object: Bag, own: string[], comma: string, margin: string | undefined): Generator<string> {
    const { formatter } = this;
    const keys = formatter?.sortKeys
      ? own.sort()
      : this.stringify === stringifyExactly
        ? markersFirst(own)
        : own;
    for (let index = 0; index < keys.length; index++) {
      yield (index > 0 ? comma : "") + JSON.stringify(keys[index]) + (formatter?.colon ?? ":");
      yield* this.print(object[keys[index]], margin, false);
    }
  }

  /** A method, because a minifier may name a function `of`, and older Hermes cannot parse `yield of(…)`. */
  #base64(bytes: Uint8Array, from: number, length: number): string {
    return toBase64(bytes.subarray(from, from + length));
  }

  /** How far towards `end` one step gets. */
  #reach(start: number, end: number): number {
    let at = start;
    for (let left = PIECE_SIZE / (this.formatter ? 8 : 1); at < end; at++) {
      const slot = this.tape.get(at);
      left -= typeof slot === "string" || slot instanceof Uint8Array ? SLOT_SIZE + slot.length : SLOT_SIZE;
      if (left < 0) break;
    }
    return at;
  }

  /** One level of a value: a scalar, bytes, an object with unread parts, or an unread array. */
  #open(given: unknown): unknown {
    if (!(given instanceof Unread) || given.isOpen) return given;
    const { tape } = this;
    const { at } = given;
    const { form = "object", id } = tape.layoutAt(at) ?? {};
    if (form === "bytes") return tape.get(at + HEADER);
    if (form === "object") return tape.build(at, (part) => new Unread(part));
    const json = form === "array" ? new Unread(at, true) : this.#open(new Unread(at + HEADER));
    return id === undefined ? json : withId(json, id);
  }

  /** Whether a value nests at most `levels` deep, and its arrays hold scalars alone. */
  #isFlat(given: unknown, levels: number): boolean {
    const json = this.#open(given);
    if (isPlain(json))
      return levels > 0 && Object.values(json).every((part) => this.#isFlat(part, levels - 1));
    if (!(json instanceof Unread)) return true;
    const { tape } = this;
    const end = tape.endOf(json.at);
    for (let at = json.at + HEADER; levels > 0 && at < end; at = tape.endOf(at))
      if (tape.layoutAt(at) && !this.#isFlat(new Unread(at), 0)) return false;
    return levels > 0;
  }
}
