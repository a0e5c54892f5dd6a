// Loading leaves out an object with a retired tag, which it can do only where no value is required.
import type { Plan, VariantsPlan } from "../../engine/plan/plan.js";
import { quote } from "../../errors/error.js";
import type { Tag, Variants } from "../../schema/def.js";
import type { Comparison } from "./compare.js";
import type { Form, Option } from "./forms.js";
import { MIGRATE, type Place } from "./place.js";
import { tagOfKey } from "./shape.js";

/** As an object's key, the tags 1 and "1" are the same. */
export function isRetired({ retired, layout }: Variants, tag: Tag): boolean {
  return [...(retired ?? [])].some((each) => (layout === "external" ? `${each}` === `${tag}` : each === tag));
}

/** For the parts of a container that stands at `place`. */
export function mayLackIn(plan: Plan, place: Place): Place["mayLack"] {
  if (plan.kind === "tuple") return place.mayLack === "pair" ? "value" : undefined;
  if (plan.kind !== "list") return plan.kind === "record" ? "value" : undefined;
  return plan.collection === "map" ? "pair" : plan.isRow ? undefined : "value";
}

/** Asked at each use of a type, since one registry can fill both a list and a required field. */
export function checkRetired(
  comparison: Comparison,
  { shape, only }: Form,
  option: Option,
  place: Place,
): void {
  const { variants } = option.plan as VariantsPlan;
  if (!variants?.retired || place.mayLack || option.isNullable || typeof shape === "string") return;
  // Without `.of`, an `auto` takes null as it takes any value.
  if ("auto" in shape && !(option.plan as VariantsPlan).only) return;
  const held =
    "members" in shape ? (only ?? Object.keys(shape.members)).map(tagOfKey) : [variants.defaultTag];
  for (const tag of held) {
    if (tag === undefined || !isRetired(variants, tag)) continue;
    const reason = `${place.subject} can hold ${quote(tag)} in old saves, which is retired, but a value is required there`;
    comparison.report(
      { ...place, path: [...place.path, tag] },
      `tag ${tag} is retired`,
      `${reason}; add .nullable(), or ${MIGRATE} that replaces it`,
    );
  }
}
