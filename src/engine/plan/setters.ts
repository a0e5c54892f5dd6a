import type { Bag } from "../../json/value.js";
import { findProperty, isGetterOnly } from "../../schema/struct.js";
import type { Field } from "./plan.js";

/** `this` or `super` with the member that follows, if any, and the sign of a call or an assignment after that. */
const USE_OF_THIS = /\b(?:this|super|native code|bytecode)\b(?:\.(#?[\w$]+)\s*(\(|=(?!=))?)?/g;

/**
 * A setter runs once, unless it reads something that came after it, as `Math.min(hp, this.max)` does where
 * `max` is listed later. `isInOrder` says that the fields got their values in the order of the list.
 */
export function needsSecondRun(
  instance: Bag,
  field: Field,
  fields: readonly Field[],
  isInOrder: boolean,
): boolean {
  const setter = findProperty(instance, field.name)?.set;
  if (!setter) return true;
  const cameLater = ({ name, isArg }: Field, at: number): boolean =>
    name !== field.name &&
    (!isInOrder || (!isArg && (at > fields.indexOf(field) || isGetterOnly(instance, name))));
  const later = fields.filter(cameLater).map(({ name }) => name);
  const isComputed = (name: string): boolean => name in Object.getPrototypeOf(instance);
  return [...String(setter).matchAll(USE_OF_THIS)].some(([use, member, sign]) => {
    const mayReadAll = !member || use[0] === "s" || isComputed(member) || sign === "(";
    return later.some((name) => mayReadAll || (sign !== "=" && (name === member || isComputed(name))));
  });
}
