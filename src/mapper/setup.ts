import type { Rules } from "../engine/leaves/leaf.js";
import type { Plan } from "../engine/plan/plan.js";
import { Planner } from "../engine/plan/planner.js";
import { copier } from "../engine/reference/engine.js";
import { quote, TagwireError } from "../errors/error.js";
import { suggest } from "../errors/suggest.js";
import { type ResolvedLimits, resolveLimits } from "../json/limits.js";
import { defOf } from "../schema/def.js";
import { mergeStyle } from "../schema/struct.js";
import type { EngineOptions, MapperOptions, ReadOptions } from "./options.js";

const CONVERTIBLE = ["string", "boolean", "int", "number", "bigint", "date"];

/** One mapper's settings, and the plans made under them. */
export class Setup {
  readonly #options: MapperOptions;
  readonly #planner: Planner;
  readonly #rules: Rules;

  constructor(options: MapperOptions) {
    const converters = Object.entries(options.converters ?? {}).flatMap(([kind, schema]) => {
      if (!CONVERTIBLE.includes(kind)) {
        throw new TagwireError(
          "invalid_definition",
          `no converter can replace ${quote(kind)}${suggest(kind, CONVERTIBLE)}`,
        );
      }
      return schema ? [[kind, defOf(schema, `the converter for ${kind}`)]] : [];
    });
    this.#options = { ...options, limits: { ...options.limits } };
    this.#planner = new Planner(
      mergeStyle(undefined, options),
      copier,
      converters.length > 0 ? Object.fromEntries(converters) : undefined,
    );
    this.#rules = {
      limits: resolveLimits(options.limits),
      lenient: options.lenient ?? false,
      context: undefined,
    };
  }

  plan(schema: unknown): Plan {
    return this.#planner.plan(defOf(schema));
  }

  limits(options: EngineOptions | undefined): ResolvedLimits {
    return options?.limits ? resolveLimits(this.#options.limits, options.limits) : this.#rules.limits;
  }

  rules(options: ReadOptions | undefined): Rules {
    if (!options) return this.#rules;
    return {
      limits: this.limits(options),
      lenient: options.lenient ?? this.#rules.lenient,
      context: options.context,
    };
  }

  compiles(options: EngineOptions | undefined): boolean {
    return options?.compile ?? this.#options.compile ?? true;
  }
}
