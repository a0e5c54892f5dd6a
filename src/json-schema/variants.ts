import { admits } from "../engine/plan/members.js";
import type { StructPlan, VariantsPlan } from "../engine/plan/plan.js";
import type { JsonObject } from "../json/value.js";
import type { StructDef, Tag } from "../schema/def.js";
import { among, anyOf, having, object, type Property, when } from "./keywords.js";
import { type Context, describeStruct, type Extras, extraProperties, mayBeEmpty } from "./struct.js";

/** The tags of a registry as it is now, aliases included. */
interface Choice {
  readonly members: ReadonlyMap<StructPlan, Tag[]>;
  /** Registered, but not for a class that `.of` asks for. */
  readonly refused: Tag[];
  /** Their objects are left out, whatever they hold. */
  readonly retired: Tag[];
  readonly takesUnknown: boolean;
}

export function describeVariants(context: Context, plan: VariantsPlan, extras: Extras): JsonObject {
  const { layout, tagKey, contentKey, defaultTag, byTag } = plan.variants;
  const choice = choiceOf(plan);
  context.allowsForeign ||= choice.takesUnknown || choice.retired.length > 0;
  const tagged = describeTagged(context, plan, choice, extras);
  if (defaultTag === undefined) return tagged;

  const def = byTag.get(defaultTag);
  const member = def && admits(plan, def) ? plan.member(def) : undefined;
  if (!member && !choice.retired.includes(defaultTag)) return tagged;
  const fields = (own: Extras): JsonObject => (member ? useMember(context, member, own) : { type: "object" });
  const forms = [fields(extras)];
  if (contentKey !== undefined) {
    const isOpen = member?.unknownFields !== "error";
    forms.push(object([...extraProperties(extras), [contentKey, fields([])]], [contentKey], isOpen));
  }
  const hasTagKey = layout === "internal" || layout === "adjacent";
  return hasTagKey ? when(having(tagKey), tagged, anyOf(forms)) : anyOf([tagged, ...forms]);
}

function describeTagged(context: Context, plan: VariantsPlan, choice: Choice, extras: Extras): JsonObject {
  const { layout, tagKey, contentKey } = plan.variants;
  if (layout === "external") return external(context, choice, extras);
  if (layout === "array") return pair(context, choice);

  const branches = [...choice.members].map(([member, tags]) =>
    when(
      object([[tagKey, among(tags)]], [tagKey], true),
      contentKey === undefined
        ? useMember(context, member, extras)
        : object(
            [...extraProperties(extras), [tagKey, true], [contentKey, useMember(context, member, [])]],
            mayBeEmpty(member) ? [] : [contentKey],
            member.unknownFields !== "error",
          ),
    ),
  );
  return {
    ...object([...extraProperties(extras), [tagKey, describeTag(choice)]], [tagKey], true),
    ...(branches.length > 0 && { allOf: branches }),
  };
}

function choiceOf(plan: VariantsPlan): Choice {
  const members = new Map<StructPlan, Tag[]>();
  const refused: Tag[] = [];
  const { byTag, byNumber = [], retired = [], unknownTags } = plan.variants;
  for (const [tag, def] of [...byTag, ...byNumber]) {
    if (admits(plan, def)) members.set(plan.member(def), [...(members.get(plan.member(def)) ?? []), tag]);
    else refused.push(tag);
  }
  return { members, refused, retired: [...retired], takesUnknown: unknownTags !== "error" };
}

function nameOf({ ctor, label, tag }: StructDef): string {
  return ctor ? label : String(tag);
}

function useMember(context: Context, member: StructPlan, extras: Extras): JsonObject {
  return context.definitions.use(member, extras.join(), nameOf(member.def), () =>
    describeStruct(context, member, extras),
  );
}

/** The known tags are listed even where any tag loads, so that an editor offers them. */
function describeTag({ members, refused, retired, takesUnknown }: Choice): JsonObject {
  const current = among([...members.values()].flat());
  const known = retired.length > 0 ? anyOf([current, { ...among(retired), deprecated: true }]) : current;
  if (!takesUnknown) return known;
  return {
    ...anyOf([known, { type: "string" }, { type: "number" }]),
    ...(refused.length > 0 && { not: among(refused) }),
  };
}

function pair(context: Context, choice: Choice): JsonObject {
  const contents = [...choice.members].map(([member, tags]) =>
    when(twoItems(among(tags), true), twoItems(true, useMember(context, member, []))),
  );
  return { ...twoItems(describeTag(choice), true), ...(contents.length > 0 && { allOf: contents }) };
}

function twoItems(...prefixItems: (JsonObject | boolean)[]): JsonObject {
  return { type: "array", prefixItems, minItems: 2, maxItems: 2 };
}

function external(context: Context, choice: Choice, extras: Extras): JsonObject {
  const { members, refused, retired, takesUnknown } = choice;
  const properties: Property[] = [
    ...refused.map((tag): Property => [String(tag), false]),
    ...retired.map((tag): Property => [String(tag), { deprecated: true }]),
    ...[...members].flatMap(([member, tags]) =>
      tags.map((tag): Property => [String(tag), useMember(context, member, [])]),
    ),
    ...extraProperties(extras),
  ];
  return { ...object(properties, [], takesUnknown), ...keyCount(1, extras) };
}

/** Exactly `count` keys beside the extras. */
function keyCount(count: number, [extra, ...rest]: Extras): JsonObject {
  if (extra === undefined) return { minProperties: count, maxProperties: count };
  return when(having(extra), keyCount(count + 1, rest), keyCount(count, rest));
}
