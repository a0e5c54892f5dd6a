// Reads the kinds of plan that only `t` and `registry` make.
import { describe } from "../../errors/describe.js";
import { quote } from "../../errors/error.js";
import { fail, within, wrongType } from "../../errors/fault.js";
import { type Bag, isPlain, without } from "../../json/value.js";
import type { ValuesLayout, Variants } from "../../schema/def.js";
import { ID, REF, refOf, TYPE, VALUE, VALUES } from "../../schema/wire.js";
import type { Settings } from "../leaves/leaf.js";
import { recordSteps } from "../plan/collections.js";
import { takesRefs } from "../plan/compatible.js";
import { innerPlans, type Plan, type SharedPlan, type UnionPlan, unwrapLazy } from "../plan/plan.js";
import { readObject, readStruct } from "./read-struct.js";
import { readTagged, readVariant } from "./read-variant.js";
import { Reader } from "./reader.js";
import { isRetired, refuseRetired, retiredTagOf } from "./retired.js";
import { Chooser, faultOf, type Trial } from "./union.js";

export function readKind(reader: Reader, plan: Plan, json: unknown): unknown {
  switch (plan.kind) {
    case "struct":
      return readStruct(reader, plan, json, false);
    case "variants":
      return readVariant(reader, plan, json);
    case "lazy":
      return reader.read(plan.resolve(), json);
    case "json":
      return reader.readData(json);
    case "record":
      return isPlain(json) ? readRecord(reader, plan.inner, json) : wrongType("an object", json);
    case "union":
      return readUnion(reader, plan, json);
    case "convert":
      return reader.load.build(plan.steps, [reader.read(plan.inner, json)]);
    default:
      return reader.read(plan, json);
  }
}

function readRecord(reader: Reader, plan: Plan, json: Bag): unknown {
  const keys = Object.keys(json);
  const parts = Object.values(json);
  let count = 0;
  for (let index = 0; index < keys.length; index++) {
    try {
      parts[count] = reader.read(plan, parts[index]);
      keys[count++] = keys[index];
    } catch (thrown) {
      if (!isRetired(thrown)) throw within(thrown, keys[index]);
    }
  }
  keys.length = parts.length = count;
  return reader.load.build(recordSteps(keys), parts);
}

export function readShared(reader: Reader, plan: SharedPlan, json: Bag): unknown {
  const { inner } = plan;
  if (!plan.isKeyed) return readWrapped(reader, plan, json);
  if (inner.kind === "variants") return readTagged(reader, inner, json, true);
  return inner.kind === "struct" ? readObject(reader, inner, json, true) : reader.read(inner, json);
}

/** A shared value that may stand under `$value` or `$values`. */
function readWrapped(reader: Reader, { inner, values }: SharedPlan, json: Bag): unknown {
  const key = values ? VALUES : VALUE;
  if (values) checkValues(values, json);
  else if (json[key] === undefined)
    return reader.read(inner, json[ID] === undefined ? json : without(json, ID));
  const [stray] = Object.keys(without(json, ID, key, values?.type === undefined ? undefined : TYPE));
  if (stray !== undefined) {
    const fix = values && stray === TYPE ? "; give t.values this as its type" : "";
    fail("unknown_field", `only ${ID} may stand beside ${key}${fix}`, stray);
  }
  return reader.under(key, () => reader.read(inner, json[key]));
}

function checkValues({ type }: ValuesLayout, json: Bag): void {
  if (json[VALUES] === undefined)
    fail("missing_field", `missing ${VALUES}; this collection is an object with its items under that key`);
  if (type !== undefined && (json[TYPE] ?? type) !== type) {
    fail("invalid_value", `expected the collection type ${quote(type)}, got ${describe(json[TYPE])}`, TYPE);
  }
}

function readUnion(reader: Reader, union: UnionPlan, json: unknown): unknown {
  const option = union.options[chooseOption(reader, union, json)];
  if (reader.load.purpose === "trial") return reader.load.unknownValue();
  // Only its target can tell which option a reference belongs to.
  const isOpen =
    isPlain(json) &&
    json[REF] !== undefined &&
    takesRefs(option) &&
    union.options.filter(takesRefs).length > 1;
  const ref = isOpen ? refOf(json) : undefined;
  try {
    if (ref === undefined) return reader.read(option, json);
    const registries = registriesIn(union);
    for (const variants of registries) {
      const tag = variants.retired && retiredTagOf(reader, variants, json);
      if (tag !== undefined && !registries.some(({ byTag }) => byTag.has(tag)))
        refuseRetired(reader, variants, json);
    }
    return reader.load.refer(ref, union);
  } catch (thrown) {
    if (isRetired(thrown) && union.options.some(takesNull)) return null;
    throw thrown;
  }
}

function takesNull(plan: Plan): boolean {
  return plan.kind === "leaf" ? plan.leaf.mayFit(null) : plan.kind === "nullable" && plan.empty === null;
}

function registriesIn(given: Plan): Variants[] {
  const plan = unwrapLazy(given);
  if (plan.kind === "variants") return [plan.variants];
  return takesRefs(plan) ? innerPlans(plan).flatMap(registriesIn) : [];
}

/** Which option of a union loads this JSON. */
export function chooseOption(reader: Reader, union: UnionPlan, json: unknown): number {
  const { strict, lenient } = reader.settings;
  reader.memory ??= { choosers: [], migrated: new Map() };
  const { choosers } = reader.memory;
  const mode = strict ? 0 : lenient ? 2 : 1;
  choosers[mode] ??= new Chooser(
    [trial(reader, true, false), trial(reader, false, false)].slice(0, mode + 1),
    lenient ? trial(reader, false, true) : undefined,
  );
  return choosers[mode].choose(union, json);
}

function trial(outer: Reader, strict: boolean, lenient: boolean): Trial {
  const settings: Settings = { ...outer.settings, strict, lenient };
  return (option, subject) => {
    const reader = new Reader(settings, "trial");
    reader.root = outer.root;
    reader.hasLongNumbers = outer.hasLongNumbers;
    reader.memory = outer.memory;
    return faultOf(() => reader.read(option, subject));
  };
}
