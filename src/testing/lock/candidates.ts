import type { Settings } from "../../engine/leaves/leaf.js";
import { type Form, kindOfPlan, kindOfShape, nameOfForm, nameOfOption, type Option } from "./forms.js";
import { hasTagKey, mayGoUntagged } from "./members.js";
import { MIGRATE, TRY_A_SAVE } from "./place.js";
import { isAsWide, reads } from "./scalars.js";

/** The other collections that hold every value of one. */
const WIDER_LISTS: Record<string, readonly string[]> = {
  array: ["linkedList"],
  linkedList: ["array"],
  grid: ["array", "linkedList"],
  set: ["array", "linkedList"],
  map: ["array", "linkedList"],
};

/** Whether the option is of a kind that can hold the form. */
export function isCandidate({ shape, literal }: Form, { plan, keys }: Option, settings: Settings): boolean {
  if (literal) return reads(plan, literal.wire, settings);
  if (typeof shape === "string") return isAsWide(shape, plan);
  const [was, now] = [kindOfShape(shape), kindOfPlan(plan)];
  if (was === "auto") return now === was;
  if ("members" in shape) return plan.kind === "variants";
  if ("fields" in shape) {
    if (plan.kind === "variants")
      return hasTagKey(shape, plan.variants) || mayGoUntagged(shape, plan.variants);
    return (
      plan.kind === "struct" ||
      ((now === "json" || now === "record") && !keys && !shape.versions && !shape.handWritten)
    );
  }
  if ("tuple" in shape) {
    return plan.kind === "tuple"
      ? plan.items.length === shape.tuple.length
      : ["array", "linkedList", "json"].includes(now);
  }
  return (
    was === now ||
    (now === "json" && (was === "array" || was === "record")) ||
    Boolean(WIDER_LISTS[was]?.includes(now))
  );
}

/** The message for a form that has no candidate. */
export function refusalOf(form: Form, options: readonly Option[], subject: string): string {
  const was = nameOfForm(form);
  const kind = kindOfShape(form.shape);
  const isSameKind = options.some(({ plan }) => kindOfPlan(plan) === kind);
  if (form.literal?.wire === null)
    return `${subject} is null in some old saves; add .nullable(), or ${MIGRATE}`;
  if (isSameKind && kind === "enum") {
    return `${subject} no longer takes ${was}; restore that member, or if it was renamed keep its wire value with a wire table`;
  }
  if (isSameKind && kind === "constant") {
    return `the constant ${was} of ${subject} is gone; restore it, or add aliases: { ${was}: "its new name" }`;
  }
  const change = `${subject} was saved as ${was}, and is now ${options.map(nameOfOption).join(" or ")}`;
  if (kind === "class" && options.some(({ plan }) => kindOfPlan(plan) === "registry"))
    return `${change}; give the registry that class's tag as its defaultTag, restore the type, or ${MIGRATE}`;
  return kind === "auto" ? `${change}, ${TRY_A_SAVE}` : `${change}; restore the type, or ${MIGRATE}`;
}
