import { className, describe } from "../../errors/describe.js";
import { type PathKey, quote } from "../../errors/error.js";
import { call, fail, wrongType } from "../../errors/fault.js";
import { lenientMatch, nearest, suggest } from "../../errors/suggest.js";
import { copyKept } from "../../json/copy.js";
import { LongNumber, RoundedJson } from "../../json/long-number.js";
import { type Bag, isPlain, type Json, setOwn, without } from "../../json/value.js";
import type { StructDef, Tag, Variants } from "../../schema/def.js";
import { UnknownVariant } from "../../schema/unknown-variant.js";
import { memberForKey } from "../../schema/variants.js";
import { ID } from "../../schema/wire.js";
import { admits, knownMembers, knownTags } from "../plan/members.js";
import type { StructPlan, VariantsPlan } from "../plan/plan.js";
import { keptBesideTag, keptFields } from "./kept.js";
import { readObject, readStruct, refuseUnknown } from "./read-struct.js";
import type { Reader } from "./reader.js";

export function readVariant(reader: Reader, plan: VariantsPlan, json: unknown): unknown {
  if (plan.variants.layout === "array") return readPair(reader, plan, json);
  return isPlain(json) ? readTagged(reader, plan, json, false) : wrongType("an object", json);
}

export function readTagged(reader: Reader, plan: VariantsPlan, given: Bag, hasIdentity: boolean): unknown {
  const tag = given[plan.variants.tagKey];
  // Only the internal layout's tags get into this cache.
  const known = knownMembers(plan).get(tag);
  return known && known.def.tag === tag
    ? readObject(reader, known, given, hasIdentity)
    : lookUpAndRead(reader, plan, given, hasIdentity);
}

function lookUpAndRead(reader: Reader, plan: VariantsPlan, given: Bag, hasIdentity: boolean): unknown {
  const { variants } = plan;
  const { layout, tagKey } = variants;
  const json = reader.settings.lenient && layout !== "external" ? respell(reader, given, variants) : given;
  const untagged = memberIfUntagged(reader, plan, json);
  if (untagged) return readObject(reader, untagged, json, hasIdentity);
  if (layout === "external") return readExternal(reader, plan, json);

  const held = Object.hasOwn(json, tagKey) ? json[tagKey] : variants.defaultTag;
  const tag = held instanceof LongNumber && variants.unknownTags !== "error" ? reader.readData(held) : held;
  if (tag === undefined) {
    const near = nearest(tagKey, Object.keys(json));
    const fix =
      near === undefined ? suggest(null, knownTags(variants)) : `; is ${quote(near)} meant to be it?`;
    fail("missing_tag", `missing tag ${quote(tagKey)}${fix}${adviseDefault(variants)}`, tagKey);
  }
  const member = findMember(reader, plan, tag, variants.byTag.get(tag as Tag), tagKey);
  if (layout === "adjacent") return readAdjacent(reader, plan, json, tag, member);
  if (!member) return readUnknown(reader, plan, tag as Tag, without(json, tagKey, ID));
  plan.known.set(member.tag, plan.member(member));
  return readObject(reader, plan.member(member), json, hasIdentity);
}

function adviseDefault({ base }: Variants): string {
  return base ? "; for objects that were saved without one, set defaultTag on the registry" : "";
}

/** The member of `defaultTag`, for an object that holds its bare fields, as a `t.class` writes them. */
function memberIfUntagged(reader: Reader, plan: VariantsPlan, json: Bag): StructPlan | undefined {
  const { variants } = plan;
  const { defaultTag, layout, tagKey, contentKey = "" } = variants;
  if (defaultTag === undefined) return undefined;
  if ((layout === "internal" || layout === "adjacent") && Object.hasOwn(json, tagKey)) return undefined;
  const keys = Object.keys(json).filter((key) => key !== ID && !reader.isEditorHint(json, key));
  const def = variants.byTag.get(defaultTag);
  const isField = (key: string): boolean => Boolean(def && plan.member(def).indexByKey.has(key));
  if (layout === "adjacent" && Object.hasOwn(json, contentKey) && !isField(contentKey)) return undefined;
  const [only] = keys;
  if (layout === "external" && keys.length === 1 && (memberForKey(variants, only) || !isField(only)))
    return undefined;
  const member = def && findMember(reader, plan, defaultTag, def, tagKey);
  if (member) return plan.member(member);
  return fail(
    "unknown_tag",
    `the defaultTag ${quote(defaultTag)} is not registered${suggest(defaultTag, knownTags(variants))}`,
  );
}

/** The object with the keys of its tag and content spelled as the registry spells them. */
function respell(reader: Reader, json: Bag, { tagKey, contentKey }: Variants): Bag {
  let result = json;
  for (const key of [tagKey, contentKey]) {
    const found = key !== undefined && !Object.hasOwn(json, key) && lenientMatch(key, Object.keys(json));
    if (found) result = { ...without(result, found), [key]: json[found] };
  }
  if (json === reader.root) reader.root = result;
  return result;
}

