import { quote } from "../../errors/error.js";
import { fail, within, wrongType } from "../../errors/fault.js";
import { lenientMatch, nearest, suggest } from "../../errors/suggest.js";
import { checkScalar, copyJson } from "../../json/copy.js";
import { isPlain, type JsonObject, setOwn, without } from "../../json/value.js";
import { mayBeAnyJson } from "../plan/hand-written.js";
import type { Field, StructPlan } from "../plan/plan.js";
import { keptFields } from "./kept.js";
import { stepsFor } from "./migrate.js";
import type { Reader } from "./reader.js";

export function readStruct(reader: Reader, plan: StructPlan, json: unknown, hasIdentity: boolean): unknown {
  if (!isPlain(json)) {
    const takesAnyJson = mayBeAnyJson(plan) && json !== null && json !== undefined;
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
  const { fields, inlineTagKey, def } = plan;
  if (def.methods) {
    const defined = Object.entries(without(json, "$id", "$version", "$baseVersion")).filter(
      ([, v]) => v !== undefined,
    );
    if (inlineTagKey !== undefined) defined.push([inlineTagKey, def.tag as string]);
    return buildByHand(reader, plan, Object.fromEntries(defined));
  }

  // First the JSON of each field, and then its value.
  const parts = new Array<unknown>(fields.length);
  let foreign: JsonObject | undefined;
  let otherKeys: string[] | undefined;
  let next = 0;
  for (const key in json) {
    const member = json[key];
    // biome-ignore lint/suspicious/noPrototypeBuiltins: inside for-in, V8 removes this form and not Object.hasOwn
    if (key === inlineTagKey || member === undefined || !Object.prototype.hasOwnProperty.call(json, key))
      continue;
    const index = next < fields.length && fields[next].key === key ? next : fieldIndex(reader, plan, key);
    if (index === undefined) {
      if (key === "$version" || key === "$baseVersion" || (key === "$id" && hasIdentity)) continue;
      if (plan.unknownFields === "error" && !reader.isEditorHint(json, key))
        refuseUnknown(key, fields.map(keyOf));
      foreign ??= {};
      setOwn(foreign, key, member);
      continue;
    }
    if (parts[index] !== undefined) {
      fail(
        "invalid_value",
        `${quote(otherKeys?.[index] ?? fields[index].key)} and ${quote(key)} are the same field; remove one`,
        key,
      );
    }
    if (key !== fields[index].key) {
      otherKeys ??= [];
      otherKeys[index] = key;
    }
    parts[index] = member;
    next = index + 1;
  }

  const before = reader.load.waiting;
  let index = 0;
  try {
    for (; index < fields.length; index++) {
      const part = parts[index];
      parts[index] =
        part === undefined
          ? readMissing(reader, fields[index], foreign)
          : reader.read(fields[index].plan, part);
    }
  } catch (thrown) {
    throw within(thrown, otherKeys?.[index] ?? fields[index].key);
  }
  return finishStruct(reader, plan, parts, before, foreign);
}

const keyOf = (field: Field): string => field.key;

function fieldIndex(reader: Reader, { indexByKey }: StructPlan, key: string): number | undefined {
  const index = indexByKey.get(key);
  return (
    index ??
    (reader.load.rules.lenient ? indexByKey.get(lenientMatch(key, indexByKey.keys()) ?? key) : undefined)
  );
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
