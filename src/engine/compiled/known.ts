import type { StructDef } from "../../schema/def.js";

// The compiled engine takes on only what is listed here. A class with any other option set goes to the
// reference engine, so a new option works before this engine has heard of it.

/** These leave construction as a call of the constructor and plain assignments. */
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
];
/** These change how an instance is built, which `InstanceSteps` then does, but not its JSON. */
const SAME_JSON: readonly string[] = [...PLAIN, "create", "construct", "warnings"];

function setsOnly(def: StructDef, options: readonly string[]): boolean {
  return Object.entries(def).every(([option, value]) => value === undefined || options.includes(option));
}

export function hasKnownJson(def: StructDef): boolean {
  return setsOnly(def, SAME_JSON);
}

export function isPlainlyBuilt(def: StructDef): boolean {
  return def.construct && def.warnings.length === 0 && setsOnly(def, [...PLAIN, "construct", "warnings"]);
}
