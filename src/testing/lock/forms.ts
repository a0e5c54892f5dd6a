// One place of a document, flattened: the forms that were written there, and the options that read it now.
import { enumLeaf } from "../../engine/leaves/enum.js";
import type { LeafPlan, Plan, SharedPlan, VariantsPlan } from "../../engine/plan/plan.js";
import { className } from "../../errors/describe.js";
import { quote } from "../../errors/error.js";
import { isObject } from "../../json/value.js";
import type { Def, Primitive } from "../../schema/def.js";
import { leafShape } from "./parts.js";
import {
  type EnumMember,
  keysOf,
  type Release,
  type Shape,
  type SharedShape,
  typeNamed,
  unwrap,
} from "./shape.js";

/** A single JSON value, and what it stood for. */
export interface Literal {
  readonly wire: Primitive;
  readonly value: Primitive | undefined;
  readonly name?: string;
  readonly isConstant?: boolean;
}

interface Wrapped {
  readonly refinements: number;
  readonly isConverted: boolean;
}

export interface Form extends Wrapped {
  /** No union, reference or modifier. */
  readonly shape: Shape;
  /** One of the shape's values, where it has only a few. */
  readonly literal?: Literal;
  /** The type that it stands in. */
  readonly name?: string;
  readonly only?: readonly string[];
  /** Identity from `t.shared`, outermost first. That of a class is in its shape. */
  readonly shares: readonly { readonly shape: SharedShape; readonly name?: string }[];
}

export interface Option extends Wrapped {
  readonly plan: Plan;
  /** Identity, also that of a class, outermost first. */
  readonly shares: readonly SharedPlan[];
  /** A mapper's converter replaced a kind of scalar here. */
  readonly isReplaced: boolean;
  /** It stands under `.nullable()` or `.optional()`. */
  readonly isNullable?: boolean;
  /** The record stands for a `Map` with these keys. */
  readonly keys?: Def;
}

export function formsOf(release: Release, given: Shape): Form[] {
  const walk = (form: Form, seen: readonly string[]): Form[] => {
    const { shape } = form;
    const each = (literals: Literal[]): Form[] => literals.map((literal) => ({ ...form, literal }));
    const into = (more: Partial<Form>): Form[] => walk({ ...form, ...more }, seen);
    if (shape === "boolean") return each([true, false].map((wire) => ({ wire, value: wire })));
    if (typeof shape === "string") return [form];
    if ("enum" in shape) return each(shape.enum.map(literalOf));
    if ("constant" in shape)
      return each(shape.constant.map((wire) => ({ wire, value: wire, isConstant: true })));
    if ("union" in shape) return shape.union.flatMap((option) => into({ shape: option }));
    if ("shared" in shape)
      return into({ shape: shape.shared, shares: [...form.shares, { shape, name: form.name }] });
    if ("ref" in shape) {
      const { ref: name, only } = shape;
      return seen.includes(name)
        ? []
        : walk({ ...form, shape: typeNamed(release, name), name, only }, [...seen, name]);
    }
    const [kind, inner] = unwrap(shape);
    if (kind === "converted") return into({ shape: inner, isConverted: true });
    if (kind === "refined") return into({ shape: inner, refinements: form.refinements + 1 });
    if (kind !== "nullable" && kind !== "optional") return [form];
    const literal = { wire: null, value: kind === "nullable" ? null : undefined };
    return [{ ...form, shape: { enum: [null] }, literal }, ...into({ shape: inner })];
  };
  return walk({ shape: given, refinements: 0, isConverted: false, shares: [] }, []);
}

function literalOf(member: Primitive | EnumMember): Literal {
  return typeof member === "object" && member
    ? { value: member.wire, ...member }
    : { wire: member, value: member };
}

export function optionsOf(given: Plan): Option[] {
  const walk = (option: Option, seen: readonly Plan[]): Option[] => {
    const { plan, shares, refinements } = option;
    const into = (more: Partial<Option>): Option[] => walk({ ...option, ...more }, [...seen, plan]);
    if (seen.includes(plan)) return [];
    switch (plan.kind) {
      case "lazy":
        return into({ plan: plan.resolve() });
      case "union":
        return plan.options.flatMap((each) => into({ plan: each }));
      case "shared":
        return into({ plan: plan.inner, shares: [...shares, plan] });
      case "refine":
        return into({ plan: plan.inner, refinements: refinements + 1 });
      case "convert":
        if (plan.keys) return into({ plan: plan.inner, keys: plan.keys });
        // The mapper's own step only checks the kind, and runs nothing of the user's.
        return into({
          plan: plan.inner,
          ...(plan.steps.runsUserCode ? { isConverted: true } : { isReplaced: true }),
        });
      case "nullable":
        return [{ ...option, plan: nullPlan(plan.empty) }, ...into({ plan: plan.inner, isNullable: true })];
      default:
        return [option];
    }
  };
  return walk({ plan: given, refinements: 0, isConverted: false, isReplaced: false, shares: [] }, []);
}

function nullPlan(empty: null | undefined): LeafPlan {
  const leaf = enumLeaf([null], [null]);
  return {
    kind: "leaf",
    def: { kind: "enum", values: [null], wires: [null] },
    leaf: { ...leaf, decode: (json, settings) => leaf.decode(json, settings) ?? empty },
  };
}

/** A word that is the same for a shape and for the plan that it describes. */
export function kindOfShape(shape: Shape): string {
  if (typeof shape === "string") return shape;
  if ("members" in shape) return "auto" in shape ? "auto" : shape.class ? "registry" : "tagged";
  if ("fields" in shape) return shape.class ? "class" : "object";
  return unwrap(shape)[0] ?? ("enum" in shape ? "enum" : "constant" in shape ? "constant" : "tuple");
}

export function kindOfPlan(plan: Plan): string {
  if (plan.kind === "leaf")
    return plan.def.kind === "typedArray" ? (leafShape(plan.def) as string) : plan.def.kind;
  if (plan.kind === "variants") return plan.variants.base ? "registry" : "tagged";
  if (plan.kind === "struct") return plan.def.ctor ? "class" : "object";
  return plan.kind === "list" ? plan.collection : plan.kind === "custom" ? "auto" : plan.kind;
}

const OBJECT_MAP = 't.map with layout: "object"';

function spelling(kind: string): string {
  if (kind === "registry" || kind === "auto") return kind === "auto" ? kind : "a registry";
  if (kind === "ArrayBuffer") return "t.arrayBuffer";
  return /^[A-Z]/.test(kind) ? `t.typedArray(${kind})` : `t.${kind}`;
}

/** For messages. */
export function nameOfForm({ shape, literal }: Form): string {
  if (literal && shape !== "boolean") {
    return literal.name === undefined ? quote(literal.wire) : `${literal.name} (${quote(literal.wire)})`;
  }
  if (keysOf(shape)) return OBJECT_MAP;
  return isObject(shape) && "tuple" in shape
    ? `a tuple of ${(shape.tuple as Shape[]).length}`
    : spelling(kindOfShape(shape));
}

export function nameOfOption({ plan, keys }: Option): string {
  if (keys) return OBJECT_MAP;
  const ctor = plan.kind === "struct" ? plan.def.ctor : (plan as VariantsPlan).only;
  if (ctor) return className(ctor);
  if (plan.kind === "leaf" && plan.def.kind === "enum" && plan.def.wires.length === 1)
    return quote(plan.def.wires[0]);
  return plan.kind === "tuple" ? `a tuple of ${plan.items.length}` : spelling(kindOfPlan(plan));
}
