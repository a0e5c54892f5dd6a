// What `register` adds around any way of reading an instance: migrations before it, and hooks after.
import type { BuildSteps } from "../engine/graph/pending.js";
import { queueHooks } from "../engine/plan/instance.js";
import { isOutdated } from "../engine/reference/migrate.js";
import type { Reader } from "../engine/reference/reader.js";
import { type Bag, without } from "../json/value.js";
import type { StructDef } from "../schema/def.js";
import type { Member } from "./member.js";

export function upToDate(reader: Reader, def: StructDef, given: Bag, read: (json: Bag) => unknown): unknown {
  let json = given;
  for (const [earlier, key] of (def as Member).renamedKeys ?? []) {
    if (json[earlier] !== undefined) json = { ...without(json, earlier), [key]: json[earlier] };
  }
  return isOutdated(def, json) ? reader.readMigrated(def, undefined, json, readWith, read) : read(json);
}

function readWith(_: Reader, read: (json: Bag) => unknown, json: Bag): unknown {
  return read(json);
}

/** The hooks that `register` was given run for a class with a schema too. */
export function withHooks(reader: Reader, member: Member, instance: unknown): unknown {
  const steps: BuildSteps = {
    passesOn: true,
    make([made], load) {
      queueHooks(member, made, load);
      return made;
    },
  };
  return member.afterLoad.length > 0 ? reader.load.build(steps, [instance]) : instance;
}
