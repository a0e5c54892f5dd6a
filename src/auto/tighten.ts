import { type BuildSteps, whenComplete } from "../engine/graph/pending.js";
import type { Field, Plan, StructPlan } from "../engine/plan/plan.js";
import { type Reader, schemaReading } from "../engine/reference/reader.js";
import { type Bag, isObject, setOwn } from "../json/value.js";
import { ID, isVersionKey, TYPE } from "../schema/wire.js";
import { refuseKey } from "./described.js";
import { nameOf } from "./keys.js";
import type { Member } from "./member.js";
import type { Plans } from "./plans.js";
import { upToDate, withHooks } from "./registered.js";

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
    bySchema(Object.fromEntries(Object.entries(current).filter(([key]) => !isVersionKey(key)))),
  );
}

function readFields(plans: Plans, reader: Reader, member: Member, struct: StructPlan, json: Bag): unknown {
  const { fields, def } = struct;
  // The plugin's `$#hp` is the field `#hp`, or `hp` where accessors give the schema its way in.
  const namesOf = (key: string): string[] =>
    key.startsWith("$#") ? [key.slice(1), key.slice(2)] : [nameOf(key) ?? refuseKey(key)];
  const indexOf = (key: string): number | undefined => {
    const names = isVersionKey(key) ? [] : namesOf(key);
    const index = fields.findIndex(({ name, key, aliases }) =>
      [name, key, ...aliases].some((each) => names.includes(each)),
    );
    return index < 0 ? undefined : index;
  };
  const ignored = [def.tagKey, ...def.ignored, ...member.ignored];
  const saved: Bag = {};
  for (const [key, part] of Object.entries(json)) {
    if (key === TYPE || key === ID) continue;
    if (isVersionKey(key) || indexOf(key) !== undefined || !ignored.includes(namesOf(key)[0]))
      setOwn(saved, key, part);
    else reader.load.noteUnread(part);
  }
  const read = (field: Field, part: unknown): unknown => readField(plans, reader, field, part);
  const instance = schemaReading.code.readFields(reader, struct, saved, undefined, { indexOf, read });
  return withHooks(reader, member, instance);
}

/** By load, the objects that have passed a check, so that one in many places is checked once. */
const fittedIn = new WeakMap<Reader, Map<Plan, Set<unknown>>>();

function readField(plans: Plans, reader: Reader, { plan, optional }: Field, json: unknown): unknown {
  const fitted = fittedIn.get(reader) ?? new Map();
  fittedIn.set(reader, fitted);
  const misfit = (value: unknown): unknown =>
    optional && value === undefined
      ? undefined
      : schemaReading.code.misfit(plan, value, reader.settings, undefined, fitted);
  // A migration of the schema gives scalars as the schema writes them.
  if (!isObject(json)) return misfit(json) ? reader.read(plan, json) : json;
  const check: BuildSteps = {
    passesOn: true,
    make([value], load, inCycle) {
      whenComplete(load, inCycle, () => {
        const fault = misfit(value);
        if (fault) throw fault;
      });
      return value;
    },
  };
  return reader.load.build(check, [
    misfit(null) ? reader.read(plans.any, json) : reader.readOr(null, plans.any, json),
  ]);
}
