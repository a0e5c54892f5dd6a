import { quote, TagwireError } from "../errors/error.js";

/** Bounds on a document. Saving refuses what loading with the same limits would. */
export interface Limits {
  /** Size of a document or file. Default 500,000,000. */
  readonly bytes?: number;
  /** Size of a gzipped file once unpacked. Default: the same as `bytes`. */
  readonly decompressedBytes?: number;
  /** Nesting of arrays and objects. Default 256. */
  readonly depth?: number;
  /** Digits of a `t.bigint`. Default 10,000. */
  readonly bigintDigits?: number;
  /** Under `auto`, the work for regular expressions and other values that cost more than their text. Default 500,000. */
  readonly effort?: number;
}

export type ResolvedLimits = Required<Limits>;

/** Later layers win: a mapper's limits, then a call's. */
export function resolveLimits(...layers: (Limits | undefined)[]): ResolvedLimits {
  const given: Record<string, number | undefined> = {};
  for (const [name, value] of layers.flatMap((layer) => Object.entries(layer ?? {}))) {
    if (value === undefined) continue;
    if (!(value >= 0)) {
      throw new TagwireError("invalid_argument", `limits.${name} must be 0 or more, got ${quote(value)}`);
    }
    given[name] = value;
  }
  // V8 strings end at about 537 million characters.
  const { bytes = 500_000_000, decompressedBytes = bytes, depth = 256, bigintDigits = 10_000 } = given;
  return { bytes, decompressedBytes, bigintDigits, depth, effort: given.effort ?? 500_000 };
}
