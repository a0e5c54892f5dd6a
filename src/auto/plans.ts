import { bigint } from "../engine/leaves/integers.js";
import { number } from "../engine/leaves/scalars.js";
import { ANY_SCALAR } from "../engine/plan/as-is.js";
import { arraySteps, COLLECTIONS } from "../engine/plan/collections.js";
import { type ListPlan, type Plan, type SharedPlan, unwrapLazy } from "../engine/plan/plan.js";
import type { Planner } from "../engine/plan/planner.js";
import type { Def } from "../schema/def.js";
import type { Catalog, Member } from "./catalog.js";

/** The ordinary plans that the values of one `auto` are made of, under one mapper. */
export class Plans {
  readonly number: Plan = { kind: "leaf", def: { kind: "number" }, leaf: number };
  readonly bigint: Plan = { kind: "leaf", def: { kind: "bigint" }, leaf: bigint };
  readonly shared: SharedPlan;
  readonly items: ListPlan;
  readonly pairs: ListPlan;

  /** `any` is the plan of any value, and `object` that of an object's content. */
  constructor(
    readonly catalog: Catalog,
    private readonly planner: Planner,
    def: Def,
    readonly any: Plan,
    object: Plan,
  ) {
    this.shared = {
      kind: "shared",
      def,
      inner: object,
      isClass: true,
      isKeyed: true,
      mayStartEmpty: false,
      values: undefined,
    };
    // An array can be part of a cycle here, so it exists before its items.
    const steps = { ...arraySteps, late: "all" as const };
    this.items = {
      kind: "list",
      collection: "array",
      inner: any,
      asIs: ANY_SCALAR,
      items: COLLECTIONS.array.items,
      steps,
    };
    this.pairs = {
      ...this.items,
      collection: "map",
      inner: { kind: "tuple", items: [any, any] },
      asIs: 0,
      steps: arraySteps,
    };
  }

  /** The plan of a member's explicit schema, without its identity, which `shared` gives. */
  explicit({ schema }: Member): Plan | undefined {
    const plan = schema && unwrapLazy(this.planner.plan(schema));
    return plan?.kind === "shared" ? plan.inner : plan;
  }
}
