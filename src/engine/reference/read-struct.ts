import { quote } from "../../errors/error.js";
import { fail, within, wrongType } from "../../errors/fault.js";
import { lenientMatch, nearest, suggest } from "../../errors/suggest.js";
import { type Bag, isPlain, setOwn } from "../../json/value.js";
import { ID, isVersionKey, REF, TYPE } from "../../schema/wire.js";
import { isAsIs } from "../plan/as-is.js";
import { mayBeAnyJson } from "../plan/hand-written.js";
import { type Field, innerPlans, type Plan, type StructPlan, unwrapLazy } from "../plan/plan.js";
import type { CustomWalk } from "./custom.js";
import { defaultOf } from "./defaults.js";
import { keptFields } from "./kept.js";
import { checkMarker, isOutdated, withoutMarkers } from "./migrate.js";
import type { Reader, Spelling } from "./reader.js";
import { isRetired } from "./retired.js";

export function readStruct(reader: Reader, plan: StructPlan, json: unknown, hasIdentity: boolean): unknown {
  if (isPlain(json)) return readObject(reader, plan, json, hasIdentity);
  const takesAnyJson = mayBeAnyJson(plan) && json !== null && json !== undefined;
  return takesAnyJson ? reader.load.build(plan.steps, [reader.readData(json)]) : wrongType("an object", json);
}

export function readObject(reader: Reader, plan: StructPlan, json: Bag, hasIdentity: boolean): unknown {
  const { def } = plan;
  // A class with no version markers looks at one only when it meets it among the keys.
  if ((plan.markers.length === 0 && !def.methods) || !isOutdated(def, json))
    return readFields(reader, plan, json, hasIdentity);
  const adopted = hasIdentity && json[TYPE] !== undefined && readByCustomField(reader, plan, json);
  return adopted || reader.readMigrated(def, plan.inlineTagKey, json, readFields, plan);
}

/**
 * Matches an object's keys with a struct's fields, and builds the value. `hasIdentity` is undefined for what
 * a migration gave, whose version markers no longer count.
 */
export function readFields(
  reader: Reader,
  plan: StructPlan,
  json: Bag,
  hasIdentity?: boolean,
  spelling?: Spelling,
): unknown {
  const { fields, inlineTagKey } = plan;
  if (plan.def.methods) return readByHand(reader, plan, json);

  // First the JSON of each field, and then its value.
  const { length } = fields;
  const parts = new Array<unknown>(length);
  let foreign: Bag | undefined;
  let otherKeys: string[] | undefined;
  let next = 0;
  for (const key in json) {
    const part = json[key];
    if (next < length && !spelling && fields[next].key === key && parts[next] === undefined) {
      parts[next++] = part;
      continue;
    }
    if (
      key === inlineTagKey ||
      (key === ID && hasIdentity) ||
      part === undefined ||
      !Object.hasOwn(json, key)
    )
      continue;
    const index = spelling ? spelling.indexOf(key) : fieldIndex(reader, plan, key);
    if (index === undefined) {
      const adopted = key === TYPE && hasIdentity && readByCustomField(reader, plan, json);
      if (adopted) return adopted;
      if (isForeign(reader, plan, json, key, hasIdentity === undefined)) {
        foreign ??= {};
        setOwn<unknown>(foreign, key, part);
      }
      continue;
    }
    // An instance may have had a property under both its old name and its new one.
    if (parts[index] !== undefined && !spelling) refuseRepeat(otherKeys?.[index] ?? fields[index].key, key);
    if (key !== fields[index].key) {
      otherKeys ??= [];
      otherKeys[index] = key;
    }
    parts[index] = part;
    next = index + 1;
  }
  // `for in` gives inherited keys last, so the last one that was taken shows whether there were any.
  while (next > 0 && !Object.hasOwn(json, otherKeys?.[next - 1] ?? fields[next - 1].key))
    parts[--next] = undefined;

  let index = 0;
  try {
    for (; index < length; index++) {
      const field = fields[index];
      const part = parts[index];
      if (field.asIs !== 0 && isAsIs(field.asIs, part)) continue;
      parts[index] =
        part === undefined ? readMissing(reader, field, foreign) : readField(reader, field, part, spelling);
    }
  } catch (thrown) {
    throw within(thrown, otherKeys?.[index] ?? fields[index].key);
  }
  return finishStruct(reader, plan, parts, foreign);
}

