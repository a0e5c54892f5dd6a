import { className, describe } from "../../errors/describe.js";
import { quote } from "../../errors/error.js";
import { fail, wrongType } from "../../errors/fault.js";
import { suggest } from "../../errors/suggest.js";
import { type Bag, getOwn, isObject, isPlain } from "../../json/value.js";
import type { Ctor, StructDef, Variants } from "../../schema/def.js";
import { UnknownVariant } from "../../schema/unknown-variant.js";
import { descendsFrom, membersOf } from "../../schema/variants.js";
import {
  type Field,
  innerPlans,
  type Plan,
  type SharedPlan,
  type StructPlan,
  unwrapLazy,
  type VariantsPlan,
} from "./plan.js";

export function knownTags(variants: Variants): unknown[] {
  return membersOf(variants).map((member) => member.tag);
}

/** Whether a field made by `.of` takes this member. A class that was replaced stands for its successor. */
export function admits(
  { only, variants }: Pick<VariantsPlan, "variants" | "only">,
  member: StructDef,
): boolean {
  if (!only || descendsFrom(member.ctor, only)) return true;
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

function unregistered(value: unknown, base: Ctor, fix: string): never {
  if (!(value instanceof base)) {
    const hint = hasNamesake(value, base) ? "; two classes have that name, so is a module loaded twice?" : "";
    wrongType(`an instance of ${className(base)}`, value, hint);
  }
  const name = className(Object.getPrototypeOf(value).constructor);
  return fail("unregistered_class", `class ${name} is not registered here; ${fix}`);
}

/** The plan's cache of members, emptied if the registry has changed. */
export function knownMembers(plan: VariantsPlan): Map<unknown, StructPlan> {
  if (plan.revision !== plan.variants.revision) {
    plan.revision = plan.variants.revision;
    plan.known.clear();
  }
  return plan.known;
}

/** The member that saves a value. Only the exact class counts: a parent's fields would lose the rest. */
export function memberFor(plan: VariantsPlan, value: unknown): StructPlan {
  const prototype: object | undefined = value ? Object.getPrototypeOf(value) : undefined;
  const known = knownMembers(plan).get(prototype);
  if (!known) return lookUpMember(plan, value, prototype);
  const held = (value as Bag)[plan.variants.tagKey];
  const fits =
    held === known.def.tag ||
    (held === undefined && plan.variants.byPrototype.get(prototype as object)?.length === 1);
  return fits ? known : lookUpMember(plan, value, prototype);
}

function lookUpMember(plan: VariantsPlan, value: unknown, prototype: object | undefined): StructPlan {
  const { variants } = plan;
  const { base, tagKey } = variants;
  if (!base) {
    if (!isPlain(value)) return wrongType("a plain object", value);
    const tag = getOwn(value, tagKey) as string;
    const member = variants.byTag.get(tag) ?? variants.byNumber?.get(tag);
    if (member) return plan.member(member);
    const fix = suggest(tag, knownTags(variants));
    return tag === undefined
      ? fail("missing_tag", `missing tag${fix}`, tagKey)
      : fail("unknown_tag", `unknown tag ${describe(tag)}${fix}`, tagKey);
  }
  const members =
    variants.byPrototype.get(prototype as object) ??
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
  if (!admits(plan, member)) wrongType(`an instance of ${className(plan.only)}`, value);
  plan.known.set(prototype, plan.member(member));
  return plan.member(member);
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
  return variants.unknownTags === "keep" && value instanceof UnknownVariant;
}

/** The fields by which a plan saves this instance, if it saves it by fields. */
export function fieldsUnder(given: Plan, instance: object): readonly Field[] | undefined {
  const plan = unwrapLazy(given);
  const prototype: object = Object.getPrototypeOf(instance);
  if (plan.kind === "struct")
    return plan.def.ctor?.prototype === prototype && !plan.def.methods ? plan.fields : undefined;
  const [member] = (plan.kind === "variants" && plan.variants.byPrototype.get(prototype)) || [];
  const wraps = ["shared", "nullable", "refine", "union"].includes(plan.kind);
  const inner = member ? [(plan as VariantsPlan).member(member)] : wraps ? innerPlans(plan) : [];
  return inner.map((each) => fieldsUnder(each, instance)).find(Boolean);
}
