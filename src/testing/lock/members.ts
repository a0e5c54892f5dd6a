import { admits } from "../../engine/plan/members.js";
import type { VariantsPlan } from "../../engine/plan/plan.js";
import { className } from "../../errors/describe.js";
import { quote } from "../../errors/error.js";
import { without } from "../../json/value.js";
import type { StructDef, Tag, Variants } from "../../schema/def.js";
import { memberForKey } from "../../schema/variants.js";
import type { Comparison } from "./compare.js";
import { compareFields } from "./fields.js";
import { type Form, formsOf, type Option } from "./forms.js";
import { MIGRATE, type Place } from "./place.js";
import { isRetired } from "./retired.js";
import {
  type AutoShape,
  fieldsOf,
  isAlwaysWritten,
  type ObjectShape,
  tagOfKey,
  type VariantsShape,
} from "./shape.js";
import { checkNewcomers, type Pairing } from "./versions.js";

type Members = Pick<VariantsPlan, "variants" | "only">;

function layoutOf(layout: Variants["layout"], tag: string | undefined, content: string | undefined): string {
  if (layout === "external" || layout === "array") return `layout: "${layout}"`;
  return `tag: ${JSON.stringify(tag)}${layout === "adjacent" ? `, content: ${JSON.stringify(content)}` : ""}`;
}

export function compareVariants(comparison: Comparison, form: Form, option: Option, outer: Place): void {
  const shape = form.shape as VariantsShape;
  const plan = option.plan as VariantsPlan;
  const { base, layout, tagKey, contentKey } = plan.variants;
  const isClass = Boolean(shape.class && base);
  const id = form.name ?? outer.id;
  const subject = base ? `the registry of ${className(base)}` : `the t.tagged of ${outer.subject}`;
  const place = { ...outer, id, subject, isMigrated: outer.isMigrated && !isClass };
  const [was, now] = [layoutOf(shape.layout, shape.tag, shape.content), layoutOf(layout, tagKey, contentKey)];
  if (was !== now) {
    comparison.report(
      place,
      "layout",
      `${subject} was saved with { ${was} }, and now has { ${now} }; restore the first`,
    );
    return;
  }
  checkOtherTags(comparison, shape, plan.variants, place);
  checkDefaultTag(comparison, shape, plan.variants, place);
  const registry = { id, label: base ? className(base) : subject, fields: shape.fields, isClass };
  const pairings: Pairing[] = [];
  for (const [key, saved] of Object.entries(shape.members)) {
    if (form.only && !form.only.includes(key)) continue;
    const tag = tagOfKey(key);
    const member = memberNow(comparison, plan, tag, place, outer);
    if (!member) continue;
    const at = { ...outer, path: [...outer.path, tag] };
    if (shape.class && option.shares[0]) comparison.keepsIdentity(saved, member.ctor ?? option.shares[0], at);
    compareFields(comparison, { shape: saved, id: `${id}.${key}`, registry }, plan.member(member), at);
    pairings.push([saved, plan.member(member), { ...place, path: at.path, id: `${id}.${key}` }]);
  }
  checkNewcomers(comparison, pairings);
}

function checkDefaultTag(
  comparison: Comparison,
  shape: VariantsShape,
  variants: Variants,
  place: Place,
): void {
  if (shape.defaultTag === undefined) return;
  const [was, now] = [tagOfKey(shape.defaultTag), variants.defaultTag];
  const member = variants.byTag.get(was);
  if (was === now || (member && member === variants.byTag.get(now as Tag))) return;
  const fate = now === undefined ? "be refused" : `load as ${quote(now)}`;
  const reason = `in ${place.subject}, an object with no tag was ${quote(was)}, and would now ${fate}`;
  comparison.report(place, "default tag", `${reason}; keep defaultTag: ${JSON.stringify(was)}`);
}

export function hasTagKey({ fields }: ObjectShape, { layout, tagKey }: Variants): boolean {
  return layout === "internal" && Object.hasOwn(fields, tagKey);
}

