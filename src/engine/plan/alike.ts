import { isObject } from "../../json/value.js";

const LEVELS = 8;

/**
 * Whether two values have the same classes and content, as far as reflection shows it. It goes no deeper
 * than both do, so a value that leads to the whole world is not walked. An `irreplaceable` part of `b` is
 * like nothing but itself.
 */
export function isAlike(a: unknown, b: unknown, irreplaceable?: Set<unknown>, levels = LEVELS): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (!isObject(a) || !isObject(b) || levels === 0 || irreplaceable?.has(b)) return false;
  if (a.constructor?.name !== b.constructor?.name) return false;
  const [ours, theirs] = [partsOf(a), partsOf(b)];
  return (
    ours.length === theirs.length &&
    ours.every((part, at) => isAlike(part, theirs[at], irreplaceable, levels - 1))
  );
}

function partsOf(object: object): unknown[] {
  if (object instanceof Date) return [object.getTime()];
  if (
    Array.isArray(object) ||
    ArrayBuffer.isView(object) ||
    ("size" in object && Symbol.iterator in object)
  ) {
    return [...(object as Iterable<unknown>)];
  }
  return Object.entries(object)
    .filter(([, part]) => part !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .flat();
}
