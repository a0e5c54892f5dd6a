import { describe } from "../../errors/describe.js";
import { call, fail } from "../../errors/fault.js";
import { copyJson } from "../../json/copy.js";
import { isPlain, type Json, type JsonObject, without } from "../../json/value.js";
import type { Migration } from "../../schema/def.js";
import type { StructPlan } from "../plan/plan.js";

/** The steps that bring an object up to date: the registry's first, then the class's own. */
export function stepsFor({ def }: StructPlan, json: JsonObject): [role: string, step: Migration][] {
  return ["$baseVersion", "$version"].flatMap((key) => {
    const steps = def.versions.find((version) => version.key === key)?.steps ?? [];
    const saved = json[key] === undefined ? 1 : (json[key] as number);
    if (!Number.isSafeInteger(saved) || saved < 1) {
      fail("invalid_value", `a version is a whole number from 1, got ${describe(saved)}`, key);
    }
    const subject = key === "$version" ? def.label : `the registry of ${def.label}`;
    if (saved > steps.length + 1) {
      const reason = `${subject} was saved at version ${saved}, but this program knows up to version ${steps.length + 1}`;
      fail("newer_version", `${reason}; update the program`, key);
    }
    return steps
      .slice(saved - 1)
      .map((step, index): [string, Migration] => [
        `the migration of ${subject} from version ${saved + index}`,
        step,
      ]);
  });
}

/** Steps get a deep copy: the JSON may be the caller's, or something that an outer step put in two places. */
export function migrate(plan: StructPlan, json: JsonObject, steps: [string, Migration][]): JsonObject {
  const { inlineTagKey, def } = plan;
  let current = copyJson(
    without(json, "$id", "$version", "$baseVersion"),
    (value) => value as Json,
  ) as JsonObject;
  for (const [role, step] of steps) {
    if (inlineTagKey !== undefined) current[inlineTagKey] = def.tag as Json;
    const next = call(role, step, current);
    if (!isPlain(next))
      return fail("callback_failed", `${role} returned ${describe(next)}; return the new object`);
    if (inlineTagKey !== undefined && (next[inlineTagKey] ?? def.tag) !== def.tag) {
      fail("callback_failed", `${role} changed the tag; use aliases to rename one`);
    }
    current = { ...next };
  }
  return current;
}
