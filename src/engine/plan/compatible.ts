import { className } from "../../errors/describe.js";
import { fail } from "../../errors/fault.js";
import { type Bag, isObject, isPlain } from "../../json/value.js";
import type { Def, FieldDef } from "../../schema/def.js";
import { UnknownVariant } from "../../schema/unknown-variant.js";
import { admits, sharedStructFor } from "./members.js";
import { type Plan, type SharedPlan, unwrapLazy } from "./plan.js";

/** Whether a reference where `plan` is expected may point to `value`, which `origin` saved or loaded. */
export function mayReferTo(wanted: Plan, origin: SharedPlan, value: unknown): boolean {
  const plan = unwrapLazy(wanted);
  if (plan === origin) return true;
  if (plan.kind === "union") return plan.options.some((option) => mayReferTo(option, origin, value));
  if (plan.kind === "nullable" || plan.kind === "refine") return mayReferTo(plan.inner, origin, value);
  if (plan.kind === "custom") return plan.accepts(value);
  if (plan.kind !== "shared") return false;
  const { inner } = plan;
  if (inner.kind === "custom") return inner.accepts(value);
  // A custom plan describes no content, so only the kind of container can be compared.
  if (!plan.isClass && origin.inner.kind === "custom") return isKindOf(inner, value);
  if (!plan.isClass) return sameSchema(plan, origin);

  const prototype: object = isObject(value) && Object.getPrototypeOf(value);
  if (inner.kind !== "variants") return inner.kind === "struct" && prototype === inner.def.ctor?.prototype;
  const members = inner.variants.byPrototype.get(prototype);
  if (members) return members.some((member) => admits(inner, member));
  // A placeholder, or what a fallback gave in its place.
  const sameRegistry = origin.inner.kind === "variants" && origin.inner.variants === inner.variants;
  return sameRegistry && (!inner.only || value instanceof UnknownVariant || value instanceof inner.only);
}

function isKindOf(plan: Plan, value: unknown): boolean {
  if (plan.kind === "leaf") return plan.leaf.mayFit(value);
  if (plan.kind === "list" || plan.kind === "tuple")
    return !isPlain(value) && Symbol.iterator in Object(value);
  return plan.kind === "convert" || plan.kind === "json" || isPlain(value);
}

/** Refuses to save as a reference what `origin` has saved in another way, or with fewer fields. */
export function checkReference(plan: SharedPlan, origin: SharedPlan, value: unknown): void {
  if (plan === origin) return;
  const wanted = sharedStructFor(plan, value)?.def;
  const saved = sharedStructFor(origin, value)?.def;
  const isCovered = ({ name }: FieldDef): boolean =>
    Boolean(saved?.fields.some((field) => field.name === name));
  const isWhole =
    !wanted ||
    origin.inner.kind === "custom" ||
    saved?.methods ||
    (!wanted.methods && wanted.fields.every(isCovered));
  if (isWhole && mayReferTo(plan, origin, value)) return;
  fail(
    "wrong_ref",
    "this object was already saved under a different schema; use the same one in both places",
  );
}

/** Whether a `$ref` here is a reference to the value itself, rather than data or a converter's input. */
export function takesRefs(wanted: Plan): boolean {
  const plan = unwrapLazy(wanted);
  if (plan.kind === "union") return plan.options.some(takesRefs);
  if (plan.kind === "nullable" || plan.kind === "refine") return takesRefs(plan.inner);
  return plan.kind === "shared" || plan.kind === "custom";
}

export function expectedBy(wanted: Plan): string {
  const plan = unwrapLazy(wanted);
  switch (plan.kind) {
    case "leaf":
      return plan.leaf.expected;
    case "custom":
      return plan.expected;
    case "list":
    case "tuple":
      return "an array";
    case "union":
      return [...new Set(plan.options.map(expectedBy))].join(" or ");
    case "nullable":
    case "refine":
    case "convert":
    case "shared":
      return expectedBy(plan.inner);
    default: {
      const ctor =
        plan.kind === "variants"
          ? (plan.only ?? plan.variants.base)
          : plan.kind === "struct" && plan.def.ctor;
      return ctor ? `an instance of ${className(ctor)}` : "an object";
    }
  }
}

const verdicts = new WeakMap<SharedPlan, WeakMap<SharedPlan, boolean>>();

/** `t.shared(t.array(x))` may be written out twice and still mean one schema. */
function sameSchema(a: SharedPlan, b: SharedPlan): boolean {
  const known = verdicts.get(a) ?? new WeakMap();
  verdicts.set(a, known);
  if (!known.has(b)) known.set(b, alike(a.def, b.def, 4));
  return known.get(b) as boolean;
}

/** Recursive schemas are followed for a few turns only, as a generic one may never repeat. */
function alike(a: unknown, b: unknown, turns: number): boolean {
  if (a === b) return true;
  if (!isObject(a) || !isObject(b)) return false;
  const resolved = (def: Bag): Def => (def.kind === "lazy" ? (def.resolve as () => Def)() : (def as Def));
  if (a.kind === "lazy" || b.kind === "lazy")
    return turns === 0 || alike(resolved(a), resolved(b), turns - 1);
  if (a instanceof Map && b instanceof Map) return alike([...a], [...b], turns);
  const keys = Object.keys(a);
  return (
    (Array.isArray(a) || isPlain(a)) &&
    keys.length === Object.keys(b).length &&
    keys.every((key) => alike((a as Bag)[key], b[key], turns))
  );
}
