import { ANY_SCALAR, isAsIs } from "../engine/plan/as-is.js";
import type { Plan, StructPlan } from "../engine/plan/plan.js";
import { checkMarker, isOutdated, withoutMarkers } from "../engine/reference/migrate.js";
import { findMember, readUnknown } from "../engine/reference/read-variant.js";
import type { Reader } from "../engine/reference/reader.js";
import { isRetired, refuseRetired } from "../engine/reference/retired.js";
import { className } from "../errors/describe.js";
import { quote } from "../errors/error.js";
import { fail, within } from "../errors/fault.js";
import { LongNumber } from "../json/long-number.js";
import { type Bag, isObject, isPlain, without } from "../json/value.js";
import type { Tag } from "../schema/def.js";
import { ID, REF, TYPE } from "../schema/wire.js";
import { ObjectSteps } from "./build.js";
import type { Catalog, Member } from "./catalog.js";
import { ARRAY, CONTENTS, type Content, contentOf, ERROR, isBuiltInItself, SPARSE } from "./contents.js";
import { checkAlone, readDescribed, refuseKey } from "./described.js";
import { CLASS, ERROR_PROPERTIES, FIELDS, keyOf, nameOf } from "./keys.js";
import { isIgnored } from "./member.js";
import { plainFormOf, readPlainInstance } from "./plain-instance.js";
import type { Plans } from "./plans.js";
import { upToDate, withHooks } from "./registered.js";
import { readIntoStruct } from "./tighten.js";

export function readValue(plans: Plans, reader: Reader, json: unknown): unknown {
  if (isAsIs(ANY_SCALAR, json)) return json;
  if (Array.isArray(json)) return reader.read(plans.items, json);
  if (isPlain(json)) {
    const { catalog } = plans;
    // A retired class itself goes the way of its instances.
    if (catalog.retired)
      refuseRetired(reader, catalog.variants, json[CLASS] === undefined ? json : { [TYPE]: json[CLASS] });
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
  if (!isObject(value) || plans.catalog.constants.names.has(value)) return value;
  const member = plans.catalog.memberFor(Object.getPrototypeOf(value));
  const content = contentOf(value);
  const isRemade = member
    ? !member.create &&
      !member.schema &&
      !member.source?.facts.blank &&
      member.keep.length === 0 &&
      !member.hiddenState() &&
      !content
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
  const { catalog } = plans;
  const member = (catalog.variants.byTag.get(tag as Tag) ?? findOther(catalog, reader, tag)) as
    | Member
    | undefined;
  if (!member)
    return readUnknown(
      reader,
      { variants: catalog.variants, only: undefined },
      tag as Tag,
      without(json, TYPE, ID),
    );
  const form = !reader.load.into && plainFormOf(catalog, member, json);
  return form
    ? readPlainInstance(plans, reader, json, form, readValue)
    : readInstance(plans, reader, json, member);
}

/** A class in a file that has not run yet is no missing mod, so it never becomes a placeholder. */
function findOther({ variants, discovery }: Catalog, reader: Reader, tag: unknown): unknown {
  const cause = discovery?.explain(tag);
  if (cause) fail("unknown_tag", `unknown tag ${quote(tag)}; ${cause}`, TYPE);
  return findMember(reader, { variants, only: undefined }, tag, undefined, TYPE);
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

function readProperties(plans: Plans, reader: Reader, json: Bag, member: Member | undefined): unknown {
  const keys: string[] = [];
  const parts: unknown[] = [];
  let content: Content | undefined;
  for (const key of Object.keys(json)) {
    const part = json[key];
    if (member && isIgnored(member, key)) {
      reader.load.noteUnread(part);
      continue;
    }
    if (nameOf(key) === undefined) {
      if (
        key === TYPE ||
        key === ID ||
        (member && checkMarker(member, key, part)) ||
        reader.isEditorHint(json, key)
      )
        continue;
      if (CONTENTS.has(key) && !content) content = CONTENTS.get(key);
      else if (member && key[1] === "#") {
        if (!member.source)
          fail(
            "unknown_field",
            `load this #private field of ${member.label} with tagwire/plugin and discovered, or ignore it`,
            key,
          );
      } else if (json[ERROR.key] === undefined || !ERROR_PROPERTIES.includes(key.slice(1))) {
        return member ? refuseKey(key) : readDescribed(plans, reader, json, key);
      }
    }
    keys.push(key);
    parts.push(part);
  }
  // 0.2.0 saved no bytes of a `DataView` or an `ArrayBuffer`, and left them to `create`.
  const isLeftToCreate = member?.create && member.content?.bytesOf && !content;
  if (member && !isLeftToCreate && member.content !== (content === SPARSE ? ARRAY : content)) {
    const [wanted, found] = [member.content, content].map((each) =>
      each ? `the content of a built-in ${className(each.base)}` : "no built-in content",
    );
    fail("wrong_type", `${member.label} has ${wanted}, but the save has ${found}; convert it in a migration`);
  }

  for (let index = 0; index < parts.length; index++) {
    try {
      if (keys[index] !== content?.key) parts[index] = readValue(plans, reader, parts[index]);
      else if (content.holds) parts[index] = reader.read(plans[content.holds], parts[index]);
    } catch (thrown) {
      if (!isRetired(thrown)) throw within(thrown, keys[index]);
      parts[index] = null;
    }
  }
  return reader.load.build(new ObjectSteps(plans.catalog, member, content, keys), parts);
}
