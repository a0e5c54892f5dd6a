import type { Member } from "../../auto/catalog.js";
import type { AutoWalk } from "../../auto/walk.js";
import type { Plan, StructPlan } from "../../engine/plan/plan.js";
import { className } from "../../errors/describe.js";
import { quote } from "../../errors/error.js";
import { findProperty } from "../../schema/struct.js";
import type { Comparison } from "./compare.js";
import { type Form, optionsOf } from "./forms.js";
import { checkOtherTags, memberNow } from "./members.js";
import { hasConstant, isRefusedByAuto } from "./parts.js";
import { MIGRATE, type Place } from "./place.js";
import { compareProperties, compareWithFields, type Sampled } from "./properties.js";
import { type AutoMemberShape, type AutoShape, tagOfKey } from "./shape.js";
import { compareVersions } from "./versions.js";

export function compareAuto(comparison: Comparison, form: Form, given: Plan, outer: Place): void {
  const shape = form.shape as AutoShape;
  const plan = given as AutoWalk;
  const { variants, catalog, only } = plan;
  const place = { ...outer, id: form.name ?? outer.id, subject: "auto", isMigrated: false };
  if (only && !form.only) {
    comparison.report(
      outer,
      "narrowed",
      `${outer.subject} held any value, and now takes only ${className(only)}; drop .of, or ${MIGRATE}`,
    );
  }
  checkOtherTags(comparison, shape, variants, place);
  for (const name of shape.constants ?? []) {
    if (hasConstant(catalog, name)) continue;
    const message = `the constant ${quote(name)} of auto is gone; keep that name in constants, after the new one`;
    comparison.report(place, `constant ${name} is gone`, message);
  }
  for (const path of shape.paths ?? []) {
    if (hasConstant(catalog, path)) continue;
    const fix = `put it back, or add ${JSON.stringify(path)}: itsSuccessor to constants`;
    comparison.report(
      place,
      `constant ${path} is gone`,
      `the function ${quote(path)} is gone, but old saves can name it; ${fix}`,
    );
  }
  // Any class can stand inside any other.
  const sampled = Object.entries(shape.members).flatMap(([key, saved]) => {
    const tag = tagOfKey(key);
    const held = { variants, only: form.only?.includes(key) ? only : undefined };
    const member = memberNow(comparison, held, tag, place, outer) as Member | undefined;
    if (!member) return [];
    const at = { ...place, path: [...outer.path, tag], id: `${place.id}.${key}`, subject: member.label };
    return compareMember(comparison, saved, member, at) ?? [];
  });
  compareProperties(comparison, sampled);
}

/** Gives the class's properties then and now, where samples show both. */
function compareMember(
  comparison: Comparison,
  saved: AutoMemberShape,
  member: Member,
  place: Place,
): Sampled | undefined {
  const { label } = member;
  const { samples, unsampled, plan } = comparison.current;
  const schema = member.schema && plan(member.schema);
  if (saved.schema) {
    if (schema) comparison.later(saved.schema, schema, place);
    else comparison.report(place, "schema", `${label} was saved with a schema; register it with that schema`);
    return undefined;
  }
  if (isRefusedByAuto(member)) {
    const reason = `${label} now has ${member.hiddenState()}, which only its constructor can make`;
    comparison.report(place, "hidden state", `${reason}; register it with a schema`);
    return undefined;
  }
  // A class that got a schema may have taken its migrations along.
  const struct = schema && structOf(schema, member);
  const hasSteps = member.versions.some(({ steps }) => steps.length > 0);
  const { versions = {}, properties: was } = saved;
  const migrated = compareVersions(comparison, versions, struct && !hasSteps ? struct.def : member, place);
  if (migrated < 0 && !schema && saved.content !== member.content?.key)
    comparison.report(place, "content", `${label} extends another built-in class than it did; ${MIGRATE}`);
  if (migrated < 0 && !schema) checkLists(comparison, saved, member, place);
  if (was && struct && migrated < 0)
    compareWithFields(comparison, was, hasSteps ? {} : versions, member, struct, place);
  if (!was || schema) return undefined;
  const now = samples?.propertiesOf(member);
  if (!now) unsampled.add(member);
  return now && { member, was, now, migrated, place };
}

/** A name that left `keep` or `overrides` is still in old saves. */
function checkLists(comparison: Comparison, saved: AutoMemberShape, member: Member, place: Place): void {
  const { label, ignored, ctor } = member;
  const report = (list: string, name: string, fate: string): void =>
    comparison.report(
      { ...place, path: [...place.path, name], id: `${place.id}.${name}` },
      `left ${list}`,
      `old saves of ${label} can have ${quote(name)}, which would now ${fate}; put it back in ${list}, or ${MIGRATE}`,
    );
  for (const name of saved.keep ?? []) {
    const isOrdinary =
      !ignored.includes(name) && !name.includes(".") && !findProperty(ctor.prototype, name)?.get;
    if (!member.keep.includes(name) && !isOrdinary) report("keep", name, "not be restored");
  }
  for (const name of saved.overrides ?? []) {
    const isRefused =
      !ignored.includes(name) && typeof findProperty(ctor.prototype, name)?.value === "function";
    if (!member.overrides.includes(name) && isRefused) report("overrides", name, "be refused");
  }
}

function structOf(schema: Plan, { ctor }: Member): StructPlan | undefined {
  const plan = optionsOf(schema)[0]?.plan;
  if (plan?.kind !== "variants") return plan?.kind === "struct" ? plan : undefined;
  const [def] = plan.variants.byPrototype.get(ctor.prototype) ?? [];
  return def && plan.member(def);
}
