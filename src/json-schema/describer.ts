import type { Settings } from "../engine/leaves/leaf.js";
import { type ListPlan, type Plan, type SharedPlan, unwrapLazy } from "../engine/plan/plan.js";
import { className } from "../errors/describe.js";
import type { JsonObject } from "../json/value.js";
import type { ValuesLayout } from "../schema/def.js";
import { EDITOR_HINT, ID, REF, TYPE, VALUE, VALUES } from "../schema/wire.js";
import { Definitions } from "./definitions.js";
import { among, anyOf, having, object, type Property, when } from "./keywords.js";
import { describeKeys, describeLeaf } from "./leaves.js";
import { type Context, describeStruct, type Extras, extraProperties } from "./struct.js";
import { describeVariants } from "./variants.js";

/** Walks a plan and gives the JSON Schema of what the engines write for it. */
export class Describer implements Context {
  readonly definitions: Definitions = new Definitions();
  /** What a `$ref` can lead to, and so what can stand in `$objects`. */
  readonly shared: Set<SharedPlan> = new Set();
  allowsForeign = false;

  constructor(readonly settings: Settings) {}

  describe(given: Plan, extras: Extras = []): JsonObject {
    const plan = unwrapLazy(given);
    if (plan.kind === "leaf" || plan.kind === "json") return this.#body(plan, extras);
    if (plan.kind === "shared") return this.#useShared(plan, extras);
    // Only these can be recursive, or large enough to be worth a definition.
    return given.kind === "lazy" || plan.kind === "struct" || plan.kind === "variants"
      ? this.definitions.use(plan, extras.join(), undefined, () => this.#body(plan, extras))
      : this.#body(plan, extras);
  }

  #body(plan: Plan, extras: Extras): JsonObject {
    switch (plan.kind) {
      case "leaf":
        return describeLeaf(plan);
      case "json":
        return {};
      case "custom":
        this.allowsForeign = true;
        return {};
      case "nullable":
        return anyOf([this.describe(plan.inner, extras), { type: "null" }]);
      case "list":
        return {
          type: "array",
          items: this.describe(plan.inner),
          ...(isUnique(plan) && { uniqueItems: true }),
        };
      case "tuple": {
        const { length } = plan.items;
        const prefixItems = plan.items.map((item) => this.describe(item));
        return { type: "array", ...(length > 0 && { prefixItems }), minItems: length, maxItems: length };
      }
      case "record": {
        // In a record `$schema` is data like any other key.
        const id = extraProperties(extras.filter((key) => key === ID));
        return { ...object(id, [], true), additionalProperties: this.describe(plan.inner) };
      }
      case "struct":
        return describeStruct(this, plan, extras);
      case "variants":
        return describeVariants(this, plan, extras);
      case "union":
        return { anyOf: plan.options.map((option) => this.describe(option, extras)) };
      case "convert":
        return Object.assign(this.describe(plan.inner, extras), plan.keys && describeKeys(plan.keys, extras));
      case "refine":
        return this.describe(plan.inner, extras);
      case "shared":
      case "lazy":
        return this.describe(plan, extras);
    }
  }

  #useShared(plan: SharedPlan, given: Extras): JsonObject {
    const { definitions } = this;
    const extras: Extras = [ID, ...given.filter((key) => key !== ID)];
    // Nothing refers to an object that can only be the root.
    if (!extras.includes(EDITOR_HINT)) this.shared.add(plan);
    return definitions.use(plan, extras.join(), nameOf(plan), () => {
      const reference = definitions.use(this, REF, "reference", () =>
        object([[REF, { type: "string" }]], [REF], false),
      );
      const { inner, values } = plan;
      const content = values
        ? this.#values(inner, values, extras)
        : plan.isKeyed
          ? this.#body(inner, extras)
          : this.#unkeyed(inner, extras);
      return when(having(REF), reference, content);
    });
  }

  #values(plan: Plan, { type }: ValuesLayout, extras: Extras): JsonObject {
    // The loader takes null for a type that is left out.
    const named: Property[] = type === undefined ? [] : [[TYPE, among([type, null])]];
    const wrapper = object(
      [...extraProperties(extras), ...named, [VALUES, this.describe(plan)]],
      [VALUES],
      false,
    );
    return when({ type: "object" }, wrapper, this.describe(plan));
  }

  /** JSON of any kind with identity: an object takes the `$id` among its keys, or is wrapped like the rest. */
  #unkeyed(plan: Plan, extras: Extras): JsonObject {
    const id = extraProperties([ID]);
    return {
      allOf: [
        when({ type: "object" }, object(id, [], true)),
        when(
          having(VALUE),
          object([...id, [VALUE, this.describe(plan)]], [], false),
          this.describe(plan, extras),
        ),
      ],
    };
  }
}

function nameOf({ inner }: SharedPlan): string | undefined {
  const ctor =
    inner.kind === "variants"
      ? (inner.only ?? inner.variants.base)
      : inner.kind === "struct" && inner.def.ctor;
  return ctor ? className(ctor) : undefined;
}

/** Two members of a Set that are objects may well have equal JSON. */
function isUnique({ collection, inner }: ListPlan): boolean {
  return collection === "set" && inner.kind === "leaf" && !["date", "typedArray"].includes(inner.def.kind);
}
