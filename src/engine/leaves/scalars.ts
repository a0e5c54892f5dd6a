import { quote } from "../../errors/error.js";
import { fail, wrongType } from "../../errors/fault.js";
import { lenientMatch } from "../../errors/suggest.js";
import { LongNumber, numberFrom } from "../../json/long-number.js";
import type { Leaf, Settings } from "./leaf.js";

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

function unquote(json: unknown, expected: string, { lenient }: Settings): number | LongNumber {
  if (typeof json === "number" || json instanceof LongNumber) return json;
  if (typeof json !== "string" || !QUOTED_NUMBER.test(json.trim())) return wrongType(expected, json);
  return lenient
    ? numberFrom(json.trim())
    : wrongType(expected, json, "; remove the quotes, or pass lenient: true");
}

function asInteger(value: unknown): number {
  if (Number.isSafeInteger(value)) return value as number;
  if (!Number.isInteger(value) && !(value instanceof LongNumber)) return wrongType(int.expected, value);
  return fail(
    "invalid_value",
    `the integer ${quote(value)} is past 2^53 and so not exact; use t.int64 or t.bigint`,
  );
}

// Adding zero turns -0 into 0.
export const int: Leaf = {
  expected: "an integer",
  mayFit: (value) => Number.isInteger(value) || value instanceof LongNumber,
  encode: (value) => asInteger(value) + 0,
  decode: (json, settings) => asInteger(unquote(json, int.expected, settings)),
};

/** A `LongNumber` passes through, for the reader to round and report. */
export const number: Leaf = {
  expected: "a number",
  mayFit: (value) => typeof value === "number" || value instanceof LongNumber || NON_FINITE.includes(value),
  encode(value) {
    if (typeof value !== "number") return wrongType(number.expected, value);
    return Number.isFinite(value) ? value + 0 : String(value);
  },
  decode(json, settings) {
    if (typeof json === "number") return json;
    const word = settings.lenient ? lenientMatch(json, NON_FINITE) : json;
    return NON_FINITE.includes(word) ? Number(word) : unquote(json, number.expected, settings);
  },
};
