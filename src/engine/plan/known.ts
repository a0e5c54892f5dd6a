import type { StructDef } from "../../schema/def.js";

// The short cuts take on only what is listed here: the compiled engine, and `InstanceSteps.atOnce`. A class
// with any other option set goes the general way, so a new option works before they have heard of it.

/** These leave construction as a call of the constructor and plain assignments, the last two if unused. */
const PLAIN: readonly string[] = [
  "label",
  "ctor",
  "tag",
  "tagKey",
  "fields",
  "ignored",
  "partial",
  "args",
  "afterLoad",
  "versions",
  "style",
  "construct",
  "warnings",
];
/** These may change how an instance is built, which `InstanceSteps` then does, but not its JSON. */
const SAME_JSON: readonly string[] = [...PLAIN, "create"];

function setsOnly(def: StructDef, options: readonly string[]): boolean {
  for (const option in def) {
    if (def[option as keyof StructDef] !== undefined && !options.includes(option)) return false;
  }
  return true;
}

export function hasKnownJson(def: StructDef): boolean {
  return setsOnly(def, SAME_JSON);
}

export function isPlainlyBuilt(def: StructDef): boolean {
  return def.construct && def.warnings.length === 0 && setsOnly(def, PLAIN);
}
