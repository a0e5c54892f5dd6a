import { className, describe } from "../../errors/describe.js";
import { quote } from "../../errors/error.js";
import { call, fail, wrongType } from "../../errors/fault.js";
import { lenientMatch, nearest, suggest } from "../../errors/suggest.js";
import { checkScalar, copyJson } from "../../json/copy.js";
import { getOwn, isPlain, type Json, type JsonObject, setOwn, without } from "../../json/value.js";
import type { StructDef, Tag } from "../../schema/def.js";
import { UnknownVariant } from "../../schema/unknown-variant.js";
import { memberForKey } from "../../schema/variants.js";
import { admits, knownTags } from "../plan/members.js";
import type { VariantsPlan } from "../plan/plan.js";
import { keptBesideTag, keptFields } from "./kept.js";
import { readStruct, refuseUnknown } from "./read-struct.js";
import type { Reader } from "./reader.js";

export function readVariant(
  reader: Reader,
  plan: VariantsPlan,
  given: unknown,
  hasIdentity: boolean,
): unknown {
  if (!isPlain(given)) return wrongType("an object", given);
  const { variants } = plan;
  const { layout, tagKey } = variants;
  if (layout === "external") return readExternal(reader, plan, given);

  const json = reader.load.rules.lenient ? reader.respell(given, variants) : given;
  const tag = getOwn(json, tagKey);
  if (tag === undefined) {
    const near = nearest(tagKey, Object.keys(json));
    const mend =
      near === undefined ? suggest(null, knownTags(variants)) : `; is ${quote(near)} meant to be it?`;
    fail("missing_tag", `missing tag ${quote(tagKey)}${mend}`, tagKey);
  }
  const member = findMember(reader, plan, tag, variants.byTag.get(tag as Tag), tagKey);
  if (layout === "adjacent") return readAdjacent(reader, plan, json, member);
  if (member) return readStruct(reader, plan.member(member), json, hasIdentity);
  return readUnknown(reader, plan, tag as Tag, without(json, tagKey, "$id"));
}

function readExternal(reader: Reader, plan: VariantsPlan, json: JsonObject): unknown {
  const keys = Object.keys(json).filter((key) => key !== "$id" && !reader.isEditorHint(json, key));
  if (keys.length !== 1) fail("missing_tag", `expected the tag as the only key, got ${keys.length} keys`);
  const [key] = keys;
  const member = findMember(reader, plan, key, memberForKey(plan.variants, key), key);
  return reader.under(key, () =>
    member
      ? readStruct(reader, plan.member(member), json[key], false)
      : readUnknown(reader, plan, key, json[key]),
  );
}

function readAdjacent(
  reader: Reader,
  plan: VariantsPlan,
  json: JsonObject,
  member: StructDef | undefined,
): unknown {
  const { tagKey, contentKey = "" } = plan.variants;
  const struct = member && plan.member(member);
  const policy = struct?.unknownFields ?? "keep";
  let foreign: JsonObject | undefined;
  for (const key of Object.keys(json)) {
    if (key === tagKey || key === contentKey || key === "$id") continue;
    if (policy === "error" && !reader.isEditorHint(json, key)) refuseUnknown(key, [tagKey, contentKey]);
    foreign ??= {};
    setOwn(foreign, key, json[key]);
  }
  // Other writers leave the content out when there are no fields.
  const content = Object.hasOwn(json, contentKey) ? json[contentKey] : {};
  const value = reader.under(contentKey, () =>
    struct
      ? readStruct(reader, struct, content, false)
      : readUnknown(reader, plan, json[tagKey] as Tag, content),
  );
  if (foreign) reader.passOver(foreign, value, policy === "keep" ? keptBesideTag : undefined);
  return value;
}

/** Gives nothing for an unknown tag that the registry accepts. */
function findMember(
  reader: Reader,
  plan: VariantsPlan,
  tag: unknown,
  exact: StructDef | undefined,
  key: string,
): StructDef | undefined {
  const { byTag, unknownTags, base } = plan.variants;
  const member =
    exact ?? (reader.load.rules.lenient ? byTag.get(lenientMatch(tag, byTag.keys()) as Tag) : undefined);
  if (member) {
    if (admits(plan, member)) return member;
    fail(
      "wrong_type",
      `expected an instance of ${className(plan.only)}, but ${quote(tag)} is the tag of ${member.label}`,
      key,
    );
  }
  if (unknownTags !== "error" && (typeof tag === "string" || Number.isFinite(tag))) return undefined;
  const mend = suggest(tag, knownTags(plan.variants), base && '; register it, or set unknownTags: "keep"');
  return fail("unknown_tag", `unknown tag ${describe(tag)}${mend}`, key);
}

function readUnknown(reader: Reader, { variants, only }: VariantsPlan, tag: Tag, data: Json): unknown {
  if (reader.isTrial) return reader.unknownValue();
  const { load } = reader;
  const { unknownTags } = variants;
  const placeholder = new UnknownVariant(tag, copyJson(data, checkScalar));
  load.passOver(data);
  if (typeof unknownTags !== "function") {
    load.keep(keptFields, placeholder, placeholder.data);
    return placeholder;
  }
  const value = call("the unknownTags function", () => unknownTags(placeholder, load.rules.context));
  const wanted = only ?? variants.base;
  if (wanted && value instanceof wanted) return value;
  return fail(
    "callback_failed",
    `the unknownTags function returned ${describe(value)}, not an instance of ${className(wanted)}`,
  );
}
