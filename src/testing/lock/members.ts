import type { Member } from "../../auto/catalog.js";
import type { AutoWalk } from "../../auto/walk.js";
import { admits } from "../../engine/plan/members.js";
import type { Plan, VariantsPlan } from "../../engine/plan/plan.js";
import { className } from "../../errors/describe.js";
import { quote } from "../../errors/error.js";
import { without } from "../../json/value.js";
import type { StructDef, Tag, Variants } from "../../schema/def.js";
import { memberForKey } from "../../schema/variants.js";
import type { Comparison } from "./compare.js";
import { compareFields } from "./fields.js";
import { type Form, formsOf, type Option, optionsOf } from "./forms.js";
import { isRefusedByAuto } from "./parts.js";
import { MIGRATE, type Place } from "./place.js";
import {
  type AutoShape,
  fieldsOf,
  isAlwaysWritten,
  type ObjectShape,
  tagOfKey,
  type VariantsShape,
} from "./shape.js";
import { checkNewcomers, compareVersions, type Pairing } from "./versions.js";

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
  checkUnknownTags(comparison, shape, plan.variants, place);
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

/** An object with a literal under the tag's key, which became a member of a registry or a `t.tagged`. */
export function compareWithTagged(comparison: Comparison, form: Form, option: Option, place: Place): void {
  const shape = form.shape as ObjectShape;
  const plan = option.plan as VariantsPlan;
  const { tagKey } = plan.variants;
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

export function compareAuto(comparison: Comparison, form: Form, given: Plan, outer: Place): void {
  const shape = form.shape as AutoShape;
  const plan = given as AutoWalk;
  const { variants, constants, only } = plan;
  const place = { ...outer, id: form.name ?? outer.id, subject: "auto", isMigrated: false };
  if (only && !form.only) {
    comparison.report(
      outer,
      "narrowed",
      `${outer.subject} held any value, and now takes only ${className(only)}; drop .of, or ${MIGRATE}`,
    );
  }
  checkUnknownTags(comparison, shape, variants, place);
  for (const name of shape.constants ?? []) {
    if (constants.has(name)) continue;
    const message = `the constant ${quote(name)} of auto is gone; keep that name in constants, after the new one`;
    comparison.report(place, `constant ${name} is gone`, message);
  }
  // Any class can stand inside any other.
  for (const [key, saved] of Object.entries(shape.members)) {
    const tag = tagOfKey(key);
    const held = { variants, only: form.only?.includes(key) ? only : undefined };
    const member = memberNow(comparison, held, tag, place, outer) as Member | undefined;
    if (!member) continue;
    const at = { ...place, path: [...outer.path, tag], id: `${place.id}.${key}`, subject: member.label };
    const schema = member.schema && comparison.current.plan(member.schema);
    if (saved.schema && schema) comparison.later(saved.schema, schema, at);
    else if (saved.schema) {
      comparison.report(
        at,
        "schema",
        `${member.label} was saved with a schema; register it with that schema`,
      );
    } else if (isRefusedByAuto(member)) {
      const reason = `${member.label} now has ${member.hiddenState()}, which only its constructor can make`;
      comparison.report(at, "hidden state", `${reason}; register it with a schema`);
    } else {
      const migrates =
        compareVersions(comparison, saved.versions ?? {}, versionedBy(member, schema), at) >= 0;
      if (migrates || schema || saved.content === member.content?.key) continue;
      comparison.report(
        at,
        "content",
        `${member.label} extends another built-in class than it did; ${MIGRATE}`,
      );
    }
  }
}

/** A class that got a schema may have taken its migrations along. */
function versionedBy(member: Member, schema: Plan | undefined): StructDef {
  const plan = schema && optionsOf(schema)[0]?.plan;
  if (!plan || member.versions.some(({ steps }) => steps.length > 0)) return member;
  if (plan.kind === "variants") return plan.variants.byPrototype.get(member.ctor.prototype)?.[0] ?? member;
  return plan.kind === "struct" ? plan.def : member;
}

/** The member that loads an old tag. `place` is that of the registry, and `field` that of its use. */
function memberNow(
  comparison: Comparison,
  plan: Members,
  tag: Tag,
  place: Place,
  field: Place,
): StructDef | undefined {
  const { variants, only } = plan;
  const member =
    variants.layout === "external" ? memberForKey(variants, String(tag)) : variants.byTag.get(tag);
  const path = [...place.path, tag];
  if (!member) {
    const fix = variants.base
      ? `register it again, or give the class that took its place aliases: [${JSON.stringify(tag)}]`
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

function checkUnknownTags(
  comparison: Comparison,
  shape: VariantsShape | AutoShape,
  { unknownTags }: Variants,
  place: Place,
): void {
  if (shape.unknownTags !== "keep" || unknownTags !== "error") return;
  comparison.report(
    place,
    "kept tags",
    `${place.subject} kept unknown tags, so old saves can have any; keep unknownTags: "keep"`,
  );
}
