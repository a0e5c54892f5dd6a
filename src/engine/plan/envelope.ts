import { type Bag, isPlain } from "../../json/value.js";
import { idOf, OBJECTS, ROOT } from "../../schema/wire.js";
import { innerPlans, type Plan, unwrapLazy } from "./plan.js";

/**
 * Whether a document is the envelope around a root and its table, and not plain data with those keys.
 * Under a schema it is one if the schema could ever need one. With no schema it is one if saving would
 * have written it: for a table with entries, or around a root that has both keys itself.
 */
export function isEnvelope(json: unknown, plan?: Plan): json is Bag {
  if (!hasBothKeys(json)) return false;
  if (plan) return mayHoldIdentity(plan, 16);
  const table = json[OBJECTS];
  if (!Array.isArray(table)) return false;
  return table.length === 0 ? hasBothKeys(json[ROOT]) : table.every((entry) => isPlain(entry) && idOf(entry));
}

function hasBothKeys(json: unknown): json is Bag {
  return isPlain(json) && json[ROOT] !== undefined && json[OBJECTS] !== undefined;
}

function mayHoldIdentity(given: Plan, turns: number): boolean {
  const plan = unwrapLazy(given);
  if (plan.kind === "leaf" || plan.kind === "json") return false;
  if (turns === 0 || ["shared", "struct", "variants", "custom"].includes(plan.kind)) return true;
  return innerPlans(plan).some((each) => mayHoldIdentity(each, turns - 1));
}
