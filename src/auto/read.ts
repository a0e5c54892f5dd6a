import type { BuildSteps } from "../engine/graph/pending.js";
import { isAsIs } from "../engine/plan/as-is.js";
import type { Plan, StructPlan } from "../engine/plan/plan.js";
import { checkMarker, isOutdated, withoutMarkers } from "../engine/reference/migrate.js";
import { findMember, readUnknown } from "../engine/reference/read-variant.js";
import type { Reader } from "../engine/reference/reader.js";
import { className, describe } from "../errors/describe.js";
import { quote } from "../errors/error.js";
import { fail, within, wrongType } from "../errors/fault.js";
import { suggest } from "../errors/suggest.js";
import { LongNumber } from "../json/long-number.js";
import { type Bag, isObject, isPlain, without } from "../json/value.js";
import type { StructDef, Tag } from "../schema/def.js";
import { ID, REF, TYPE, VALUE } from "../schema/wire.js";
import { ObjectSteps } from "./build.js";
import type { Member } from "./catalog.js";
import { ARRAY, CONTENTS, type Content, contentOf, ERROR, isBuiltInItself, SPARSE } from "./contents.js";
import {
  BIGINT,
  CLASS,
  CONSTANT,
  ERROR_PROPERTIES,
  FIELDS,
  keyOf,
  NUMBER,
  nameOf,
  UNDEFINED,
} from "./keys.js";
import type { Plans } from "./plans.js";
import { readIntoStruct } from "./tighten.js";

export function readValue(plans: Plans, reader: Reader, json: unknown): unknown {
  if (isAsIs(plans.asIs, json)) return json;
  if (Array.isArray(json)) return reader.read(plans.items, json);
  if (isPlain(json)) {
    const isShared = json[ID] !== undefined || json[REF] !== undefined;
    return isShared ? reader.read(plans.shared, json) : readObject(plans, reader, json);
  }
  const isNumber = typeof json === "number" || json instanceof LongNumber;
  return isNumber || !reader.load.mayMeetAgain
    ? reader.read(plans.number, json)
    : readLive(plans, reader, json);
}

/** A value that a migration gave as it is, such as `new Set(old.seen)`. What it holds may still be JSON. */
function readLive(plans: Plans, reader: Reader, value: unknown): unknown {
  if (!isObject(value) || plans.catalog.constantNames.has(value)) return value;
  const member = plans.catalog.memberFor(Object.getPrototypeOf(value));
  const content = contentOf(value);
  const isRemade = member
    ? !member.create && !member.schema && !member.hiddenState() && !content
    : content?.holds && isBuiltInItself(value, content);
  if (!isRemade) return value;
  const json = content
    ? { [content.key]: content.get(value as never, reader.settings) }
    : Object.fromEntries(Object.entries(value).map(([name, part]) => [keyOf(name), part]));
  return readProperties(plans, reader, json, member);
}

/** An object of the document, once its `$id` or `$ref` is dealt with. */
export function readObject(plans: Plans, reader: Reader, json: Bag): unknown {
  const tag = json[TYPE];
  if (tag === undefined) return readProperties(plans, reader, json, undefined);
  const { variants } = plans.catalog;
  const member = (variants.byTag.get(tag as Tag) ??
    findMember(reader, { variants, only: undefined }, tag, undefined, TYPE)) as Member | undefined;
  if (!member) return readUnknown(reader, { variants, only: undefined }, tag as Tag, without(json, TYPE, ID));
  return isPlainInstance(member, json)
    ? readPlainInstance(plans, reader, json, member)
    : readInstance(plans, reader, json, member);
}

function readInstance(plans: Plans, reader: Reader, json: Bag, member: Member): unknown {
  const explicit = plans.explicit(member);
  if (json[FIELDS] !== undefined) {
    if (!explicit)
      fail("invalid_value", `${member.label} was saved with a schema; register it with that schema`, FIELDS);
    checkAlone(without(withoutMarkers(member, json), TYPE), FIELDS);
    noteSkippedSteps(reader, member, structOf(explicit, member), json);
    return withHooks(
      reader,
      member,
      reader.under(FIELDS, () => reader.read(explicit, json[FIELDS])),
    );
  }
  const struct = structOf(explicit, member);
  if (struct) return readIntoStruct(plans, reader, member, struct, json);
  const hidden = !member.create && member.hiddenState();
  if (hidden)
    fail(
      "invalid_value",
      `${member.label} has ${hidden}, which only its constructor can make; register it with a create`,
      TYPE,
    );
  return upToDate(reader, member, json, (current) => readProperties(plans, reader, current, member));
}

/** The migrations of `register` know nothing of what a schema wrote, so the schema needs a step of its own. */
function noteSkippedSteps({ load }: Reader, member: Member, struct: StructPlan | undefined, json: Bag): void {
  const fields = json[FIELDS];
  if (!isOutdated(member, json) || (struct && isPlain(fields) && isOutdated(struct.def, fields))) return;
  const reason = `${member.label} was saved by its schema, so the migrations given to register do not run for it; add the step to the schema`;
  load.lose(member.ctor, "migrations", reason, undefined);
}

function structOf(plan: Plan | undefined, { ctor }: Member): StructPlan | undefined {
  const [def] = (plan?.kind === "variants" && plan.variants.byPrototype.get(ctor.prototype)) || [];
  const struct = plan?.kind === "variants" && def ? plan.member(def) : plan;
  return struct?.kind === "struct" && !struct.def.methods ? struct : undefined;
}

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

