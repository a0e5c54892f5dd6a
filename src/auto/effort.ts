// A few built-ins take far more time or memory than their text suggests. One budget covers them all.
import { fail, limitReason } from "../errors/fault.js";
import type { ResolvedLimits } from "../json/limits.js";
import type { Content } from "./contents.js";

interface Spent {
  units: number;
  /** The runtime compiles a pattern once, however many objects have it. */
  readonly patterns: Set<string>;
}

const spentBy = new WeakMap<object, Spent>();

/**
 * Counts what making this content costs, and refuses it past `limits.effort`. A unit is about 3 µs or 200 bytes
 * in V8. `call` stands for the save or load, and `held` is the content as it is written.
 */
export function spend(
  call: object,
  { effort }: ResolvedLimits,
  { key, holds }: Content,
  held: unknown,
): void {
  const text = typeof held === "string" ? held : "";
  const units = holds
    ? collisions(held as unknown[], key)
    : key === "$url"
      ? hostCost(text)
      : key === "$regexp"
        ? patternCost(text)
        : 0;
  if (units === 0) return;
  const spent = spentBy.get(call) ?? { units: 0, patterns: new Set() };
  spentBy.set(call, spent);
  if (key === "$regexp" && spent.patterns.size === spent.patterns.add(text.replace(/ \d+$/, "")).size) return;
  spent.units += units;
  if (spent.units > effort)
    fail("limit_exceeded", limitReason(`the work to make this ${key}`, "effort", effort));
}

/** `\p{L}` stands for hundreds of ranges, and `\p{RGI_Emoji}` for thousands of strings. */
function patternCost(text: string): number {
  const flags = text.slice(text.lastIndexOf("/"));
  const count = (what: RegExp): number => (/[uv]/.test(flags) ? text.split(what).length - 1 : 0);
  // With the `v` flag, ignoring case closes each class over all of Unicode.
  const perCharacter = flags.includes("v") ? 10 : 1;
  return text.length * perCharacter + count(/\\p/i) * 50 + count(/\\p\{(?:RGI|Basic)_/) * 5000;
}

/** Punycode is quadratic in the length of a host's name. */
function hostCost(url: string): number {
  if (url.length < 256) return 0;
  const [, authority = ""] =
    /^[\0- ]*(?:https?|wss?|ftp|file):[/\\]*([^/\\?#]*)/i.exec(url.replace(/[\t\n\r]/g, "")) ?? [];
  const length = authority.length - authority.lastIndexOf("@") - 1;
  return length < 256 ? 0 : length ** 2 / 500;
}

/** V8 hashes a bigint by its lowest 64 bits, so keys that agree in those are each compared with all the others. */
function collisions(items: readonly unknown[], kind: string): number {
  if (kind !== "$map" && kind !== "$set") return 0;
  let counts: Map<string, number> | undefined;
  let comparisons = 0;
  for (let at = 0; at < items.length; at++) {
    const key = kind === "$map" ? (items[at] as unknown[])[0] : items[at];
    if (typeof key !== "bigint") continue;
    const low = String(BigInt.asUintN(64, key));
    counts ??= new Map();
    const earlier = counts.get(low) ?? 0;
    counts.set(low, earlier + 1);
    comparisons += earlier;
  }
  return comparisons / 100;
}
