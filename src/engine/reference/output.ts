import type { PathKey } from "../../errors/error.js";
import { REF, VALUE } from "../../schema/wire.js";

/**
 * Takes what the writer writes, in order: a `Tree` for a call that gives its result at once, and a `Tape` for
 * one that makes its text later. A place is a number that stands for one value, and later ones are higher.
 */
export interface Output {
  /** That of the open container. It may be given more keys, and a `SINGLE` may become an object. */
  layout: Layout;
  /** `length` is that of an array, where it is known. */
  open(layout: Layout, length?: number): void;
  /** A scalar, a long number, or `undefined` to leave a key out. */
  add(scalar: unknown): void;
  /** A string of base64. The bytes may change afterwards. */
  addBytes(bytes: Uint8Array): void;
  close(): void;
  /** The place of the next value. */
  place(): number;

  /** The JSON of a whole value. */
  read(at: number): unknown;
  /** The value here if it is a scalar, and otherwise some object. */
  peek(at: number): unknown;
  /** The keys that the value here may have. */
  keysAt(at: number): readonly string[];
  /** The keys that lead from one place to another inside it. */
  pathFrom(start: number, target: number): PathKey[];

  /** What lies inside the value has to have its ids first. */
  setId(at: number, id: string): void;
  setReference(at: number, id: string): void;
}

export type Entries = readonly (readonly [key: string, json: unknown])[];

/** How the values of a container become JSON. Objects that look alike share one. */
export interface Layout {
  /** A `"single"` stands for its one value, and is there to take an id. `"bytes"` is a tape's own. */
  readonly form: "object" | "array" | "single" | "bytes";
  /** The entries that come first and are the same in each such object. */
  readonly head: Entries;
  /** The key of each value. */
  readonly keys: readonly string[];
  /** Its keys are the format's own and no part of the user's path. */
  readonly isHidden: boolean;
  /** No key needs the care of `setOwn`. */
  readonly isAssignable: boolean;
}

const NONE: readonly never[] = [];

export function layoutOf(
  keys: readonly string[],
  head: Entries = NONE,
  isHidden = false,
  form: Layout["form"] = "object",
): Layout {
  let isAssignable = true;
  for (let at = 0; at < keys.length; at++) isAssignable &&= isOrdinary(keys[at]);
  for (let at = 0; at < head.length; at++) isAssignable &&= isOrdinary(head[at][0]);
  return { form, head, keys, isHidden, isAssignable };
}

function isOrdinary(key: string): boolean {
  return (key.charCodeAt(0) > 57 || key[0] === "$") && key !== "__proto__";
}

export function keysOf({ head, keys }: Layout): readonly string[] {
  return head.length > 0 ? head.map(([key]) => key).concat(keys) : keys;
}

export const ITEMS: Layout = layoutOf(NONE, NONE, false, "array");
export const REFERENCE: Layout = layoutOf([REF]);
export const SINGLE: Layout = layoutOf([VALUE], NONE, true, "single");

/** The index of the last of these rising numbers that is not above `limit`, or -1. */
export function lastUpTo(rising: readonly number[], limit: number): number {
  let low = -1;
  for (let high = rising.length - 1; low < high; ) {
    const middle = (low + high + 1) >> 1;
    if (rising[middle] <= limit) low = middle;
    else high = middle - 1;
  }
  return low;
}
