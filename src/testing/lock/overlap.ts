// A union loads the first option that fits. When in doubt, these say that an option may take the JSON.
import type { Settings } from "../../engine/leaves/leaf.js";
import type { Plan, StructPlan, VariantsPlan } from "../../engine/plan/plan.js";
import { getOwn } from "../../json/value.js";
import { type Form, formsOf, kindOfPlan, kindOfShape, type Option, optionsOf } from "./forms.js";
import { mayTake, misreading, reads } from "./scalars.js";
import {
  fieldsOf,
  isAlwaysWritten,
  type ObjectShape,
  type Release,
  type Shape,
  tagOfKey,
  unwrap,
  type VariantsShape,
} from "./shape.js";

/** How far two schemas are followed in search of a difference. */
const DEPTH = 4;

export class Overlap {
  constructor(
    private readonly release: Release,
    private readonly settings: Settings,
  ) {}

  /** Whether the option may load some JSON of this form as something else. */
  mayMisread(form: Form, option: Option): boolean {
    return this.#takes(form, option, false, DEPTH);
  }

  /** With `atAll`, it is enough that the option reads the JSON, even as the same value. */
  #takes(form: Form, option: Option, given: boolean, depth: number): boolean {
    const { shape, literal } = form;
    const { plan } = option;
    const atAll = given || form.isConverted || option.isConverted || form.shares.length > 0;
    const strict = { ...this.settings, strict: true };
    if (plan.kind === "custom" || (plan.kind === "struct" && plan.def.methods))
      return literal?.wire !== null || plan.kind === "custom";
    if (literal) {
      // A constant is another value than the word that it is written as.
      const isOther = atAll || kindOfPlan(plan) === "constant" || literal.isConstant;
      return (
        reads(plan, literal.wire, strict) && (isOther || misreading(literal, plan, strict) !== undefined)
      );
    }
    if (typeof shape === "string" && shape !== "json") return mayTake(shape, plan, strict, atAll);
    if (typeof shape === "string" || "auto" in shape || "handWritten" in shape) {
      return (
        atAll || (!["json", "string", "int", "boolean"].includes(kindOfPlan(plan)) && !isNull(plan, strict))
      );
    }
    if (plan.kind === "leaf") return false;
    if (plan.kind === "json" || depth === 0) return true;

    const hasIdentity = form.shares.length > 0 || "class" in shape;
    if (hasIdentity && takesAnyReference(option)) return true;
    const [kind, inner] = unwrap(shape);
    if (kind === "record") return option.shares.length > 0 || takesObjects(plan);
    if ("members" in shape) return this.#takesVariant(shape, plan);
    if ("fields" in shape) return this.#takesObject(shape, plan, depth);
    if (!takesArrays(plan)) return false;
    if (plan.kind === "variants") return true;
    const itemOf = (at: number): Shape => ("tuple" in shape ? shape.tuple[at] : (inner as Shape));
    const meets = (at: number, item: Plan): boolean => this.#meets(itemOf(at), item, true, depth);
    if (plan.kind === "tuple") {
      return (
        (!("tuple" in shape) || shape.tuple.length === plan.items.length) &&
        plan.items.every((item, at) => meets(at, item))
      );
    }
    const { inner: item } = plan as Plan & { kind: "list" };
    if ("tuple" in shape) return shape.tuple.every((_, at) => meets(at, item));
    // An empty list fits every other.
    return atAll || kindOfShape(shape) !== kindOfPlan(plan) || this.#meets(itemOf(0), item, false, depth);
  }

  #meets(shape: Shape, plan: Plan, atAll: boolean, depth: number): boolean {
    const options = optionsOf(plan);
    return formsOf(this.release, shape).some((form) =>
      options.some((option) => this.#takes(form, option, atAll, depth - 1)),
    );
  }

  #takesObject(shape: ObjectShape, plan: Plan, depth: number): boolean {
    if (shape.unknownFields === "keep" || plan.kind === "record") return takesObjects(plan);
    if (plan.kind === "variants") {
      const { layout, tagKey, byTag, defaultTag } = plan.variants;
      const untagged = defaultTag === undefined ? undefined : byTag.get(defaultTag);
      if (untagged && this.#takesObject(shape, plan.member(untagged), depth)) return true;
      return layout === "external" || (layout !== "array" && getOwn(shape.fields, tagKey) !== undefined);
    }
    if (plan.kind !== "struct") return false;
    // A migration can make anything fit.
    if (plan.markers.some(([key, version]) => version > (getOwn(shape.versions ?? {}, key) ?? 1)))
      return true;
    const written = fieldsOf(shape.fields);
    const filled = new Set(written.map(([key]) => plan.indexByKey.get(key)));
    if (plan.fields.some((field, at) => !field.optional && !field.fallback && !filled.has(at))) return false;
    return written.every(([key, field]) => {
      const now = plan.fields[plan.indexByKey.get(key) ?? -1];
      if (!isAlwaysWritten(field)) return true;
      return now ? this.#meets(field.type, now.plan, true, depth) : plan.unknownFields !== "error";
    });
  }

  #takesVariant(shape: VariantsShape, plan: Plan): boolean {
    if (!(shape.layout === "array" ? takesArrays(plan) : takesObjects(plan))) return false;
    if (plan.kind === "struct") return shape.tag === undefined || mayHaveKey(plan, shape.tag);
    if (plan.kind !== "variants" || shape.unknownTags === "keep") return true;
    const { layout, tagKey, byTag, retired = [], unknownTags } = plan.variants;
    if (layout !== shape.layout || (shape.tag ?? tagKey) !== tagKey || unknownTags !== "error") return true;
    const known = new Set([...byTag.keys(), ...retired].map(String));
    return Object.keys(shape.members).some((key) => known.has(String(tagOfKey(key))));
  }
}

function isNull(plan: Plan, settings: Settings): boolean {
  const isOnlyNull =
    plan.kind === "leaf" && plan.def.kind === "enum" && plan.def.wires.every((wire) => wire === null);
  return isOnlyNull && misreading({ wire: null, value: null }, plan, settings) === undefined;
}

function takesArrays(plan: Plan): boolean {
  return plan.kind === "list" || plan.kind === "tuple" || (plan as VariantsPlan).variants?.layout === "array";
}

function takesObjects(plan: Plan): boolean {
  return !takesArrays(plan) || (plan as VariantsPlan).variants?.defaultTag !== undefined;
}

function mayHaveKey({ indexByKey, unknownFields, markers }: StructPlan, key: string): boolean {
  return indexByKey.has(key) || unknownFields !== "error" || markers.length > 0;
}

/** Whether it takes `{"$ref":…}` as its own data, and does not leave the choice to the target. */
function takesAnyReference({ plan, shares, isConverted }: Option): boolean {
  if (shares.length > 0) return isConverted;
  if (plan.kind === "variants") return plan.variants.unknownTags !== "error";
  return (
    plan.kind === "record" ||
    (plan.kind === "struct" &&
      plan.unknownFields !== "error" &&
      plan.fields.every((field) => field.optional || field.fallback))
  );
}
