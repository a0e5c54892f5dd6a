import { quote } from "../../errors/error.js";
import { fail, limitReason, wrongType } from "../../errors/fault.js";
import { lenientMatch } from "../../errors/suggest.js";
import type { Leaf, Rules } from "./leaf.js";

const NON_FINITE: readonly unknown[] = ["NaN", "Infinity", "-Infinity"];
const QUOTED_NUMBER = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i;

function asString(value: unknown): string {
  return typeof value === "string" ? value : wrongType(string.expected, value);
}

export const string: Leaf = {
  expected: "a string",
  mayFit: (value) => typeof value === "string",
  encode: asString,
  decode: asString,
};

function asBoolean(value: unknown): boolean {
  return typeof value === "boolean" ? value : wrongType(boolean.expected, value);
}

export const boolean: Leaf = {
  expected: "true or false",
  mayFit: (value) => typeof value === "boolean",
  encode: asBoolean,
  decode: (json, { lenient }) => asBoolean(lenient ? (lenientMatch(json, [true, false]) ?? json) : json),
};

function unquote(json: unknown, expected: string, { lenient }: Rules): number {
  if (typeof json === "number") return json;
  if (typeof json !== "string" || !QUOTED_NUMBER.test(json.trim())) return wrongType(expected, json);
  return lenient ? Number(json) : wrongType(expected, json, "; remove the quotes, or pass lenient: true");
}

function asInteger(value: unknown): number {
  if (Number.isSafeInteger(value)) return value as number;
  if (!Number.isInteger(value)) return wrongType(int.expected, value);
  return fail("invalid_value", "the integer is past 2^53 and so not exact; use t.bigint, written in quotes");
}

// Adding zero turns -0 into 0.
export const int: Leaf = {
  expected: "an integer",
  mayFit: Number.isInteger,
  encode: (value) => asInteger(value) + 0,
  decode: (json, rules) => asInteger(unquote(json, int.expected, rules)),
};

export const number: Leaf = {
  expected: "a number",
  mayFit: (value) => typeof value === "number" || NON_FINITE.includes(value),
  encode(value) {
    if (typeof value !== "number") return wrongType(number.expected, value);
    return Number.isFinite(value) ? value + 0 : String(value);
  },
  decode(json, rules) {
    if (typeof json === "number") return json;
    const word = rules.lenient ? lenientMatch(json, NON_FINITE) : json;
    return NON_FINITE.includes(word) ? Number(word) : unquote(json, number.expected, rules);
  },
};

function withinDigits(digits: string, { limits }: Rules): string {
  if (digits.length - Number(digits[0] === "-") <= limits.bigintDigits) return digits;
  return fail("limit_exceeded", limitReason("the count of digits", "bigintDigits", limits.bigintDigits));
}

export const bigint: Leaf = {
  expected: "a bigint",
  mayFit: (value) => typeof value === "bigint" || typeof value === "string",
  encode: (value, rules) =>
    typeof value === "bigint" ? withinDigits(String(value), rules) : wrongType(bigint.expected, value),
  decode(json, rules) {
    const loose = rules.lenient && (typeof json === "string" || Number.isSafeInteger(json));
    const digits = loose ? String(json).trim() : json;
    if (typeof digits !== "string") return wrongType("a bigint as digits in quotes", json);
    if (!/^-?\d+$/.test(digits))
      fail("invalid_value", `${quote(json)} is not a bigint; use decimal digits only`);
    return BigInt(withinDigits(digits, rules));
  },
};
