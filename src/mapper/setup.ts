import type { Settings } from "../engine/leaves/leaf.js";
import type { Plan } from "../engine/plan/plan.js";
import { Planner } from "../engine/plan/planner.js";
import { describe } from "../errors/describe.js";
import { quote, TagwireError } from "../errors/error.js";
import { Losses, type OnLoss } from "../errors/losses.js";
import { nearest, suggest } from "../errors/suggest.js";
import { type ResolvedLimits, resolveLimits } from "../json/limits.js";
import { defOf, type Warning } from "../schema/def.js";
import { checkOption, mergeStyle, STYLE_OPTIONS, unknownOptions } from "../schema/options.js";
import type { EngineOptions, MapperOptions, ReadOptions } from "./options.js";

const ENGINE_OPTIONS = ["limits", "compile", "onLoss", "lenient"];
const MAPPER_OPTIONS = [...ENGINE_OPTIONS, ...STYLE_OPTIONS, "shared", "converters"];
const CALL_OPTIONS = [
  ...ENGINE_OPTIONS,
  "context",
  "file",
  "into",
  "merge",
  "indent",
  "colonPadding",
  "sortKeys",
  "layout",
];
const CONVERTIBLE = ["string", "boolean", "int", "number", "bigint", "date"];

/** One mapper's settings, and the plans made under them. */
export class Setup {
  readonly #options: MapperOptions;
  readonly #planner: Planner;
  readonly #settings: Settings;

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
    checkOption("shared", options.shared, ["all"]);
    this.#options = { ...options, limits: { ...options.limits } };
    this.#planner = new Planner(
      mergeStyle(undefined, options),
      options.shared === "all",
      converters.length > 0 ? Object.fromEntries(converters) : undefined,
    );
    this.#settings = {
      limits: resolveLimits(options.limits),
      context: undefined,
      onLoss: checkOnLoss(options.onLoss ?? "warn"),
      lenient: options.lenient ?? false,
      strict: false,
      isText: true,
    };
    report(unknownOptions("the mapper", options, MAPPER_OPTIONS), this, this.#settings.onLoss);
  }

  plan(schema: unknown): Plan {
    return this.#planner.plan(defOf(schema));
  }

  limits(options: EngineOptions | undefined): ResolvedLimits {
    return options?.limits ? resolveLimits(this.#options.limits, options.limits) : this.#settings.limits;
  }

  settings(options: ReadOptions | undefined): Settings {
    const own = this.#settings;
    if (!options) return own;
    const onLoss = checkOnLoss(options.onLoss ?? own.onLoss);
    // Files and stores pass their own options along, so only a near miss counts here.
    for (const name in options) {
      if (CALL_OPTIONS.includes(name) || nearest(name, CALL_OPTIONS) === undefined) continue;
      report(unknownOptions("the call", { [name]: true }, CALL_OPTIONS), this, onLoss);
    }
    const lenient = options.lenient ?? own.lenient;
    return {
      limits: this.limits(options),
      context: options.context,
      onLoss,
      lenient,
      strict: false,
      isText: true,
    };
  }

  /** Undefined leaves the choice to the size and the frequency of the work. */
  compiles(options: EngineOptions | undefined): boolean | undefined {
    return options?.compile ?? this.#options.compile;
  }
}

const LOSS_CHOICES: readonly unknown[] = ["warn", "error", "ignore"];

function checkOnLoss(onLoss: OnLoss): OnLoss {
  if (typeof onLoss === "function" || LOSS_CHOICES.includes(onLoss)) return onLoss;
  throw new TagwireError(
    "invalid_argument",
    `onLoss cannot be ${describe(onLoss)}${suggest(onLoss, LOSS_CHOICES, ", or a function")}`,
  );
}

function report(warnings: readonly Warning[], about: object, onLoss: OnLoss): void {
  if (warnings.length === 0) return;
  const losses = new Losses(onLoss);
  for (const { topic, reason } of warnings) losses.add({ about, topic, reason, path: () => [] });
  losses.report();
}