function readField(reader: Reader, field: Field, json: unknown, spelling: Spelling | undefined): unknown {
  try {
    return spelling ? spelling.read(field, json) : reader.read(field.plan, json);
  } catch (thrown) {
    if (!isRetired(thrown)) throw thrown;
    if (field.plan.kind === "nullable") return field.plan.empty;
    if (field.optional || field.fallback) return readMissing(reader, field);
    throw thrown;
  }
}

function readByHand(reader: Reader, { def, inlineTagKey, steps }: StructPlan, json: Bag): unknown {
  const entries = Object.entries(withoutMarkers(def, json)).filter(([, part]) => part !== undefined);
  if (inlineTagKey !== undefined) entries.push([inlineTagKey, def.tag]);
  return reader.load.build(steps, [reader.readData(Object.fromEntries(entries))]);
}

/** Decides on a key that no field claims: it is a version marker, or foreign, or it is refused. */
function isForeign(reader: Reader, plan: StructPlan, json: Bag, key: string, isMigrated: boolean): boolean {
  const { def, markers, fields } = plan;
  if (isMigrated && isVersionKey(key) && Number.isInteger(json[key])) return false;
  // A newer version explains an unknown key better than the key does.
  if (!isMigrated && markers.length === 0) isOutdated(def, json);
  if (checkMarker(def, key, json[key])) return false;
  if (plan.unknownFields !== "error" || reader.isEditorHint(json, key)) return true;
  return refuseUnknown(
    key,
    fields.map((field) => field.key),
  );
}

/** A class that holds an `auto` field may itself have been saved by that `auto`, before it had a schema. */
function readByCustomField(reader: Reader, plan: StructPlan, json: Bag): unknown {
  if (!plan.def.ctor || plan.inlineTagKey === TYPE) return undefined;
  const find = (given: Plan, turns: number): CustomWalk | undefined => {
    const inner = unwrapLazy(given);
    if (inner.kind === "custom") return inner as CustomWalk;
    const plans = inner.kind === "struct" ? inner.fields.map((field) => field.plan) : innerPlans(inner);
    return turns === 0 ? undefined : plans.map((each) => find(each, turns - 1)).find(Boolean);
  };
  if (!customFields.has(plan)) customFields.set(plan, find(plan, 8));
  return customFields.get(plan)?.readInto?.(reader, plan, json);
}

const customFields = new WeakMap<StructPlan, CustomWalk | undefined>();

function fieldIndex(reader: Reader, { indexByKey }: StructPlan, key: string): number | undefined {
  const index = indexByKey.get(key);
  if (index !== undefined || !reader.settings.lenient) return index;
  return indexByKey.get(lenientMatch(key, indexByKey.keys()) ?? key);
}

/** The last step for both engines, once every field is read. */
export function finishStruct(
  reader: Reader,
  plan: StructPlan,
  parts: unknown[],
  foreign: Bag | undefined,
): unknown {
  const value = reader.load.build(plan.steps, parts);
  if (foreign) reader.leaveUnread(foreign, value, plan.unknownFields === "keep" ? keptFields : undefined);
  return value;
}

export function readMissing(reader: Reader, field: Field, foreign?: Bag): unknown {
  // Under `merge` a live object may have the value, unless the save left it out for being the default.
  if (!reader.load.into?.merges || field.fallback?.isOmitted) return valueForMissing(reader, field, foreign);
  return reader.load.build(
    { isForMissing: true, make: valueForMissing.bind(undefined, reader, field, foreign) },
    [],
  );
}

function valueForMissing({ load, settings }: Reader, field: Field, foreign: Bag | undefined): unknown {
  if (field.fallback) return load.purpose === "load" ? defaultOf(field, settings) : load.unknownValue();
  if (field.optional) return undefined;
  const near = nearest(field.key, Object.keys(foreign ?? {}));
  const fix =
    near === undefined ? "add it, or give the field a default" : `is ${quote(near)} meant to be it?`;
  return fail("missing_field", `missing field ${quote(field.key)}; ${fix}`);
}

function refuseRepeat(earlier: string, key: string): never {
  return fail("invalid_value", `${quote(earlier)} and ${quote(key)} are the same field; remove one`, key);
}

export function refuseUnknown(key: string, known: readonly string[]): never {
  if (key === ID || key === REF) {
    const fix = 'if the object is shared, load it as it was saved, with t.shared or shared: "all"';
    fail("unknown_field", `unknown field ${quote(key)}; ${fix}`, key);
  }
  const fix = suggest(
    key,
    known,
    '; if it was renamed, give the field an alias; else remove it, or set unknownFields to "ignore" or "keep"',
  );
  return fail("unknown_field", `unknown field ${quote(key)}${fix}`, key);
}
