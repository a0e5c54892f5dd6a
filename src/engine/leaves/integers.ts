import { quote } from "../../errors/error.js";
import { fail, limitReason, wrongType } from "../../errors/fault.js";
import { LongNumber } from "../../json/long-number.js";
import type { Leaf, Settings } from "./leaf.js";

function withinLimit(digits: string, { limits }: Settings): string {
  if (digits.length - Number(digits[0] === "-") <= limits.bigintDigits) return digits;
  return fail("limit_exceeded", limitReason("the count of digits", "bigintDigits", limits.bigintDigits));
}

function toDigits(value: unknown, settings: Settings): string {
  return typeof value === "bigint" ? withinLimit(String(value), settings) : wrongType(bigint.expected, value);
}

function fromDigits(json: unknown, settings: Settings): bigint {
  if (typeof json === "number" && Math.abs(json) > Number.MAX_SAFE_INTEGER && !settings.isText) {
    fail(
      "invalid_value",
      "the number is past 2^53, so JSON.parse may have rounded it; pass the text to parse",
    );
  }
  const digits = settings.lenient ? String(json).trim() : String(json);
  if (!/^-?\d+$/.test(digits))
    fail("invalid_value", `${quote(json)} is not a bigint; use decimal digits only`);
  return BigInt(withinLimit(digits, settings));
}

function isBare(json: unknown): boolean {
  return typeof json === "number" || json instanceof LongNumber;
}

function mayFit(value: unknown): boolean {
  return typeof value === "bigint" || typeof value === "string" || isBare(value);
}

export const bigint: Leaf = {
  expected: "a bigint",
  mayFit,
  encode: toDigits,
  decode: (json, settings) =>
    typeof json === "string" || (isBare(json) && !settings.strict)
      ? fromDigits(json, settings)
      : wrongType("a bigint as digits in quotes", json),
};

export const int64: Leaf = {
  expected: "an integer",
  mayFit,
  encode(value, settings) {
    const digits = toDigits(value, settings);
    if (Number.isSafeInteger(Number(digits))) return Number(digits);
    // Plain JSON values have no number for a long integer.
    return settings.isText ? new LongNumber(digits) : digits;
  },
  decode(json, settings) {
    const mayBeQuoted = settings.lenient || !(settings.isText || settings.strict);
    if (isBare(json) || (typeof json === "string" && mayBeQuoted)) return fromDigits(json, settings);
    return wrongType(
      int64.expected,
      json,
      typeof json === "string" ? "; for digits in quotes, use t.bigint" : "",
    );
  },
};
