import { call, Fault } from "../../errors/fault.js";
import {
  type Def,
  ENGINE,
  type FieldStyle,
  type Objection,
  peel,
  refuseCopy,
  type ScalarKind,
} from "../../schema/def.js";
import { whenComplete } from "../graph/pending.js";
import type { Plan, RefinePlan, SharedPlan } from "./plan.js";
import { Slot } from "./slot.js";

export type Converters = Partial<Record<ScalarKind, Def>>;

interface Kinds {
  plan(def: Def): Plan;
}

/** See plan-kinds.ts, compatible.ts and members.ts. */
interface SchemaPlanning {
  kindsFor(planner: Planner): Kinds;
  mayReferTo(wanted: Plan, origin: SharedPlan, value: unknown): boolean;
  checkReference(plan: SharedPlan, origin: SharedPlan, value: unknown): void;
  expectedBy(wanted: Plan): string;
  sharedStructFor(plan: SharedPlan, value: unknown): unknown;
}

export const schemaPlanning: Slot<SchemaPlanning> = new Slot("planning");

/** Turns descriptions into plans under one mapper's settings, once each. It knows the modifiers, which any schema has. */
export class Planner {
  readonly engine: number = ENGINE;
  readonly #plans = new WeakMap<Def, Plan>();
  #kinds: Kinds | undefined;

  constructor(
    readonly style: FieldStyle,
    readonly sharesAll: boolean,
    readonly converters?: Converters,
  ) {}

  plan(def: Def): Plan {
    let plan = this.#plans.get(def);
    if (!plan) {
      plan = this.#create(def);
      this.#plans.set(def, plan);
    }
    return plan;
  }

  #create(def: Def): Plan {
    switch (def.kind) {
      case "custom":
        return def.engine === ENGINE ? (def.plan(this as never) as Plan) : refuseCopy();
      case "nullable":
        return { kind: "nullable", inner: this.plan(def.inner), empty: null };
      case "optional":
        // Outside a field undefined is written as null, unless null is taken.
        if (peel(def, false).modifiers.some(({ kind }) => kind === "nullable")) return this.plan(def.inner);
        return { kind: "nullable", inner: this.plan(def.inner), empty: undefined };
      case "default":
      case "key":
      case "aliases":
        return this.plan(def.inner);
      case "refine":
        return planRefine(this.plan(def.inner), def.object);
      default:
        this.#kinds ??= schemaPlanning.code.kindsFor(this);
        return this.#kinds.plan(def);
    }
  }
}

function planRefine(inner: Plan, object: (value: unknown) => Objection | undefined): RefinePlan {
  const check = (value: unknown): void => {
    const objection = call("the refinement", object, value);
    if (!objection) return;
    const fault = new Fault("invalid_value", objection.message);
    fault.trail.push(...[...(objection.path ?? [])].reverse());
    throw fault;
  };
  return {
    kind: "refine",
    inner,
    check,
    steps: {
      passesOn: true,
      make([value], load, inCycle) {
        whenComplete(load, inCycle, () => check(value));
        return value;
      },
    },
  };
}
