import { knownToAllCopies } from "../errors/copies.js";
import { type Bag, isObject, isPlain, setOwn } from "./value.js";

/** In parsed JSON, a number that JavaScript would write back with other digits. */
export class LongNumber {
  static {
    knownToAllCopies(LongNumber, "LongNumber");
  }

  constructor(
    readonly digits: string,
    /** Written by `t.int64`, which also reads it from a string. */
    readonly isTyped = false,
  ) {}

  get rounded(): number {
    return Number(this.digits);
  }

  /** False where only the spelling would change, as from 21 zeros to `1e+21`. */
  get losesDigits(): boolean {
    const significant = (text: string): string => text.replace(/e.*|\D/gi, "").replace(/0+$/, "");
    return significant(this.digits) !== significant(this.rounded.toExponential());
  }

  /** Messages quote the file's digits. */
  toString(): string {
    return this.digits;
  }
}

/** A number as the text spells it. */
export function numberFrom(source: string): number | LongNumber {
  const value = Number(source);
  if (!(Math.abs(value) > Number.MAX_SAFE_INTEGER) || String(value) === source) return value;
  // A short spelling such as 6.02e23 claims no exactness.
  return !Number.isFinite(value) || /^-?\d{16}/.test(source) ? new LongNumber(source) : value;
}

/** A deep copy in which `replace` decides on each long number. */
export function mapLongNumbers(
  json: unknown,
  replace: (long: LongNumber) => unknown,
  originals?: Map<object, Bag>,
): unknown {
  if (json instanceof LongNumber) return replace(json);
  if (!Array.isArray(json) && !isPlain(json)) return json;
  const copy = (Array.isArray(json) ? [] : {}) as Bag;
  originals?.set(copy, json as Bag);
  for (const [key, part] of Object.entries(json)) setOwn(copy, key, mapLongNumbers(part, replace, originals));
  return copy;
}

/** JSON on loan to the user's code, which sees ordinary numbers. */
export class RoundedJson {
  readonly json: unknown;
  readonly #original: unknown;
  readonly #originals = new Map<object, Bag>();
  readonly #byValue = new Map<unknown, LongNumber[]>();

  constructor(original: unknown) {
    this.#original = original;
    const round = (long: LongNumber): number => {
      const others = this.#byValue.get(long.rounded) ?? [];
      if (!others.some(({ digits }) => digits === long.digits)) others.push(long);
      this.#byValue.set(long.rounded, others);
      return long.rounded;
    };
    this.json = mapLongNumbers(original, round, this.#originals);
    // A number that has its exact digits may be the very one that a long number rounds to.
    for (const container of this.#originals.values()) {
      for (const part of Object.values(container))
        if (this.#byValue.has(part)) round(new LongNumber(String(part)));
    }
  }

  get isExact(): boolean {
    return this.#byValue.size === 0;
  }

  /**
   * A copy of `edited` with the digits put back. A number that was moved is known by its value, and
   * `inDoubt` hears of one that several long numbers round to.
   */
  restore(edited: unknown, inDoubt: (long: LongNumber) => void, before = this.#original): unknown {
    if (!Array.isArray(edited) && !isPlain(edited)) {
      if (before === edited || (before instanceof LongNumber && before.rounded === edited)) return before;
      const [long, other] = this.#byValue.get(edited) ?? [];
      if (other) inDoubt(long);
      return long && !other ? long : edited;
    }
    const original = this.#originals.get(edited) ?? before;
    const copy = (Array.isArray(edited) ? [] : {}) as Bag;
    for (const [key, part] of Object.entries(edited)) {
      setOwn(copy, key, this.restore(part, inDoubt, (isObject(original) && original[key]) ?? null));
    }
    return copy;
  }
}
