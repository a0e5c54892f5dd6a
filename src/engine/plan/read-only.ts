import { describe } from "../../errors/describe.js";
import { type ErrorCode, quote } from "../../errors/error.js";
import { callbackFault, fail, within } from "../../errors/fault.js";
import { type Bag, isObject } from "../../json/value.js";
import { hasPrivateMembers } from "../../schema/class-source.js";
import type { StructDef } from "../../schema/def.js";
import { findProperty } from "../../schema/struct.js";
import { type LoadState, type Pending, whenComplete } from "../graph/pending.js";
import { isAlike, isStatic } from "./alike.js";
import { fill, isSameKind, mayFill } from "./fill.js";
import { innerPlans, type Plan, unwrapLazy } from "./plan.js";

export function isReadOnly(object: object, name: string): boolean {
  const property = findProperty(object, name);
  return property ? !property.writable && !property.set : !Object.isExtensible(object);
}

/** A copy has no #private members, and functions made by the constructor would still see the original. */
export function canCopy(instance: object, { fields }: StructDef): boolean {
  const isBound = ([name, { value, get }]: [string, PropertyDescriptor]): boolean =>
    get !== undefined || (typeof value === "function" && !fields.some((field) => field.name === name));
  return (
    !hasPrivateMembers(Object.getPrototypeOf(instance)) &&
    !Object.entries(Object.getOwnPropertyDescriptors(instance)).some(isBound)
  );
}

/** For the end of a list of fixes. A class with #private members cannot do without its constructor. */
export function orNoConstructor({ ctor }: StructDef): string {
  return hasPrivateMembers(ctor?.prototype) ? "" : ", or set construct: false";
}

export function writableCopy(instance: object): Bag {
  const copy = Object.create(Object.getPrototypeOf(instance));
  for (const name of Reflect.ownKeys(instance)) {
    const property = Object.getOwnPropertyDescriptor(instance, name);
    Object.defineProperty(copy, name, { ...property, writable: true, configurable: true });
  }
  return copy;
}

export function lockLike(copy: object, original: object): void {
  if (Object.isFrozen(original)) Object.freeze(copy);
  else if (Object.isSealed(original)) Object.seal(copy);
  else Object.preventExtensions(copy);
}

/** Whether a value may be one of `t.constant`, which nothing can stand in for. */
export function isConstant(given: Plan): boolean {
  const plan = unwrapLazy(given);
  if (plan.kind === "leaf") return plan.def.kind === "constant";
  return ["nullable", "refine", "union"].includes(plan.kind) && innerPlans(plan).some(isConstant);
}

/**
 * For each object that a load has filled, the one that holds it. An object that turns up under a second
 * holder belongs to neither: it is a default that the whole program shares.
 */
const holders = new WeakMap<object, object>();

/** A property, the key that the save has it under, and its schema if it has one. */
export interface Property {
  readonly name: string;
  readonly key: string;
  readonly plan?: Plan;
}

/** How to word that a read-only property cannot be filled. */
interface Refusal {
  readonly code: ErrorCode;
  readonly owner?: string;
  readonly fix: string;
}

/** What follows when assigning a loaded value threw `cause`: a read-only property is filled, and all else fails. */
export function fillOrFail(
  holder: Bag,
  { name, key, plan }: Property,
  loaded: unknown,
  cause: unknown,
  { code, owner, fix }: Refusal,
  load: LoadState,
  inCycle: Pending | undefined,
): void {
  if (!isReadOnly(holder, name)) throw within(callbackFault(`setting ${quote(name)}`, cause), key);
  whenComplete(load, inCycle, () => {
    // With no schema to name the property, what a prototype holds is not this object's to change.
    if ((plan || Object.hasOwn(holder, name)) && fillInPlace(holder, name, loaded, plan, load)) return;
    const subject = owner === undefined ? quote(name) : `${quote(name)} of ${owner}`;
    fail(code, `${subject} is read-only, and cannot be made to hold ${describe(loaded)}; ${fix}`, key);
  });
}

/** Makes what a read-only property holds equal to the loaded value, and tells whether that worked. */
export function fillInPlace(
  holder: Bag,
  property: string,
  loaded: unknown,
  plan: Plan | undefined,
  load: LoadState,
): boolean {
  const held = holder[property];
  if (Object.is(held, loaded)) return true;
  if (plan && isConstant(plan)) return false;
  // One loaded object cannot become two.
  if (load.filled.has(loaded)) return load.filled.get(loaded) === held;
  // Filling what a getter has just made would change nothing.
  const isOwn = isObject(held) && held === holder[property] && (holders.get(held) ?? holder) === holder;
  if (!isOwn || isStatic(held) || !mayFill(held, load) || !isSameKind(held, loaded))
    return isAlike(held, loaded, load.irreplaceable);
  holders.set(held, holder);
  return fill(held, loaded, plan, load, (inner, name, value, innerPlan) =>
    isReadOnly(inner, name) ? fillInPlace(inner, name, value, innerPlan, load) : undefined,
  );
}
