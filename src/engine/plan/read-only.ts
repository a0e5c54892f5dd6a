import { type Bag, isObject } from "../../json/value.js";
import { findProperty } from "../../schema/struct.js";
import type { LoadState } from "../graph/pending.js";
import { isSameKind } from "../leaves/built-in.js";
import { isAlike, isStatic } from "./alike.js";
import { fill, mayFill } from "./fill.js";
import { isConstant, type Plan } from "./plan.js";

export function isReadOnly(object: object, name: string): boolean {
  const property = findProperty(object, name);
  return property ? !property.writable && !property.set : !Object.isExtensible(object);
}

/**
 * For each object that a load has filled, the one that holds it. An object that turns up under a second
 * holder belongs to neither: it is a default that the whole program shares.
 */
const holders = new WeakMap<object, object>();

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
