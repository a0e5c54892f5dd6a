import { knownToAllCopies } from "../errors/copies.js";
import { type Bag, isObject, isPlain, setOwn } from "./value.js";

/** In parsed JSON, a number that JavaScript would write back with other digits. */
export class LongNumber {
  constructor(readonly digits: string) {}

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
knownToAllCopies(LongNumber, "LongNumber");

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
      // Two are enough to know that the value tells nothing.
      if (others.length < 2 && !others.some(({ digits }) => digits === long.digits)) others.push(long);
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
   * A copy of `edited` with the digits put back. A number is known by its place or, once moved, by its
   * value. `inDoubt` hears of one that is known by neither.
   */
  restore(edited: unknown, inDoubt: (long: LongNumber) => void, before = this.#original): unknown {
    if (!Array.isArray(edited) && !isPlain(edited)) {
      if (isSame(before, edited)) return before;
      const isText = typeof edited === "string";
      const [long, other] =
        this.#byValue.get(isText && String(Number(edited)) === edited ? Number(edited) : edited) ?? [];
      if (long && (other || isText)) inDoubt(long);
      return long && !other && !isText ? long : edited;
    }
    const original = (this.#originals.get(edited) ?? before) as Bag | undefined;
    const isArray = Array.isArray(edited);
    const copy = (isArray ? [] : {}) as Bag;
    for (const [key, part] of Object.entries(edited)) {
      const earlier = isObject(original) ? original[key] : undefined;
      const isInPlace = !isArray || (original?.length === edited.length && agrees(earlier, part));
      setOwn(copy, key, this.restore(part, inDoubt, (isInPlace ? earlier : null) ?? null));
    }
    return copy;
  }
}

function isSame(original: unknown, edited: unknown): boolean {
  return edited === (original instanceof LongNumber ? original.rounded : original);
}

/** Items may have changed places, so one is taken for the earlier one only if none of their scalars differs. */
function agrees(original: unknown, edited: unknown): boolean {
  if (!isPlain(original) || !isPlain(edited)) return true;
  return Object.entries(edited).every(
    ([key, part]) => isObject(part) || !(key in original) || isSame(original[key], part),
  );
}
