import type { ResolvedLimits } from "../../json/limits.js";
import type { Json } from "../../json/value.js";

/** The settings of one call. */
export interface Rules {
  readonly limits: ResolvedLimits;
  readonly lenient: boolean;
  readonly context: unknown;
}

/** The rules of a value without parts. Both directions throw a `Fault` on a misfit. */
export interface Leaf {
  /** What it wants, for messages: "an integer". */
  readonly expected: string;
  /** A quick test that lets a union pass over an option without the cost of a throw. */
  mayFit(valueOrJson: unknown): boolean;
  encode(value: unknown, rules: Rules): Json;
  decode(json: unknown, rules: Rules): unknown;
}
