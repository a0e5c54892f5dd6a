import { call, Fault } from "../../errors/fault.js";
import {
  type Def,
  type FieldStyle,
  type Objection,
  peel,
  type ScalarKind,
  type StructDef,
  type ValuesLayout,
  type Variants,
} from "../../schema/def.js";
import { whenComplete } from "../graph/pending.js";
import { date } from "../leaves/date.js";
import { constantLeaf, enumLeaf } from "../leaves/enum.js";
import { bigint, int64 } from "../leaves/integers.js";
import type { Leaf } from "../leaves/leaf.js";
import { boolean, int, number, string } from "../leaves/scalars.js";
import { typedArrayLeaf } from "../leaves/typed-array.js";
import { asIsKinds } from "./as-is.js";
import { COLLECTIONS } from "./collections.js";
import type { Plan, RefinePlan, StructPlan } from "./plan.js";
import { type FieldPlanner, planStruct } from "./plan-struct.js";

export type Converters = Partial<Record<ScalarKind, Def>>;

const SCALARS: Record<ScalarKind, Leaf> = { string, boolean, int, number, bigint, int64, date };

/** The kinds that `shared: "all"` gives identity. */
const SHAREABLE: readonly string[] = [
  "array",
  "grid",
  "set",
  "linkedList",
  "map",
  "record",
  "tuple",
  "struct",
  "variants",
  "json",
  "date",
  "typedArray",
];

/** Turns descriptions into plans under one mapper's settings, once each. */
export class Planner implements FieldPlanner {
  readonly #plans = new WeakMap<Def, Plan>();
  readonly #members = new WeakMap<StructDef, StructPlan>();
  readonly #converters: Converters | undefined;
  /** Plans what a converter writes, which must not be converted again. */
  readonly #unconverted: Planner;

  constructor(
    readonly style: FieldStyle,
    readonly sharesAll: boolean,
    converters?: Converters,
  ) {
    this.#converters = converters;
    this.#unconverted = converters ? new Planner(style, false) : this;
  }

  plan(def: Def): Plan {
    let plan = this.#plans.get(def);
    if (!plan) {
      plan = this.sharesAll && SHAREABLE.includes(def.kind) ? this.#share(def) : this.#create(def);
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
      case "constant":
        return { kind: "leaf", def, leaf: constantLeaf(def.byName) };
      case "custom":
        return def.plan(this as never) as Plan;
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
      case "map": {
        // A map's pairs are made for the save, so nothing can share them.
        const inner = def.kind === "map" ? this.#create(def.inner) : this.plan(def.inner);
        return {
          kind: "list",
          collection: def.kind,
          inner,
          asIs: asIsKinds(inner),
          ...COLLECTIONS[def.kind],
        };
      }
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
        return { kind: "variants", variants, only, member, known: new Map(), revision: variants.revision };
      }
      case "convert":
        return {
          kind: "convert",
          // What a converter gives is made for the save, and may be one array that it fills again and again.
          inner:
            this.sharesAll && SHAREABLE.includes(def.inner.kind)
              ? this.#create(def.inner)
              : this.plan(def.inner),
          encode: (value, { context }) =>
            call("the converter's encode", () => convert(def.encode, value, context)),
          steps: {
            runsUserCode: true,
            make: ([wire], { settings }) =>
              call("the converter's decode", () => convert(def.decode, wire, settings.context)),
          },
        };
      case "refine":
        return planRefine(this.plan(def.inner), def.object);
      case "shared":
        return this.#share(def.inner, def.values);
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
      encode(value, settings) {
        leaf.encode(value, settings);
        return value;
      },
      steps: {
        make([value], { settings }) {
          leaf.encode(value, settings);
          return value;
        },
      },
    };
  }

  /** Identity belongs to the object itself, so it moves inside modifiers and unions. */
  #share(def: Def, values?: ValuesLayout): Plan {
    const shared = (inner: Def): Def => ({ kind: "shared", inner, values });
    if (def.kind === "lazy") return this.plan({ kind: "lazy", resolve: () => shared(def.resolve()) });
    if (def.kind === "union") return this.plan({ kind: "union", items: def.items.map(shared) });
    if (def.kind === "shared") return values ? this.#share(def.inner, values) : this.plan(def);
    const [modifier] = peel(def, false).modifiers;
    if (modifier) return this.plan({ ...modifier, inner: shared(modifier.inner) });
    if (!SHAREABLE.includes(def.kind) && def.kind !== "convert") return this.plan(def);

    const inner = this.sharesAll ? this.#create(def) : this.plan(def);
    const struct = def.kind === "struct" ? def.struct : undefined;
    const isClass = Boolean(def.kind === "variants" ? def.variants.base : struct?.ctor);
    const isObject =
      def.kind === "variants" ? def.variants.layout !== "array" : struct !== undefined && !struct.methods;
    const mayStartEmpty = !isClass && (isObject || ["list", "tuple", "record"].includes(inner.kind));
    return { kind: "shared", def, inner, isClass, isKeyed: isObject && !values, mayStartEmpty, values };
  }
}

/** In `Array.from` or `(text, radix = 16) => …`, the second parameter is not meant for a context. */
function convert(
  converter: (value: unknown, context?: unknown) => unknown,
  value: unknown,
  context: unknown,
): unknown {
  return context === undefined || converter.length === 1 ? converter(value) : converter(value, context);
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
      make([value], load, inCycle) {
        whenComplete(load, inCycle, () => check(value));
        return value;
      },
    },
  };
}
