import { quote } from "../../errors/error.js";
import { callbackFault } from "../../errors/fault.js";
import { type Bag, isPlain, type Json, setOwn } from "../../json/value.js";
import type { UnknownVariant } from "../../schema/unknown-variant.js";
import { NOBODY } from "../graph/cycles.js";
import { isAsIs } from "../plan/as-is.js";
import { handWrittenJson } from "../plan/hand-written.js";
import { isKeptPlaceholder, memberFor } from "../plan/members.js";
import type { Field, StructPlan, VariantsPlan } from "../plan/plan.js";
import { isOmitted } from "./defaults.js";
import { keptBesideTag, keptFields, keptIn } from "./kept.js";
import { writeKept, writeKeptEntries } from "./write-kept.js";
import type { Writer } from "./writer.js";

export function writeVariant(writer: Writer, plan: VariantsPlan, value: unknown, neededBy: number): unknown {
  const member = isKeptPlaceholder(plan, value) ? undefined : memberFor(plan, value);
  return member && member.inlineTagKey !== undefined
    ? writeStruct(writer, member, value as Bag, neededBy)
    : writeAroundTag(writer, plan, member, value as Bag, neededBy);
}

/** Another layout than the internal one, or with no `member` a placeholder. */
function writeAroundTag(
  writer: Writer,
  { variants }: VariantsPlan,
  member: StructPlan | undefined,
  value: Bag,
  neededBy: number,
): unknown {
  const { layout, tagKey, contentKey } = variants;
  const { cursor } = writer;
  const placeholder = value as unknown as UnknownVariant;
  const tag = member ? member.def.tag : placeholder.tag;
  const out = (layout === "array" ? [tag] : layout === "external" ? {} : { [tagKey]: tag }) as Bag;
  const frame = cursor.enter(out);
  const kept = member ? undefined : keptIn(placeholder, writer);
  if (kept && layout === "internal") writeKeptEntries(writer, kept);
  else {
    const key = layout === "array" ? 1 : (contentKey ?? String(tag));
    frame.key = key;
    const content = member
      ? writeStruct(writer, member, value, neededBy)
      : writeKept(writer, kept?.json, kept?.links);
    setOwn(out, key as string, content);
    if (layout === "adjacent") writeKeptEntries(writer, keptBesideTag.get(value));
  }
  return cursor.leave(out);
}

export function writeStruct(writer: Writer, plan: StructPlan, value: Bag, neededBy: number): unknown {
  const { cursor } = writer;
  const { def, inlineTagKey, markers, fields } = plan;
  plan.audit.check(value, writer);
  const out: Bag = {};
  if (inlineTagKey !== undefined) out[inlineTagKey] = def.tag;
  for (let at = 0; at < markers.length; at++) out[markers[at][0]] = markers[at][1];
  if (def.methods) return writeByHand(writer, handWrittenJson(plan, value), out);

  const frame = cursor.enter(out, value);
  for (let index = 0; index < fields.length; index++) {
    const field = fields[index];
    const { name, key } = field;
    let part: unknown;
    try {
      part = field.ownOnly && !Object.hasOwn(value, name) ? undefined : value[name];
    } catch (cause) {
      frame.key = key;
      throw callbackFault(`getting ${quote(name)}`, cause);
    }
    if (isAsIs(field.asIs, part)) out[key] = part;
    else {
      frame.key = key;
      if (isLeftOut(writer, field, part)) continue;
      setOwn(out, key, writer.write(field.plan, part, field.isArg || !def.ctor ? neededBy : NOBODY));
    }
  }
  if (plan.unknownFields === "keep") writeKeptEntries(writer, keptFields.get(value), plan.indexByKey);
  return cursor.leave(out);
}

function isLeftOut({ settings }: Writer, field: Field, part: unknown): boolean {
  return part === undefined
    ? field.optional
    : field.fallback !== undefined && isOmitted(field, part, settings);
}

function writeByHand(writer: Writer, own: Json, head: Bag): unknown {
  // Anything but an object is counted one level deeper, for the `$value` wrapper that it gets if it is shared.
  return isPlain(own)
    ? { ...head, ...(writer.writeData(own) as Bag) }
    : (writer.writeData([own]) as Json[])[0];
}
