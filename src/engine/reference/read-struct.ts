import { quote } from "../../errors/error.js";
import { fail, within, wrongType } from "../../errors/fault.js";
import { lenientMatch, nearest, suggest } from "../../errors/suggest.js";
import { checkScalar, copyJson } from "../../json/copy.js";
import { isPlain, type JsonObject, setOwn, without } from "../../json/value.js";
import type { Field, StructPlan } from "../plan/plan.js";
import { keptFields } from "./kept.js";
import { stepsFor } from "./migrate.js";
import type { Reader } from "./reader.js";

export function readStruct(reader: Reader, plan: StructPlan, json: unknown, hasIdentity: boolean): unknown {
  if (!isPlain(json)) {
    const takesAnyJson =
      plan.def.methods && plan.def.tag === undefined && json !== null && json !== undefined;
    return takesAnyJson ? buildByHand(reader, plan, json) : wrongType("an object", json);
  }
  const marked = plan.markers.length > 0 || json.$version !== undefined || json.$baseVersion !== undefined;
  const steps = marked ? stepsFor(plan, json) : undefined;
  if (!steps?.length) return readFields(reader, plan, json, hasIdentity);
  return reader.readMigrated(plan, json, steps, (migrated) => readFields(reader, plan, migrated, false));
}

function buildByHand(reader: Reader, plan: StructPlan, json: unknown): unknown {
  return reader.buildWithUserCode(plan.recipe, [copyJson(json, checkScalar)], reader.load.waiting);
}

function readFields(reader: Reader, plan: StructPlan, json: JsonObject, hasIdentity: boolean): unknown {
  const { fields, indexByKey, inlineTagKey, def } = plan;
  if (def.methods) {
    const defined = Object.entries(without(json, "$id", "$version", "$baseVersion")).filter(
      ([, v]) => v !== undefined,
    );
    if (inlineTagKey !== undefined) defined.push([inlineTagKey, def.tag as string]);
    return buildByHand(reader, plan, Object.fromEntries(defined));
  }

  // First the key that each field is found under, and then its value.
  const parts: unknown[] = new Array(fields.length).fill(undefined);
  let foreign: JsonObject | undefined;
  for (const key of Object.keys(json)) {
    let index = indexByKey.get(key);
    if (index === undefined) {
      if (
        key === inlineTagKey ||
        key === "$version" ||
        key === "$baseVersion" ||
        (key === "$id" && hasIdentity)
      )
        continue;
      if (reader.load.rules.lenient) index = indexByKey.get(lenientMatch(key, indexByKey.keys()) ?? key);
    }
    if (json[key] === undefined) continue;
    if (index === undefined) {
      if (plan.unknownFields === "error" && !reader.isEditorHint(json, key))
        refuseUnknown(
          key,
          fields.map((field) => field.key),
        );
      foreign ??= {};
      setOwn(foreign, key, json[key]);
    } else if (parts[index] === undefined) parts[index] = key;
    else
      fail("invalid_value", `${quote(parts[index])} and ${quote(key)} are the same field; remove one`, key);
  }

  const before = reader.load.waiting;
  let key = "";
  try {
    for (let index = 0; index < fields.length; index++) {
      const field = fields[index];
      const found = parts[index] as string | undefined;
      key = found ?? field.key;
      parts[index] =
        found === undefined ? readMissing(reader, field, foreign) : reader.read(field.plan, json[found]);
    }
  } catch (thrown) {
    throw within(thrown, key);
  }
  return finishStruct(reader, plan, parts, before, foreign);
}

/** The last step for both engines, once every field is read. */
export function finishStruct(
  reader: Reader,
  plan: StructPlan,
  parts: unknown[],
  waitingBefore: number,
  foreign: JsonObject | undefined,
): unknown {
  const value = plan.def.ctor
    ? reader.buildWithUserCode(plan.recipe, parts, waitingBefore)
    : reader.load.build(plan.recipe, parts, waitingBefore);
  if (foreign) reader.passOver(foreign, value, plan.unknownFields === "keep" ? keptFields : undefined);
  return value;
}

function readMissing(reader: Reader, field: Field, foreign: JsonObject | undefined): unknown {
  if (field.fallback) return reader.isTrial ? reader.unknownValue() : field.fallback(reader.load.rules);
  if (field.optional) return undefined;
  const near = nearest(field.key, Object.keys(foreign ?? {}));
  const mend =
    near === undefined ? "add it, or give the field a default" : `is ${quote(near)} meant to be it?`;
  return fail("missing_field", `missing field ${quote(field.key)}; ${mend}`);
}

export function refuseUnknown(key: string, known: readonly string[]): never {
  const mend = suggest(key, known, '; remove it, or set unknownFields to "ignore" or "keep"');
  return fail("unknown_field", `unknown field ${quote(key)}${mend}`, key);
}
