import type { OnLoss } from "../../errors/losses.js";
import type { ResolvedLimits } from "../../json/limits.js";

/** The settings of one call. */
export interface Settings {
  readonly limits: ResolvedLimits;
  readonly context: unknown;
  readonly onLoss: OnLoss;
  readonly lenient: boolean;
  /** Only the spelling that saving writes fits. A union asks this first, so that a value keeps its option. */
  readonly strict: boolean;
  /** The JSON is text, where a number can have any digits. Otherwise it is plain values. */
  readonly isText: boolean;
}

/** The rules of a value without parts. Both directions throw a `Fault` on a misfit. */
export interface Leaf {
  /** What it wants, for messages: "an integer". */
  readonly expected: string;
  /** A quick test that lets a union pass over an option without the cost of a throw. */
  mayFit(valueOrJson: unknown): boolean;
  /** Gives a JSON scalar or a `LongNumber`. */
  encode(value: unknown, settings: Settings): unknown;
  /** Where the JSON is base64: checks the value and gives the bytes for that, which may be its own. */
  toBytes?(value: unknown): Uint8Array;
  decode(json: unknown, settings: Settings): unknown;
}
