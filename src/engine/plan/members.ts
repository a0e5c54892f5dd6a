import { className, describe } from "../../errors/describe.js";
import { quote } from "../../errors/error.js";
import { fail, wrongType } from "../../errors/fault.js";
import { suggest } from "../../errors/suggest.js";
import { type Bag, getOwn, isObject, isPlain } from "../../json/value.js";
import type { Ctor, StructDef, Variants } from "../../schema/def.js";
import { UnknownVariant } from "../../schema/unknown-variant.js";
import { membersOf } from "../../schema/variants.js";
import type { SharedPlan, StructPlan, VariantsPlan } from "./plan.js";

export function knownTags(variants: Variants): unknown[] {
  return membersOf(variants).map((member) => member.tag);
}

/** Whether a field made by `.of` takes this member. A class that was replaced stands for its successor. */
export function admits({ only, variants }: VariantsPlan, member: StructDef): boolean {
  if (!only || member.ctor === only || member.ctor?.prototype instanceof only) return true;
  return [...variants.byPrototype].some(
    ([prototype, members]) =>
      members.includes(member) && (prototype === only.prototype || prototype instanceof only),
  );
}

function hasNamesake(value: unknown, base: Ctor): boolean {
  const prototype: object | null = isObject(value) ? Object.getPrototypeOf(value) : null;
  return (
    prototype !== null &&
    (className(prototype.constructor) === className(base) || hasNamesake(prototype, base))
  );
}

function unregistered(value: unknown, base: Ctor, mend: string): never {
  if (!(value instanceof base)) {
    const hint = hasNamesake(value, base) ? "; two classes have that name, so is a module loaded twice?" : "";
    wrongType(`an instance of ${className(base)}`, value, hint);
  }
  const name = className(Object.getPrototypeOf(value).constructor);
  return fail("unregistered_class", `class ${name} is not registered here; ${mend}`);
}

/** The member that saves a value. Only the exact class counts: a parent's fields would lose the rest. */
export function memberFor(plan: VariantsPlan, value: unknown): StructPlan {
  const { variants } = plan;
  const { base, tagKey } = variants;
  if (!base) {
    if (!isPlain(value)) return wrongType("a plain object", value);
    const tag = getOwn(value, tagKey) as string;
    const member = variants.byTag.get(tag);
    if (member) return plan.member(member);
    const mend = suggest(tag, knownTags(variants));
    return tag === undefined
      ? fail("missing_tag", `missing tag${mend}`, tagKey)
      : fail("unknown_tag", `unknown tag ${describe(tag)}${mend}`, tagKey);
  }
  const members =
    (value ? variants.byPrototype.get(Object.getPrototypeOf(value)) : undefined) ??
    unregistered(value, plan.only ?? base, "add it with .register(tag, class)");
  const held = (value as Bag)[tagKey];
  const member =
    members.length === 1 && (held === undefined || held === members[0].tag)
      ? members[0]
      : members.find(({ tag }) => tag === held);
  if (!member) {
    const tags = members.map(({ tag }) => quote(tag)).join(" or ");
    const reason = `the instance holds ${describe(held)}, but ${members[0].label} is registered as ${tags}`;
    return fail("tag_mismatch", `${reason}; make them agree`, tagKey);
  }
  return admits(plan, member)
    ? plan.member(member)
    : wrongType(`an instance of ${className(plan.only)}`, value);
}

/** Checks a value's class or tag, and gives the fields that it is saved with. */
export function structFor(plan: StructPlan | VariantsPlan, value: unknown): StructPlan {
  if (plan.kind === "variants") return memberFor(plan, value);
  const { ctor } = plan.def;
  if (!ctor) return isPlain(value) ? plan : wrongType("a plain object", value);
  if (value && Object.getPrototypeOf(value) === ctor.prototype) return plan;
  return unregistered(value, ctor, "t.class saves one exact class, so use a registry");
}

/** The same for a value with identity. Gives nothing for one without fields. */
export function sharedStructFor({ inner }: SharedPlan, value: unknown): StructPlan | undefined {
  const hasFields =
    inner.kind === "struct" || (inner.kind === "variants" && !isKeptPlaceholder(inner, value));
  return hasFields ? structFor(inner, value) : undefined;
}

export function isKeptPlaceholder({ variants }: VariantsPlan, value: unknown): value is UnknownVariant {
  return value instanceof UnknownVariant && variants.unknownTags === "keep";
}
