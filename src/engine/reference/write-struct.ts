import { quote } from "../../errors/error.js";
import { callbackFault } from "../../errors/fault.js";
import { type Bag, isPlain, type Json, type JsonObject, setOwn } from "../../json/value.js";
import type { Tag } from "../../schema/def.js";
import type { UnknownVariant } from "../../schema/unknown-variant.js";
import { NO_OWNER } from "../graph/cycles.js";
import { handWrittenJson } from "../plan/hand-written.js";
import { isKeptPlaceholder, memberFor } from "../plan/members.js";
import type { Field, StructPlan, VariantsPlan } from "../plan/plan.js";
import { keptBesideTag, keptFields } from "./kept.js";
import { writeKept, writeKeptMembers } from "./write-kept.js";
import type { Writer } from "./writer.js";

export function writeVariant(writer: Writer, plan: VariantsPlan, value: unknown, owner: number): Json {
  const { layout, tagKey, contentKey } = plan.variants;
  const member = isKeptPlaceholder(plan, value) ? undefined : memberFor(plan, value);
  if (member && layout === "internal") return writeStruct(writer, member, value as Bag, owner);

  const { cursor } = writer;
  const tag = (member ? member.def.tag : (value as UnknownVariant).tag) as Tag;
  const out: JsonObject = layout === "external" ? {} : { [tagKey]: tag };
  const frame = cursor.enter(out);
  const kept = member
    ? undefined
    : { links: new Map(), ...keptFields.get(value as object), json: (value as UnknownVariant).data };
  if (kept && layout === "internal") writeKeptMembers(writer, kept);
  else {
    frame.key = contentKey ?? String(tag);
    const content = member
      ? writeStruct(writer, member, value as Bag, owner)
      : writeKept(writer, kept?.json, kept?.links);
    setOwn(out, frame.key, content);
    if (layout === "adjacent") writeKeptMembers(writer, keptBesideTag.get(value as object));
  }
  return cursor.leave(out);
}

export function writeStruct(writer: Writer, plan: StructPlan, value: Bag, owner: number): Json {
  const { cursor, rules } = writer;
  const { def, inlineTagKey } = plan;
  const own = def.methods && handWrittenJson(plan, value);
  // Counted one level deeper, for the `$value` wrapper that it gets if it is shared.
  if (own !== undefined && !isPlain(own)) return (writer.writeData([own]) as Json[])[0];
  plan.audit?.(value);

  const out: JsonObject = {};
  if (inlineTagKey !== undefined) out[inlineTagKey] = def.tag as Tag;
  for (const [key, version] of plan.markers) out[key] = version;
  if (own) return { ...out, ...(writer.writeData(own) as JsonObject) };

  const frame = cursor.enter(out, value);
  for (const field of plan.fields) {
    frame.key = field.key;
    const part = fieldValue(value, field);
    if (part === undefined ? field.optional : field.omits?.(part, rules)) continue;
    setOwn(out, field.key, writer.write(field.plan, part, field.isArg || !def.ctor ? owner : NO_OWNER));
  }
  if (plan.unknownFields === "keep") writeKeptMembers(writer, keptFields.get(value), plan.indexByKey);
  return cursor.leave(out);
}

function fieldValue(value: Bag, { name, ownOnly }: Field): unknown {
  try {
    return ownOnly && !Object.hasOwn(value, name) ? undefined : value[name];
  } catch (cause) {
    throw callbackFault(`getting ${quote(name)}`, cause);
  }
}
