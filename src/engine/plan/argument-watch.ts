import { type Bag, isObject, isPlain } from "../../json/value.js";
import { sizeOf } from "./alike.js";
import { fieldsUnder } from "./members.js";
import type { Field } from "./plan.js";
import { heldBy } from "./put-back.js";

/** Enough of an argument's saved state to see whether a constructor has changed it in place. */
export function stateOf({ plan }: Field, value: unknown): unknown[] {
  if (!isObject(value)) return [];
  const fields = fieldsUnder(plan, value);
  const parts =
    sizeOf(value) !== undefined
      ? [...(value as unknown as Iterable<unknown>)].flatMap((item) => (value instanceof Map ? item : [item]))
      : isPlain(value)
        ? Object.values(value)
        : (fields?.map((field) => dataOf(value, field)) ?? []);
  return parts.flatMap((part) => [part, sizeOf(part)]);
}

/** A getter may make a new object each time. */
function dataOf(instance: Bag, field: Field): unknown {
  const held = heldBy(instance, field);
  return held === heldBy(instance, field) ? held : undefined;
}

export function isSameState(before: readonly unknown[], after: readonly unknown[]): boolean {
  return before.length === after.length && before.every((part, at) => Object.is(part, after[at]));
}