/** Whether `defaultTag` applies to such an object, none of whose keys may look like a tag. */
export function mayGoUntagged({ fields }: ObjectShape, variants: Variants): boolean {
  const { defaultTag, layout, tagKey } = variants;
  const looksLikeTag = (key: string): boolean =>
    layout === "external" ? memberForKey(variants, key) !== undefined : layout !== "array" && key === tagKey;
  return defaultTag !== undefined && !Object.keys(fields).some(looksLikeTag);
}

/** An object with no tag, or with a literal under the tag's key, which became a member of a registry or a `t.tagged`. */
export function compareWithTagged(comparison: Comparison, form: Form, option: Option, place: Place): void {
  const shape = form.shape as ObjectShape;
  const plan = option.plan as VariantsPlan;
  const { tagKey, defaultTag } = plan.variants;
  if (!hasTagKey(shape, plan.variants)) {
    const member = memberNow(comparison, plan, defaultTag as Tag, place, place);
    if (!member) return;
    if (shape.class && member.ctor) comparison.keepsIdentity(shape, member.ctor, place);
    compareFields(comparison, { shape, id: form.name ?? place.id }, plan.member(member), place);
    return;
  }
  const [[, field]] = fieldsOf(shape.fields).filter(([key]) => key === tagKey);
  const tags = formsOf(comparison.release, field.type).map(({ literal }) => literal?.wire);
  if (!isAlwaysWritten(field) || tags.includes(undefined)) {
    comparison.report(
      place,
      "tag",
      `old saves of ${place.subject} do not always have a known tag under ${quote(tagKey)}; ${MIGRATE}`,
    );
    return;
  }
  const saved = { shape: { ...shape, fields: without(shape.fields, tagKey) }, id: form.name ?? place.id };
  for (const tag of tags as Tag[]) {
    const member = memberNow(comparison, plan, tag, place, place);
    if (member) compareFields(comparison, saved, plan.member(member), place);
  }
}

/** The member that loads an old tag. `place` is that of the registry, and `field` that of its use. */
export function memberNow(
  comparison: Comparison,
  plan: Members,
  tag: Tag,
  place: Place,
  field: Place,
): StructDef | undefined {
  const { variants, only } = plan;
  if (isRetired(variants, tag)) return undefined;
  const member =
    variants.layout === "external"
      ? memberForKey(variants, String(tag))
      : (variants.byTag.get(tag) ?? variants.byNumber?.get(tag));
  const path = [...place.path, tag];
  if (!member) {
    const fix = variants.base
      ? `register it again, or give the class that took its place aliases: [${JSON.stringify(tag)}], or list the tag in retired to drop its objects`
      : `restore that variant, or ${MIGRATE} around it`;
    comparison.report(
      { ...place, path },
      `tag ${tag} is gone`,
      `the tag ${quote(tag)} of ${place.subject} is gone; ${fix}`,
    );
  } else if (!admits(plan, member)) {
    const reason = `${field.subject} can hold ${member.label} (${quote(tag)}) in old saves, and now takes only ${className(only)}`;
    comparison.report({ ...field, path }, `tag ${tag} is refused`, `${reason}; widen .of, or ${MIGRATE}`);
  } else return member;
  return undefined;
}

/** Saves from before the lock can have retired tags, and those of a release that kept unknown ones can have any. */
export function checkOtherTags(
  comparison: Comparison,
  shape: VariantsShape | AutoShape,
  variants: Variants,
  place: Place,
): void {
  for (const key of shape.retired ?? [])
    memberNow(comparison, { variants, only: undefined }, tagOfKey(key), place, place);
  if (shape.unknownTags !== "keep" || variants.unknownTags !== "error") return;
  comparison.report(
    place,
    "kept tags",
    `${place.subject} kept unknown tags, so old saves can have any; keep unknownTags: "keep"`,
  );
}