/** Whether loading is no more than assigning each key to a new object, as it is for most instances. */
function isPlainInstance(member: Member, json: Bag): boolean {
  const { plainNames, ctor, versions } = member;
  if (member.schema || member.create || member.content || member.hiddenState()) return false;
  for (let at = 0; at < versions.length; at++) if (versions[at].steps.length > 0) return false;
  let at = 0;
  for (const key in json) {
    if (key === TYPE || key === ID) continue;
    if (key !== plainNames[at]) {
      if (nameOf(key) !== key || key in ctor.prototype || member.ignored.includes(key)) return false;
      plainNames[at] = key;
    }
    at++;
  }
  return true;
}

/** Quicker than `readProperties`, as only the values that have to wait go through `ObjectSteps`. */
function readPlainInstance(plans: Plans, reader: Reader, json: Bag, member: Member): unknown {
  const { load } = reader;
  const instance: Bag = Object.create(member.ctor.prototype);
  let waiting: [keys: string[], parts: unknown[]] | undefined;
  for (const key in json) {
    if (key === TYPE || key === ID) continue;
    let part = json[key];
    if (!isAsIs(plans.asIs, part)) {
      try {
        part = readValue(plans, reader, part);
      } catch (thrown) {
        throw within(thrown, key);
      }
      if (load.isPending(part)) {
        waiting ??= [[], []];
        waiting[0].push(key);
        waiting[1].push(part);
        part = undefined;
      }
    }
    instance[key] = part;
  }
  if (!waiting && member.afterLoad.length === 0 && load.purpose === "load") return instance;
  const [keys, parts] = waiting ?? [[], []];
  return load.build(new ObjectSteps(member, undefined, keys, instance), parts);
}

function readProperties(plans: Plans, reader: Reader, json: Bag, member: Member | undefined): unknown {
  const keys: string[] = [];
  const parts: unknown[] = [];
  let content: Content | undefined;
  for (const key of Object.keys(json)) {
    const part = json[key];
    const name = nameOf(key);
    if (name === undefined) {
      if (
        key === TYPE ||
        key === ID ||
        (member && checkMarker(member, key, part)) ||
        reader.isEditorHint(json, key)
      )
        continue;
      if (CONTENTS.has(key) && !content) content = CONTENTS.get(key);
      else if (json[ERROR.key] === undefined || !ERROR_PROPERTIES.includes(key.slice(1))) {
        return member ? refuseKey(key) : readDescribed(plans, reader, json, key);
      }
    } else if (member && member.ignored.length > 0 && member.ignored.includes(name)) {
      reader.load.noteUnread(part);
      continue;
    }
    keys.push(key);
    parts.push(part);
  }
  if (member && member.content !== (content === SPARSE ? ARRAY : content)) {
    const [wanted, found] = [member.content, content].map((each) =>
      each ? `the content of a built-in ${className(each.base)}` : "no built-in content",
    );
    fail("wrong_type", `${member.label} has ${wanted}, but the save has ${found}; convert it in a migration`);
  }

  let index = 0;
  try {
    for (; index < parts.length; index++) {
      if (keys[index] !== content?.key) parts[index] = readValue(plans, reader, parts[index]);
      else if (content.holds) parts[index] = reader.read(plans[content.holds], parts[index]);
    }
  } catch (thrown) {
    throw within(thrown, keys[index]);
  }
  return reader.load.build(new ObjectSteps(member, content, keys), parts);
}

const NUMBERS: readonly unknown[] = ["NaN", "Infinity", "-Infinity", "-0"];

/** A value that JSON has no form for, under the one key that says what it is. */
function readDescribed(plans: Plans, reader: Reader, json: Bag, key: string): unknown {
  const { constants, variants } = plans.catalog;
  const given = json[key];
  const readers: Partial<Record<string, () => unknown>> = {
    [VALUE]: () => reader.read(plans.items, given),
    [UNDEFINED]: () => undefined,
    [NUMBER]: () =>
      NUMBERS.includes(given) ? Number(given) : wrongType(NUMBERS.map(quote).join(" or "), given),
    [BIGINT]: () => reader.read(plans.bigint, given),
    [CLASS]: () =>
      variants.byTag.get(given as Tag)?.ctor ??
      fail(
        "unknown_tag",
        `unknown tag ${describe(given)}${suggest(given, variants.byTag.keys(), "; register it")}`,
      ),
    [CONSTANT]: () =>
      constants.has(given as string)
        ? constants.get(given as string)
        : fail(
            "invalid_value",
            `unknown constant ${describe(given)}${suggest(given, constants.keys(), "; list it in constants")}`,
          ),
  };
  const read = readers[key] ?? refuseKey(key);
  checkAlone(json, key);
  return reader.under(key, read);
}

function checkAlone(json: Bag, key: string): void {
  const [stray] = Object.keys(without(json, ID, key));
  if (stray !== undefined) fail("unknown_field", `only ${ID} may stand beside ${key}`, stray);
}

export function refuseKey(key: string): never {
  return fail(
    "unknown_field",
    `${quote(key)} has no meaning here; a property of that name is written as ${quote(`$${key}`)}`,
    key,
  );
}

/** The hooks that `register` was given run for a class with a schema too. */
export function withHooks(reader: Reader, { afterLoad }: Member, instance: unknown): unknown {
  const steps: BuildSteps = {
    make([made], load) {
      for (const hook of afterLoad) load.hooks.push([made, hook]);
      return made;
    },
  };
  return afterLoad.length > 0 ? reader.load.build(steps, [instance]) : instance;
}
