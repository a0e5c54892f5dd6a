import { call, Fault } from "../../errors/fault.js";
import {
  type Def,
  type FieldStyle,
  type Objection,
  peel,
  type ScalarKind,
  type StructDef,
  type Variants,
} from "../../schema/def.js";
import { date } from "../leaves/date.js";
import { enumLeaf } from "../leaves/enum.js";
import type { Leaf } from "../leaves/leaf.js";
import { bigint, boolean, int, number, string } from "../leaves/scalars.js";
import { typedArrayLeaf } from "../leaves/typed-array.js";
import { COLLECTIONS } from "./collections.js";
import type { Copier } from "./defaults.js";
import type { Plan, RefinePlan, StructPlan } from "./plan.js";
import { type FieldPlanner, planStruct } from "./plan-struct.js";

export type Converters = Partial<Record<ScalarKind, Def>>;

const SCALARS: Record<ScalarKind, Leaf> = { string, boolean, int, number, bigint, date };

/** Turns descriptions into plans under one mapper's settings, once each. */
export class Planner implements FieldPlanner {
  readonly #plans = new WeakMap<Def, Plan>();
  readonly #members = new WeakMap<StructDef, StructPlan>();
  readonly #converters: Converters | undefined;
  /** Plans what a converter writes, which must not be converted again. */
  readonly #unconverted: Planner;

  constructor(
    readonly style: FieldStyle,
    readonly copier: Copier,
    converters?: Converters,
  ) {
    this.#converters = converters;
    this.#unconverted = converters ? new Planner(style, copier) : this;
  }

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
      case "json":
        return { kind: "json" };
      case "enum":
        return { kind: "leaf", def, leaf: enumLeaf(def.values, def.wires) };
      case "typedArray":
        return { kind: "leaf", def, leaf: typedArrayLeaf(def.ctor) };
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
      case "array":
      case "grid":
      case "set":
      case "linkedList":
      case "map":
        return { kind: "list", collection: def.kind, inner: this.plan(def.inner), ...COLLECTIONS[def.kind] };
      case "record":
        return { kind: "record", inner: this.plan(def.inner) };
      case "tuple":
        return { kind: "tuple", items: def.items.map((item) => this.plan(item)) };
      case "union":
        return { kind: "union", options: def.items.map((item) => this.plan(item)) };
      case "struct":
        return planStruct(this, def.struct);
      case "variants": {
        const { variants, only } = def;
        const member = (struct: StructDef): StructPlan =>
          this.#members.get(struct) ?? this.#member(struct, variants);
        return { kind: "variants", variants, only, member };
      }
      case "convert":
        return {
          kind: "convert",
          inner: this.plan(def.inner),
          encode: (value) => call("the converter's encode", def.encode, value),
          recipe: { runsUserCode: true, make: ([wire]) => call("the converter's decode", def.decode, wire) },
        };
      case "refine":
        return planRefine(this.plan(def.inner), def.object);
      case "shared":
        return this.#share(def.inner);
      case "lazy": {
        let target: Plan | undefined;
        return { kind: "lazy", resolve: () => (target ??= peel(def, true) && this.plan(def.resolve())) };
      }
      default:
        return this.#scalar(def, def.kind);
    }
  }

  #member(struct: StructDef, variants: Variants): StructPlan {
    const plan = planStruct(this, struct, variants);
    this.#members.set(struct, plan);
    return plan;
  }

  #scalar(def: Def, kind: ScalarKind): Plan {
    const leaf = SCALARS[kind];
    const converter = this.#converters?.[kind];
    if (!converter) return { kind: "leaf", def, leaf };
    // The kind's own rule still decides which values fit, before the converter sees one.
    return {
      kind: "convert",
      inner: this.#unconverted.plan(converter),
      encode(value, rules) {
        leaf.encode(value, rules);
        return value;
      },
      recipe: {
        make([value], { rules }) {
          leaf.encode(value, rules);
          return value;
        },
      },
    };
  }

  /** Identity belongs to the object itself, so it moves inside modifiers and unions. */
  #share(def: Def): Plan {
    const shared = (inner: Def): Def => ({ kind: "shared", inner });
    if (def.kind === "lazy") return this.plan({ kind: "lazy", resolve: () => shared(def.resolve()) });
    if (def.kind === "union") return this.plan({ kind: "union", items: def.items.map(shared) });
    if (def.kind === "shared") return this.plan(def);
    const [modifier] = peel(def, false).modifiers;
    if (modifier) return this.plan({ ...modifier, inner: shared(modifier.inner) });

    const inner = this.plan(def);
    if (def.kind === "enum" || (def.kind in SCALARS && def.kind !== "date")) return inner;
    const struct = def.kind === "struct" ? def.struct : undefined;
    const isClass = Boolean(def.kind === "variants" ? def.variants.base : struct?.ctor);
    const isKeyed = def.kind === "variants" || (struct !== undefined && !struct.methods);
    const mayStartEmpty = !isClass && (isKeyed || ["list", "tuple", "record"].includes(inner.kind));
    return { kind: "shared", def, inner, isClass, isKeyed, mayStartEmpty };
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
    recipe: {
      make([value], site, pending) {
        if (!pending) check(value);
        // Inside a cycle the value may still lack parts.
        else site.checks.push([pending, () => check(value)]);
        return value;
      },
    },
  };
}
