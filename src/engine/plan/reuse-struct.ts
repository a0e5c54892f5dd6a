import { type Bag, isObject, isPlain } from "../../json/value.js";
import type { StructDef } from "../../schema/def.js";
import { Pending, type Reuse } from "../graph/pending.js";
import { isAlike } from "./alike.js";
import type { Field } from "./plan.js";
import { isReadOnly } from "./read-only.js";
import { heldIn } from "./undo.js";

/** How a live object takes the fields of a class or a `t.object`. */
export function reuseStruct(
  def: StructDef,
  fields: readonly Field[],
  live: Bag,
  parts: readonly unknown[],
  putsBack?: boolean,
): Reuse | false | undefined {
  const { ctor, tagKey, tag, ignored } = def;
  if (ctor ? Object.getPrototypeOf(live) !== ctor.prototype : !isPlain(live)) return false;
  if (def.methods) return undefined;
  const properties = fields.map(({ name }) => name);
  if (!ctor) {
    return {
      properties,
      hasFields: true,
      given: tagKey === undefined ? {} : { [tagKey]: tag },
      stays: (name, value) =>
        ignored.includes(name) || (typeof value === "function" && !properties.includes(name)),
    };
  }
  // Only a constructor can give such a property another value, so the instance has to be a new one.
  const isFixed = ({ name, isArg }: Field, index: number): boolean => {
    if (!isArg || !isReadOnly(live, name)) return false;
    const held = heldIn(live, name);
    if (!(parts[index] instanceof Pending)) return !isAlike(held, parts[index]) && !isFillable(held);
    return !isFillable(held) || held !== heldIn(live, name);
  };
  if (fields.some(isFixed)) return false;
  return {
    properties,
    def,
    isAsConstructed: putsBack === false && def.args.length > 0,
    hasFields: true,
    stays: (name, value) => value === undefined || !properties.includes(name),
  };
}

function isFillable(held: unknown): boolean {
  return isObject(held) && !Object.isFrozen(held);
}
