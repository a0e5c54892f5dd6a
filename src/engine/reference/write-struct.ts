import { quote } from "../../errors/error.js";
import { callbackFault } from "../../errors/fault.js";
import { type Bag, isPlain } from "../../json/value.js";
import type { UnknownVariant } from "../../schema/unknown-variant.js";
import { NOBODY } from "../graph/cycles.js";
import { isAsIs } from "../plan/as-is.js";
import { handWrittenJson } from "../plan/hand-written.js";
import { isKeptPlaceholder, memberFor, sharedStructFor } from "../plan/members.js";
import type { Field, SharedPlan, StructPlan, VariantsPlan } from "../plan/plan.js";
import { isOmitted } from "./defaults.js";
import type { FlatForm, FlatPart } from "./flat.js";
import { keptBesideTag, keptFields, keptIn } from "./kept.js";
import { type Entries, ITEMS, type Layout, layoutOf, SINGLE } from "./output.js";
import { writeKept, writeKeptEntries } from "./write-kept.js";
import type { Writer } from "./writer.js";

export function writeVariant(writer: Writer, plan: VariantsPlan, value: unknown, neededBy: number): void {
  const member = isKeptPlaceholder(plan, value) ? undefined : memberFor(plan, value);
  if (member && member.inlineTagKey !== undefined) writeStruct(writer, member, value as Bag, neededBy);
  else writeAroundTag(writer, plan, member, value as Bag, neededBy);
}

/** Another layout than the internal one, or with no `member` a placeholder. */
function writeAroundTag(
  writer: Writer,
  { variants }: VariantsPlan,
  member: StructPlan | undefined,
  value: Bag,
  neededBy: number,
): void {
  const { layout, tagKey, contentKey } = variants;
  const { cursor } = writer;
  const placeholder = value as unknown as UnknownVariant;
  const tag = member ? member.def.tag : placeholder.tag;
  const key = contentKey ?? String(tag);
  const head: Entries = layout === "external" ? [] : [[tagKey, tag]];
  const frame = cursor.enter(layout === "array" ? ITEMS : layoutOf(layout === "internal" ? [] : [key], head));
  const kept = member ? undefined : keptIn(placeholder, writer);
  if (kept && layout === "internal") writeKeptEntries(writer, kept);
  else {
    if (layout === "array") writer.output.add(tag);
    frame.key = layout === "array" ? 1 : key;
    if (member) writeStruct(writer, member, value, neededBy);
    else writeKept(writer, kept?.json, kept?.links);
    if (layout === "adjacent") writeKeptEntries(writer, keptBesideTag.get(value));
  }
  cursor.leave();
}

export function writeStruct(writer: Writer, plan: StructPlan, value: Bag, neededBy: number): void {
  const { cursor, output } = writer;
  const { def, fields } = plan;
  plan.audit.check(value, writer);
  const layout = layoutFor(plan);
  if (def.methods) {
    writeByHand(writer, handWrittenJson(plan, value), layout.head);
    return;
  }

  const frame = cursor.enter(layout, value);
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
    if (isAsIs(field.asIs, part)) output.add(part);
    else {
      frame.key = key;
      if (isLeftOut(writer, field, part)) output.add(undefined);
      else writer.write(field.plan, part, field.isArg || !def.ctor ? neededBy : NOBODY);
    }
  }
  if (plan.unknownFields === "keep") writeKeptEntries(writer, keptFields.get(value), plan.indexByKey);
  cursor.leave();
}

function layoutFor(plan: StructPlan): Layout {
  return (plan.layout as Layout | undefined) ?? layOut(plan);
}

function layOut(plan: StructPlan): Layout {
  const { def, inlineTagKey, markers, fields } = plan;
  const head: Entries = inlineTagKey === undefined ? markers : [[inlineTagKey, def.tag], ...markers];
  const layout = layoutOf(
    fields.map(({ key }) => key),
    head,
  );
  plan.layout = layout;
  return layout;
}

/** For an instance whose fields are its own properties, and whose other properties are known to be left out. */
export function flatForm(plan: SharedPlan, value: Bag): FlatForm | undefined {
  const struct = plan.isKeyed && plan.isClass ? sharedStructFor(plan, value) : undefined;
  const tagKey = plan.inner.kind === "variants" ? plan.inner.variants.tagKey : undefined;
  if (!struct || struct.def.methods || struct.unknownFields === "keep" || struct.inlineTagKey !== tagKey)
    return undefined;
  const { def, fields, audit } = struct;
  const parts = Object.keys(value).map((name): FlatPart => {
    const index = fields.findIndex((field) => field.name === name);
    const field = fields[index] as Field | undefined;
    return { name, index, asIs: field?.asIs ?? 0, others: field && enumWires(field) };
  });
  const isKnown = ({ name, index }: FlatPart): boolean =>
    index >= 0 || name === def.tagKey || def.ignored.includes(name) || audit.allowsMore;
  if (!parts.every(isKnown) || parts.filter(({ index }) => index >= 0).length < fields.length)
    return undefined;
  const tag = tagKey === undefined ? undefined : value[tagKey];
  return {
    layout: layoutFor(struct),
    parts,
    accepts: (each) => tagKey === undefined || each[tagKey] === tag,
  };
}

function enumWires({ plan, fallback }: Field): Map<unknown, unknown> | undefined {
  const inner = plan.kind === "nullable" ? plan.inner : plan;
  if (inner.kind !== "leaf" || inner.def.kind !== "enum" || fallback?.isOmitted) return undefined;
  const { values, wires } = inner.def;
  return wires.includes(null)
    ? undefined
    : new Map(values.map((each) => [each, wires[values.indexOf(each)]]));
}

function isLeftOut({ settings }: Writer, field: Field, part: unknown): boolean {
  return part === undefined
    ? field.optional
    : field.fallback !== undefined && isOmitted(field, part, settings);
}

function writeByHand(writer: Writer, own: unknown, head: Entries): void {
  if (isPlain(own)) writer.writeData(own, head);
  else {
    // Counted one level deeper, for the `$value` wrapper that it gets if it is shared.
    writer.cursor.enter(SINGLE);
    writer.writeData(own);
    writer.cursor.leave();
  }
}
