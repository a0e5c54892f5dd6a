import { quote } from "../../errors/error.js";
import { fail } from "../../errors/fault.js";
import { suggest } from "../../errors/suggest.js";
import type { Bag } from "../../json/value.js";
import type { StructDef } from "../../schema/def.js";
import { FROZEN_MEND } from "./construct.js";
import type { Field, StructPlan } from "./plan.js";

/** Refuses a plain object with a property that its schema would drop. */
export function auditExtraProperties({ fields, tagKey }: StructDef): StructPlan["audit"] {
  const names = new Set(fields.map((field) => field.name));
  return (object) => {
    for (const name in object) {
      if (names.has(name) || name === tagKey || (object as Bag)[name] === undefined) continue;
      const mend = suggest(name, names, '; list it, or set unknownFields: "ignore"');
      fail("unknown_field", `property ${quote(name)} is not in the schema and would be lost${mend}`, name);
    }
  };
}

/**
 * Refuses an instance whose fields loading could not assign. One frozen from outside loads well, and
 * only the constructor's source tells the two apart without running it.
 */
export function auditFrozen(
  { ctor, create, args, tagKey }: StructDef,
  fields: readonly Field[],
  sharesClass: () => boolean,
): StructPlan["audit"] {
  let freezes = create !== undefined && /freeze\(/i.test(String(create));
  for (let at = ctor; at?.prototype; at = Object.getPrototypeOf(at)) {
    freezes ||= /freeze\(this\)/i.test(Function.prototype.toString.call(at));
  }
  if (!freezes) return undefined;
  const assigned: Pick<Field, "name" | "key">[] = fields.filter((field) => !field.isArg);
  const tag = tagKey === undefined || create || args.includes(tagKey) ? [] : [{ name: tagKey, key: tagKey }];
  return (instance) => {
    const candidates = tag.length > 0 && sharesClass() ? [...assigned, ...tag] : assigned;
    const stuck = candidates.find(({ name }) => Object.hasOwn(instance, name) && Object.isFrozen(instance));
    if (stuck)
      fail("invalid_value", `loading could not assign ${quote(stuck.name)}${FROZEN_MEND}`, stuck.key);
  };
}