function readContent(
  reader: Reader,
  plan: VariantsPlan,
  member: StructDef | undefined,
  tag: unknown,
  key: PathKey,
  content: unknown,
): unknown {
  return reader.under(key, () =>
    member
      ? readStruct(reader, plan.member(member), content, false)
      : readUnknown(reader, plan, tag as Tag, content),
  );
}

function readPair(reader: Reader, plan: VariantsPlan, json: unknown): unknown {
  const untagged = isPlain(json) && memberIfUntagged(reader, plan, json);
  if (untagged) return readStruct(reader, untagged, json, false);
  if (!Array.isArray(json) || json.length !== 2)
    return wrongType(
      "an array of a tag and an object",
      json,
      isPlain(json) ? adviseDefault(plan.variants) : "",
    );
  const [tag, content] = json;
  return readContent(
    reader,
    plan,
    findMember(reader, plan, tag, plan.variants.byTag.get(tag), 0),
    tag,
    1,
    content,
  );
}

function readExternal(reader: Reader, plan: VariantsPlan, json: Bag): unknown {
  const keys = Object.keys(json).filter((key) => key !== ID && !reader.isEditorHint(json, key));
  if (keys.length !== 1)
    fail(
      "missing_tag",
      `expected the tag as the only key, got ${keys.length} keys${adviseDefault(plan.variants)}`,
    );
  const [key] = keys;
  const member = findMember(reader, plan, key, memberForKey(plan.variants, key), key);
  return readContent(reader, plan, member, key, key, json[key]);
}

function readAdjacent(
  reader: Reader,
  plan: VariantsPlan,
  json: Bag,
  tag: unknown,
  member: StructDef | undefined,
): unknown {
  const { tagKey, contentKey = "" } = plan.variants;
  const policy = member ? plan.member(member).unknownFields : "keep";
  let foreign: Bag | undefined;
  for (const key of Object.keys(json)) {
    if (key === tagKey || key === contentKey || key === ID) continue;
    if (policy === "error" && !reader.isEditorHint(json, key)) refuseUnknown(key, [tagKey, contentKey]);
    foreign ??= {};
    setOwn(foreign, key, json[key]);
  }
  // Other writers leave the content out when there are no fields.
  const content = Object.hasOwn(json, contentKey) ? json[contentKey] : {};
  const value = readContent(reader, plan, member, tag, contentKey, content);
  if (foreign) reader.leaveUnread(foreign, value, policy === "keep" ? keptBesideTag : undefined);
  return value;
}

/** Gives nothing for an unknown tag that the registry accepts. */
export function findMember(
  reader: Reader,
  plan: Pick<VariantsPlan, "variants" | "only">,
  tag: unknown,
  exact: StructDef | undefined,
  key: PathKey,
): StructDef | undefined {
  const { byTag, byNumber, unknownTags, base } = plan.variants;
  const member =
    exact ??
    (reader.settings.lenient ? byTag.get(lenientMatch(tag, byTag.keys()) as Tag) : undefined) ??
    byNumber?.get(tag as Tag);
  if (member) {
    if (admits(plan, member)) return member;
    fail(
      "wrong_type",
      `expected an instance of ${className(plan.only)}, but ${quote(tag)} is the tag of ${member.label}`,
      key,
    );
  }
  if (unknownTags !== "error" && (typeof tag === "string" || Number.isFinite(tag))) return undefined;
  const fix = suggest(
    tag,
    knownTags(plan.variants),
    base && '; register it, list it in retired, or set unknownTags: "keep" on its registry',
  );
  return fail("unknown_tag", `unknown tag ${describe(tag)}${fix}`, key);
}

export function readUnknown(
  reader: Reader,
  { variants, only }: Pick<VariantsPlan, "variants" | "only">,
  tag: Tag,
  data: unknown,
): unknown {
  const { load, settings } = reader;
  const { unknownTags } = variants;
  load.noteUnread(data);
  if (load.purpose !== "load") return load.unknownValue();
  if (typeof unknownTags !== "function") {
    const json = copyKept(data);
    const rounded = reader.hasLongNumbers ? new RoundedJson(json) : undefined;
    const placeholder = new UnknownVariant(tag, (rounded ? rounded.json : json) as Json);
    load.keep(keptFields, placeholder, { json, rounded });
    return placeholder;
  }
  const placeholder = new UnknownVariant(tag, reader.readData(data));
  const value = call("the unknownTags function", () => unknownTags(placeholder, settings.context));
  const wanted = only ?? variants.base;
  if (wanted && value instanceof wanted) return value;
  return fail(
    "callback_failed",
    `the unknownTags function returned ${describe(value)}, not an instance of ${className(wanted)}`,
  );
}
