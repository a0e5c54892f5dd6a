import { isObject, isPlain } from "../../json/value.js";
import { hasPrivateMembers } from "../../schema/class-source.js";
import { LinkedList } from "../../schema/linked-list.js";

const LEVELS = 8;

/**
 * Whether two values have the same classes and content, as far as reflection shows it. It goes no deeper
 * than both do, so a value that leads to the whole world is not walked. An `irreplaceable` part of `b` is
 * like nothing but itself.
 */
export function isAlike(a: unknown, b: unknown, irreplaceable?: Set<unknown>, levels = LEVELS): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (!isObject(a) || !isObject(b) || levels === 0 || irreplaceable?.has(b) || isStatic(b)) return false;
  const isSameKind = (isPlain(a) && isPlain(b)) || (Array.isArray(a) && Array.isArray(b));
  if (!isSameKind && Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false;
  const [ours, theirs] = [partsOf(a), partsOf(b)];
  return (
    ours !== undefined &&
    ours.length === theirs?.length &&
    ours.every((part, at) => isAlike(part, theirs[at], irreplaceable, levels - 1))
  );
}

/** Gives nothing for an object whose state shows nowhere. */
function partsOf(object: object): unknown[] | undefined {
  if (object instanceof ArrayBuffer) return [...new Uint8Array(object)];
  if (object instanceof DataView) return undefined;
  if (object instanceof Date) return [object.getTime()];
  const isCollection = object instanceof Map || object instanceof Set || object instanceof LinkedList;
  if (isCollection || Array.isArray(object) || ArrayBuffer.isView(object))
    return [...(object as Iterable<unknown>)];
  const own = Object.entries(object)
    .filter(([, part]) => part !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .flat();
  const isHidden = !isPlain(object) && (own.length === 0 || hasPrivateMembers(Object.getPrototypeOf(object)));
  if (!isHidden) return own;
  const shown = getterValues(object);
  return shown?.length === 0 && hasPrivateMembers(Object.getPrototypeOf(object))
    ? undefined
    : shown?.concat(own);
}

/** Getters are all that shows of #private state, or of a RegExp or URL. */
function getterValues(object: object): unknown[] | undefined {
  const values: unknown[] = [];
  try {
    for (let at = Object.getPrototypeOf(object); Object.getPrototypeOf(at); at = Object.getPrototypeOf(at))
      for (const { get } of Object.values(Object.getOwnPropertyDescriptors(at)))
        if (get) values.push(get.call(object));
    return values;
  } catch {
    return undefined;
  }
}

/** How many items an array, Map or Set has. */
export function sizeOf(value: unknown): number | undefined {
  return Array.isArray(value)
    ? value.length
    : value instanceof Map || value instanceof Set
      ? value.size
      : undefined;
}

/** Such as `Vector.ZERO`, which the whole program shares. */
export function isStatic(object: object): boolean {
  return !isPlain(object) && Object.values(object.constructor ?? {}).includes(object);
}
