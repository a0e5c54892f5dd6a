import { type BuildSteps, whenComplete } from "../engine/graph/pending.js";
import type { Field, StructPlan } from "../engine/plan/plan.js";
import { checkMarker } from "../engine/reference/migrate.js";
import { finishStruct, readMissing, refuseUnknown } from "../engine/reference/read-struct.js";
import type { Reader } from "../engine/reference/reader.js";
import { misfit as misfitOf } from "../engine/reference/write-kinds.js";
import { within } from "../errors/fault.js";
import { type Bag, isObject, setOwn, without } from "../json/value.js";
import { ID, isVersionKey, TYPE } from "../schema/wire.js";
import type { Member } from "./catalog.js";
import { nameOf } from "./keys.js";
import type { Plans } from "./plans.js";

import { readValue, refuseKey, upToDate, withHooks } from "./read.js";

/**
 * Reads a save from before the class had a schema. The values describe themselves, so they are read as
 * ever, and then checked against the fields and given to the schema's own way of building.
 */
export function readIntoStruct(
  plans: Plans,
  reader: Reader,
  member: Member,
  struct: StructPlan,
  json: Bag,
): unknown {
  const read = (current: Bag): unknown => readFields(plans, reader, member, struct, current);
  const bySchema = (current: Bag): unknown => upToDate(reader, struct.def, current, read);
  // Migrations that stayed with `register` come first, and the schema's then start at version 1.
  if (!member.versions.some(({ steps }) => steps.length > 0)) return bySchema(json);
  return upToDate(reader, member, json, (current) =>
    bySchema(without(current, ...Object.keys(current).filter(isVersionKey))),
  );
}

function readFields(plans: Plans, reader: Reader, member: Member, struct: StructPlan, json: Bag): unknown {
  const { fields, def } = struct;
  const keys = new Array<string | undefined>(fields.length);
  let foreign: Bag | undefined;
  for (const key of Object.keys(json)) {
    if (key === TYPE || key === ID || checkMarker(def, key, json[key])) continue;
    const name = nameOf(key) ?? refuseKey(key);
    const index = fields.findIndex(
      (field) => field.name === name || field.key === name || field.aliases.includes(name),
    );
    if (index >= 0) keys[index] = key;
    else if (name === def.tagKey || def.ignored.includes(name) || member.ignored.includes(name))
      reader.load.noteUnread(json[key]);
    else if (struct.unknownFields === "error")
      refuseUnknown(
        key,
        fields.map((field) => field.name),
      );
    else {
      foreign ??= {};
      setOwn(foreign, key, json[key]);
    }
  }
  const parts = fields.map((field, index) => {
    const key = keys[index];
    try {
      return key === undefined
        ? readMissing(reader, field, foreign)
        : readField(plans, reader, field, json[key]);
    } catch (thrown) {
      throw within(thrown, key ?? field.name);
    }
  });
  const instance = finishStruct(reader, struct, parts, foreign);
  return withHooks(reader, member, instance);
}

function readField(plans: Plans, reader: Reader, { plan, optional }: Field, json: unknown): unknown {
  const misfit = (value: unknown): unknown =>
    optional && value === undefined ? undefined : misfitOf(plan, value, reader.settings);
  // A migration of the schema gives scalars as the schema writes them.
  if (!isObject(json)) return misfit(json) ? reader.read(plan, json) : json;
  const check: BuildSteps = {
    make([value], load, inCycle) {
      whenComplete(load, inCycle, () => {
        const fault = misfit(value);
        if (fault) throw fault;
      });
      return value;
    },
  };
  return reader.load.build(check, [readValue(plans, reader, json)]);
}
