import type { Ctor, Def, StructDef, UnknownFields, ValuesLayout, Variants } from "../../schema/def.js";
import type { BuildSteps } from "../graph/pending.js";
import type { Leaf, Settings } from "../leaves/leaf.js";
import type { Audit } from "./audit.js";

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
  | CustomPlan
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
  /** The items that are their own JSON; see `isAsIs`. */
  readonly asIs: number;
  /** An item's index is its meaning, so none can be left out. */
  readonly isRow?: boolean;
  /** Advice for JSON that is an object. */
  readonly ifObject?: string;
  /** Checks the collection and gives its items. */
  items(value: unknown): readonly unknown[];
  readonly steps: BuildSteps;
}

export interface TuplePlan {
  readonly kind: "tuple";
  readonly items: readonly Plan[];
}

export interface RecordPlan {
  readonly kind: "record";
  readonly inner: Plan;
}

/** What a missing field loads as. */
export interface Fallback {
  /** A value, or a function that gives one. */
  readonly given: unknown;
  /** Saving leaves out a value that equals it. */
  readonly isOmitted: boolean;
  /** It is known to fit the field's schema. */
  fits: boolean;
}

export interface Field {
  readonly name: string;
  readonly key: string;
  readonly aliases: readonly string[];
  readonly plan: Plan;
  /** The values that are their own JSON; see `isAsIs`. */
  readonly asIs: number;
  /** The constructor or `create` receives it. */
  readonly isArg: boolean;
  readonly optional: boolean;
  /** A plain object would inherit a value under this name, such as `toString`. */
  readonly ownOnly: boolean;
  readonly fallback: Fallback | undefined;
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
  readonly audit: Audit;
  /** The reference writer's own, made when it first needs it. */
  layout: object | undefined;
  readonly steps: BuildSteps;
}

export interface VariantsPlan {
  readonly kind: "variants";
  readonly variants: Variants;
  readonly only: Ctor | undefined;
  /** Members are planned on first use, so a large registry costs nothing up front. */
  member(def: StructDef): StructPlan;
  /** The members that were looked up since the registry last changed, by tag and by prototype. */
  readonly known: Map<unknown, StructPlan>;
  revision: number;
}

export interface UnionPlan {
  readonly kind: "union";
  readonly options: readonly Plan[];
}

export interface ConvertPlan {
  readonly kind: "convert";
  readonly inner: Plan;
  /** Set for a `Map` that is written as an object. */
  readonly keys?: Def;
  encode(value: unknown, settings: Settings): unknown;
  readonly steps: BuildSteps;
}

export interface RefinePlan {
  readonly kind: "refine";
  readonly inner: Plan;
  check(value: unknown): void;
  readonly steps: BuildSteps;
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
  readonly values: ValuesLayout | undefined;
}

/** A plan from a layer above the engine, which walks values itself. See `CustomWalk` for the rest of it. */
export interface CustomPlan {
  readonly kind: "custom";
  readonly expected: string;
  /** It has retired tags. */
  readonly retires?: boolean;
  /** Whether a reference in its place may lead to this value. */
  accepts(value: unknown): boolean;
  /** The values that it saves by name, and the plans of other schemas that it hands values to. */
  readonly constants?: ReadonlyMap<string, unknown>;
  schemas?(): readonly Plan[];
}

export function unwrapLazy(plan: Plan): Exclude<Plan, { kind: "lazy" }> {
  return plan.kind === "lazy" ? unwrapLazy(plan.resolve()) : plan;
}

/** The plans directly inside a plan, a struct's fields and a registry's members apart. */
export function innerPlans(plan: Plan): readonly Plan[] {
  if (plan.kind === "tuple") return plan.items;
  return plan.kind === "union" ? plan.options : "inner" in plan ? [plan.inner] : [];
}

/** Whether a value may be one of `t.constant`, which nothing can stand in for. */
export function isConstant(given: Plan): boolean {
  const plan = unwrapLazy(given);
  if (plan.kind === "leaf") return plan.def.kind === "constant";
  return ["nullable", "refine", "union"].includes(plan.kind) && innerPlans(plan).some(isConstant);
}
