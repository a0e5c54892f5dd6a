import type { Ctor, Def, StructDef, UnknownFields, Variants } from "../../schema/def.js";
import type { Recipe } from "../graph/pending.js";
import type { Leaf, Rules } from "../leaves/leaf.js";

/** A schema under one mapper's settings, reduced to the few kinds that the engines tell apart. */
export type Plan =
  | LeafPlan
  | { readonly kind: "json" }
  | NullablePlan
  | ListPlan
  | TuplePlan
  | RecordPlan
  | StructPlan
  | VariantsPlan
  | UnionPlan
  | ConvertPlan
  | RefinePlan
  | SharedPlan
  | { readonly kind: "lazy"; resolve(): Plan };

export interface LeafPlan {
  readonly kind: "leaf";
  readonly def: Def;
  readonly leaf: Leaf;
}

export interface NullablePlan {
  readonly kind: "nullable";
  readonly inner: Plan;
  /** The value that is written as null: undefined for an optional schema outside a field. */
  readonly empty: null | undefined;
}

export interface ListPlan {
  readonly kind: "list";
  readonly collection: "array" | "grid" | "set" | "linkedList" | "map";
  readonly inner: Plan;
  /** Checks the collection and gives its items. */
  items(value: unknown): readonly unknown[];
  readonly recipe: Recipe;
}

export interface TuplePlan {
  readonly kind: "tuple";
  readonly items: readonly Plan[];
}

export interface RecordPlan {
  readonly kind: "record";
  readonly inner: Plan;
}

export interface Field {
  readonly name: string;
  readonly key: string;
  readonly aliases: readonly string[];
  readonly plan: Plan;
  /** The constructor or `create` receives it. */
  readonly isArg: boolean;
  readonly optional: boolean;
  /** A plain object would inherit a value under this name, such as `toString`. */
  readonly ownOnly: boolean;
  /** What the field loads as when it is missing. */
  readonly fallback: ((rules: Rules) => unknown) | undefined;
  /** Whether saving leaves this value out. */
  readonly omits: ((value: unknown, rules: Rules) => boolean) | undefined;
}

export interface StructPlan {
  readonly kind: "struct";
  readonly def: StructDef;
  readonly fields: readonly Field[];
  /** Wire keys and aliases. */
  readonly indexByKey: ReadonlyMap<string, number>;
  /** Set when the tag stands among the fields. */
  readonly inlineTagKey: string | undefined;
  /** The version markers that are written: those above 1. */
  readonly markers: readonly (readonly [key: string, version: number])[];
  readonly unknownFields: UnknownFields;
  /** Refuses a value that loading could not restore. Absent when there is nothing to look for. */
  readonly audit: ((value: object) => void) | undefined;
  readonly recipe: Recipe;
}

export interface VariantsPlan {
  readonly kind: "variants";
  readonly variants: Variants;
  readonly only: Ctor | undefined;
  /** Members are planned on first use, so a large registry costs nothing up front. */
  member(def: StructDef): StructPlan;
}

export interface UnionPlan {
  readonly kind: "union";
  readonly options: readonly Plan[];
}

export interface ConvertPlan {
  readonly kind: "convert";
  readonly inner: Plan;
  encode(value: unknown, rules: Rules): unknown;
  readonly recipe: Recipe;
}

export interface RefinePlan {
  readonly kind: "refine";
  readonly inner: Plan;
  check(value: unknown): void;
  readonly recipe: Recipe;
}

/** Anything with identity: a class, a registry or `t.shared`. */
export interface SharedPlan {
  readonly kind: "shared";
  readonly def: Def;
  readonly inner: Plan;
  /** Instances are told apart by their class; everything else by its schema. */
  readonly isClass: boolean;
  /** Its JSON is always an object whose keys are known not to clash with `$id`. */
  readonly isKeyed: boolean;
  /** A container that can exist before its contents. */
  readonly mayStartEmpty: boolean;
}

export function unwrapLazy(plan: Plan): Exclude<Plan, { kind: "lazy" }> {
  return plan.kind === "lazy" ? unwrapLazy(plan.resolve()) : plan;
}
