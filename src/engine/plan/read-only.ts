import { describe } from "../../errors/describe.js";
import { type ErrorCode, quote } from "../../errors/error.js";
import { callbackFault, fail, within } from "../../errors/fault.js";
import { type Bag, isObject, isPlain, setOwn } from "../../json/value.js";
import { hasPrivateMembers } from "../../schema/class-source.js";
import type { StructDef } from "../../schema/def.js";
import { LinkedList } from "../../schema/linked-list.js";
import { findProperty } from "../../schema/struct.js";
import { type LoadState, type Pending, whenComplete } from "../graph/pending.js";
import { typedArrayName } from "../leaves/built-in.js";
import { isAlike, isStatic } from "./alike.js";
import { fieldsUnder } from "./members.js";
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

function mayFill(holder: object, held: unknown, loaded: unknown, load: LoadState): held is Bag {
  if (!isObject(held) || !isObject(loaded) || Object.isFrozen(held) || isStatic(held)) return false;
  // It already stands for another object of the save.
  if (load.irreplaceable.has(held) || (holders.get(held) ?? holder) !== holder) return false;
  if (Array.isArray(held) || isPlain(held))
    return Array.isArray(held) ? Array.isArray(loaded) : isPlain(loaded);
  return Object.getPrototypeOf(held) === Object.getPrototypeOf(loaded);
}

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
  if (held !== holder[property] || !mayFill(holder, held, loaded, load))
    return isAlike(held, loaded, load.irreplaceable);
  load.filled.set(loaded, held);
  holders.set(held, holder);
  if (fillContent(held, loaded)) return true;
  if (typedArrayName(held)) {
    const [target, items] = [held, loaded] as unknown as Uint8Array[];
    if (target.length === items.length) target.set(items);
    return target.length === items.length;
  }

  const source = loaded as Bag;
  const fields = plan && !isPlain(held) ? fieldsUnder(plan, source) : undefined;
  if (isPlain(held))
    for (const name of Object.keys(held)) if (!Object.hasOwn(source, name)) delete held[name];
  // What is in no property cannot be copied.
  const isHidden = hasPrivateMembers(Object.getPrototypeOf(held)) || Object.keys(source).length === 0;
  if (!fields && isHidden) return isAlike(held, source);
  // With no schema to go by, functions are left alone: three.js keeps its change listeners in them.
  const names = Object.keys(source).filter((name) => isPlain(held) || typeof source[name] !== "function");
  return (fields ?? names.map((name) => ({ name, plan: undefined }))).every(({ name, plan: inner }) => {
    if (isReadOnly(held, name)) return fillInPlace(held, name, source[name], inner, load);
    if (!Object.is(held[name], source[name]) || !fields) setOwn(held, name, source[name]);
    return true;
  });
}

function fillContent(held: unknown, loaded: unknown): boolean {
  const items = loaded as Iterable<never>;
  if (Array.isArray(held)) {
    held.length = 0;
    for (const item of items) held.push(item);
  } else if (held instanceof Map || held instanceof Set) {
    held.clear();
    for (const item of items) held instanceof Map ? held.set(item[0], item[1]) : held.add(item);
  } else if (held instanceof LinkedList) {
    while (held.size > 0) held.pop();
    for (const item of items) held.push(item);
  } else if (held instanceof Date) held.setTime((loaded as Date).getTime());
  else return false;
  return true;
}
