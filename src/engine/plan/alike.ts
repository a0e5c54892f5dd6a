import { isObject, isPlain } from "../../json/value.js";
import { hasPrivateMembers } from "../../schema/class-source.js";
import { containerOf } from "../leaves/containers.js";

/**
 * Whether two values have the same classes and content, as far as reflection shows it. It goes no deeper
 * than both do, so a value that leads to the whole world is not walked. An `irreplaceable` part of `b` is
 * like nothing but itself.
 */
export function isAlike(a: unknown, b: unknown, irreplaceable?: Set<unknown>): boolean {
  const pairs: [ours: unknown, theirs: unknown, makers: unknown[]][] = [[a, b, []]];
  const partners = new Map<object, Set<object>>();
  for (const [ours, theirs, makers] of pairs) {
    if (ours === theirs || Object.is(ours, theirs)) continue;
    if (!isObject(ours) || !isObject(theirs) || irreplaceable?.has(theirs) || isStatic(theirs)) return false;
    const met = partners.get(ours) ?? new Set();
    if (met.has(theirs)) continue;
    partners.set(ours, met.add(theirs));
    const prototype = Object.getPrototypeOf(ours);
    const isSameKind = (isPlain(ours) && isPlain(theirs)) || (Array.isArray(ours) && Array.isArray(theirs));
    if (!isSameKind && prototype !== Object.getPrototypeOf(theirs)) return false;
    const [own, other] = [partsOf(ours), partsOf(theirs)];
    if (!own || own.length !== other?.length) return false;
    // A getter such as `negated` makes a new object of its own class each time, and so has no end.
    const again = isSameKind || containerOf(ours) ? own : partsOf(ours);
    for (const [at, part] of own.entries()) {
      const isMade = isObject(part) && part !== again?.[at];
      if (isMade && makers.includes(prototype)) return false;
      if (part !== other[at]) pairs.push([part, other[at], isMade ? [...makers, prototype] : makers]);
    }
  }
  return true;
}

/** Gives nothing for an object whose state shows nowhere. */
function partsOf(object: object): unknown[] | undefined {
  const content = contentOf(object);
  if (content) return content;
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

/** What a built-in container holds, with a Map's keys and values in turn. */
export function contentOf(value: unknown): unknown[] | undefined {
  const container = containerOf(value);
  const content = container && Array.from(container.contentOf(value as never));
  return container?.holds === "pairs" ? content?.flat() : content;
}

/** How many items a collection has. */
export function sizeOf(value: unknown): number | undefined {
  const container = containerOf(value);
  return container?.holds === "numbers" ? undefined : container?.contentOf(value as never).length;
}

/** Such as `Vector.ZERO`, which the whole program shares. */
export function isStatic(object: object): boolean {
  return !isPlain(object) && Object.values(object.constructor ?? {}).includes(object);
}
