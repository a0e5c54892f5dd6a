import { type Bag, isObject, isPlain } from "../../json/value.js";
import { hasPrivateMembers } from "../../schema/class-source.js";
import { findProperty } from "../../schema/struct.js";
import type { LoadState } from "../graph/pending.js";
import { isSameKind } from "../leaves/built-in.js";
import { containerOf } from "../leaves/containers.js";
import { fieldsUnder } from "./members.js";
import { type Field, isConstant, type Plan } from "./plan.js";
import { heldIn } from "./undo.js";

/** A field and the value that the save has for it. */
export type Saved = readonly [field: Field, value: unknown];

/** Stands for the value of a getter that cannot answer yet, such as one that needs `afterLoad`. */
const UNKNOWN = {};

export const heldBy = (instance: Bag, { name }: Field): unknown => heldIn(instance, name, UNKNOWN);

/** An equal copy will do, as the constructor may have handed it on. */
export const holds = (instance: Bag, [field, value]: Saved, load: LoadState): boolean =>
  isAlike(heldBy(instance, field), value, load.irreplaceable, field.plan);

/**
 * Whether two values have the same classes and content: in the fields that `plan` saves, or else as far as
 * reflection shows. It goes no deeper than both do. An `irreplaceable` part of `b` is like nothing but itself.
 */
export function isAlike(a: unknown, b: unknown, irreplaceable?: Set<unknown>, given?: Plan): boolean {
  if (a === b) return true;
  const pairs: [ours: unknown, theirs: unknown, plan: Plan | undefined, makers: unknown[]][] = [
    [a, b, given, []],
  ];
  const partners = new Map<object, Set<object>>();
  for (const [ours, theirs, plan, makers] of pairs) {
    if (ours === UNKNOWN || ours === theirs || Object.is(ours, theirs)) continue;
    if (!isObject(ours) || !isObject(theirs) || (plan && isConstant(plan))) return false;
    // Vue's `reactive(theirs)` is that very object, seen through a wrapper.
    if (partners.get(ours)?.has(theirs) || (plan && ours.__v_raw === theirs)) continue;
    partners.set(ours, (partners.get(ours) ?? new Set()).add(theirs));
    const prototype = Object.getPrototypeOf(ours);
    const fields = plan && fieldsUnder(plan, theirs);
    if (irreplaceable?.has(theirs) || !isSameKind(ours, theirs) || (!fields && isStatic(theirs)))
      return false;
    const [own, other] = [partsOf(ours, fields), partsOf(theirs, fields)];
    if (!own || own.length !== other?.length) return false;
    // A getter such as `negated` makes a new object of its own class each time, and so has no end.
    const again = fields || isPlain(ours) || containerOf(ours) ? own : partsOf(ours);
    for (const [at, part] of own.entries()) {
      const isMade = isObject(part) && part !== again?.[at];
      if (isMade && makers.includes(prototype)) return false;
      if (part !== other[at])
        pairs.push([part, other[at], fields?.[at].plan, isMade ? [...makers, prototype] : makers]);
    }
  }
  return true;
}

/** Gives nothing for an object whose state shows nowhere. */
export function partsOf(object: Bag, fields?: readonly Field[]): unknown[] | undefined {
  if (fields) return fields.map((field) => heldBy(object, field));
  const container = containerOf(object);
  if (container)
    return Array.from(container.contentOf(object as never)).flat(container.holds === "pairs" ? 1 : 0);
  const own = Object.entries(object)
    .filter(([, part]) => part !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .flat();
  const hasPrivate = hasPrivateMembers(Object.getPrototypeOf(object));
  if (isPlain(object) || (own.length > 0 && !hasPrivate)) return own;
  // Getters are all that shows of #private state, or of a RegExp or URL.
  const shown: unknown[] = [];
  for (let at = Object.getPrototypeOf(object); Object.getPrototypeOf(at); at = Object.getPrototypeOf(at))
    for (const name of Object.getOwnPropertyNames(at))
      if (findProperty(at, name)?.get) shown.push(heldIn(object, name, UNKNOWN));
  return shown.includes(UNKNOWN) || (hasPrivate && shown.length === 0) ? undefined : shown.concat(own);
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
