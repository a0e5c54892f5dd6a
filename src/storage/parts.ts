// Cuts a long document into short ones of the same shape, each with some of the items of its long lists.
// Between them they hold all of it, so a check can go through them one at a time.
import { ID, OBJECTS, REF } from "../schema/wire.js";
import type { Task } from "./task.js";
import { eachToken } from "./tokens.js";

const PART_LENGTH = 1 << 13;

/** An object with more keys than this is taken for a dictionary, which may be cut as a list is. */
const MOST_FIELDS = 256;

/** An array or an object. */
interface Container {
  readonly start: number;
  end: number;
  commas: number;
  /** The commas at which it may be cut. */
  readonly cuts: number[];
  /** The long containers in it. */
  readonly inner: Container[];
}

const [ID_KEY, REF_KEY, TABLE_KEY] = [ID, REF, OBJECTS].map((key) => `"${key}"`);

/**
 * Gives nothing where only the whole can be judged: if brackets or references do not match up, or if there is a
 * table, whose objects are read only through references.
 */
export function* partsOf(text: string): Task<string[] | undefined> {
  const open = (start: number): Container => ({ start, end: start, commas: 0, cuts: [], inner: [] });
  const outer: Container[] = [];
  let current = open(0);
  const [ids, refs] = [new Set<string>(), new Set<string>()];
  let key = "";
  let isWhole = false;
  yield* eachToken(text, (start, end) => {
    const first = text[start];
    if (first === ":") return;
    if (key === ID_KEY) isWhole ||= ids.size === ids.add(text.slice(start, end)).size;
    else if (key === REF_KEY) refs.add(text.slice(start, end));
    key = text[start + 1] === "$" ? text.slice(start, end) : "";
    if (key === TABLE_KEY) isWhole = true;
    else if (first === ",") {
      current.commas++;
      if (start - (current.cuts[current.cuts.length - 1] ?? current.start) > PART_LENGTH)
        current.cuts.push(start);
    } else if (first === "[" || first === "{") {
      isWhole ||= outer.push(current) > MOST_FIELDS;
      current = open(start);
    } else if (first === "]" || first === "}") {
      const closed = current;
      closed.end = end;
      isWhole ||= outer.length === 0;
      current = outer.pop() ?? current;
      if (end - closed.start > PART_LENGTH) current.inner.push(closed);
    }
  });
  if (isWhole || outer.length > 0 || [...refs].some((id) => !ids.has(id))) return undefined;
  const parts = partsOfRange(text, 0, text.length, current.inner);
  // What cannot be cut is in every part.
  return parts.reduce((length, part) => length + part.length, 0) > 4 * text.length ? undefined : parts;
}

function partsOfContainer(text: string, { start, end, commas, cuts, inner }: Container): string[] {
  const ends = [...(text[start] === "[" || commas > MOST_FIELDS ? cuts : []), end - 1];
  let next = 0;
  return ends.flatMap((to, index) => {
    const first = next;
    while (inner[next]?.end <= to) next++;
    const from = (ends[index - 1] ?? start) + 1;
    return partsOfRange(text, from, to, inner.slice(first, next)).map(
      (part) => text[start] + part + text[end - 1],
    );
  });
}

/** The nth part of a range has the nth part of each container in it. */
function partsOfRange(text: string, from: number, to: number, inner: Container[]): string[] {
  const innerParts = inner.map((container) => partsOfContainer(text, container));
  const count = innerParts.reduce((most, { length }) => Math.max(most, length), 1);
  return Array.from({ length: count }, (_, nth) => {
    let [part, at] = ["", from];
    for (const [index, { start, end }] of inner.entries()) {
      const parts = innerParts[index];
      part += text.slice(at, start) + (parts[nth] ?? (text[start] === "[" ? "[]" : parts[parts.length - 1]));
      at = end;
    }
    return part + text.slice(at, to);
  });
}
