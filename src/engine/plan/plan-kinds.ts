import { call } from "../../errors/fault.js";
import {
  type Def,
  peel,
  type ScalarKind,
  type StructDef,
  type ValuesLayout,
  type Variants,
} from "../../schema/def.js";
import { CONTAINERS } from "../leaves/containers.js";
import { date } from "../leaves/date.js";
import { constantLeaf, enumLeaf } from "../leaves/enum.js";
import { bigint, int64 } from "../leaves/integers.js";
import type { Leaf } from "../leaves/leaf.js";
import { boolean, int, number, string } from "../leaves/scalars.js";
import { typedArrayLeaf } from "../leaves/typed-array.js";
import { asIsKinds } from "./as-is.js";
import { COLLECTIONS } from "./collections.js";
import { planObjectMap } from "./object-map.js";
import type { Plan, StructPlan } from "./plan.js";
import { planStruct } from "./plan-struct.js";
import { Planner } from "./planner.js";

const SCALARS: Record<ScalarKind, Leaf> = { string, boolean, int, number, bigint, int64, date };

/** The kinds that `shared: "all"` gives identity. */
const SHAREABLE: readonly string[] = [
  ...Object.keys(CONTAINERS),
  "grid",
  "record",
  "tuple",
  "struct",
  "variants",
  "json",
];

/** Plans the kinds of schema that `t` and `registry` make, for one `Planner`. */
export class KindPlanner {
  readonly #members = new WeakMap<StructDef, StructPlan>();
  /** Plans what a converter writes, which must not be converted again. */
  readonly #unconverted: Planner;

  constructor(private readonly planner: Planner) {
    this.#unconverted = planner.converters ? new Planner(planner.style, false) : planner;
  }

  plan(def: Def): Plan {
    return this.planner.sharesAll && SHAREABLE.includes(def.kind) ? this.#share(def) : this.#create(def);
  }

  #create(def: Def): Plan {
    switch (def.kind) {
      case "json":
        return { kind: "json" };
      case "enum":
        return { kind: "leaf", def, leaf: enumLeaf(def.values, def.wires) };
      case "constant":
        return { kind: "leaf", def, leaf: constantLeaf(def.byName) };
      case "typedArray":
        return { kind: "leaf", def, leaf: typedArrayLeaf(def.ctor) };
      case "array":
      case "grid":
      case "set":
      case "linkedList":
      case "map": {
        if (def.layout && def.inner.kind === "tuple") {
          const [key, value] = def.inner.items;
          // A mapper's converters are for values, and leave keys alone, as they do in a record.
          return planObjectMap(key, this.#unconverted.plan(key), this.planner.plan(value));
        }
        // A map's pairs are made for the save, so nothing can share them.
        const inner = def.kind === "map" ? this.#create(def.inner) : this.planner.plan(def.inner);
        return {
          kind: "list",
          collection: def.kind,
          inner,
          asIs: asIsKinds(inner),
          isRow: def.isRow,
          ifObject:
            def.kind === "map"
              ? '; for a map in this form, give t.map the option layout: "object"'
              : undefined,
          ...COLLECTIONS[def.kind],
        };
      }
      case "record":
        return { kind: "record", inner: this.planner.plan(def.inner) };
      case "tuple":
        return { kind: "tuple", items: def.items.map((item) => this.planner.plan(item)) };
      case "union":
        return { kind: "union", options: def.items.map((item) => this.planner.plan(item)) };
      case "struct":
        return planStruct(this.planner, def.struct);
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
            this.planner.sharesAll && SHAREABLE.includes(def.inner.kind)
              ? this.#create(def.inner)
              : this.planner.plan(def.inner),
          encode: (value, { context }) =>
            call("the converter's encode", () => convert(def.encode, value, context)),
          steps: {
            runsUserCode: true,
            make: ([wire], { settings }) =>
              call("the converter's decode", () => convert(def.decode, wire, settings.context)),
          },
        };
      case "shared":
        return this.#share(def.inner, def.values);
      case "lazy": {
        let target: Plan | undefined;
        return {
          kind: "lazy",
          resolve: () => (target ??= peel(def, true) && this.planner.plan(def.resolve())),
        };
      }
      default:
        return this.#scalar(def, def.kind as ScalarKind);
    }
  }

  #member(struct: StructDef, variants: Variants): StructPlan {
    const plan = planStruct(this.planner, struct, variants);
    this.#members.set(struct, plan);
    return plan;
  }

  #scalar(def: Def, kind: ScalarKind): Plan {
    const leaf = SCALARS[kind];
    const converter = this.planner.converters?.[kind];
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
        passesOn: true,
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
    if (def.kind === "lazy") return this.planner.plan({ kind: "lazy", resolve: () => shared(def.resolve()) });
    if (def.kind === "union") return this.planner.plan({ kind: "union", items: def.items.map(shared) });
    if (def.kind === "shared") return values ? this.#share(def.inner, values) : this.planner.plan(def);
    const [modifier] = peel(def, false).modifiers;
    if (modifier) return this.planner.plan({ ...modifier, inner: shared(modifier.inner) });
    if (!SHAREABLE.includes(def.kind) && def.kind !== "convert") return this.planner.plan(def);

    const inner = this.planner.sharesAll ? this.#create(def) : this.planner.plan(def);
    const struct = def.kind === "struct" ? def.struct : undefined;
    const isClass = Boolean(def.kind === "variants" ? def.variants.base : struct?.ctor);
    const isObject =
      def.kind === "variants" ? def.variants.layout !== "array" : struct !== undefined && !struct.methods;
    const mayStartEmpty =
      !isClass && (isObject || def.kind === "map" || ["list", "tuple", "record"].includes(inner.kind));
    return { kind: "shared", def, inner, isClass, isKeyed: isObject && !values, mayStartEmpty, values };
  }
}

/** Built-ins that would take a context for a radix, a reviver or a replacer. */
const WITHOUT_CONTEXT: readonly unknown[] = [Number.parseInt, JSON.parse, JSON.stringify];

/** In `Array.from` or `(text, radix = 16) => …`, the second parameter is not meant for a context. */
function convert(
  converter: (value: unknown, context?: unknown) => unknown,
  value: unknown,
  context: unknown,
): unknown {
  const takesContext =
    context !== undefined && converter.length !== 1 && !WITHOUT_CONTEXT.includes(converter);
  return takesContext ? converter(value, context) : converter(value);
}
