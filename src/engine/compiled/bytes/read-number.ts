import { numberFrom } from "../../../json/long-number.js";
import { decline } from "../decline.js";
import { DOT, MINUS, ZERO } from "./codes.js";
import { POWERS_OF_TEN, productError } from "./exact.js";
import type { Input } from "./input.js";

const LETTER_E = 0x65;
/** Characters, well below what a call takes as arguments. */
const LONGEST = 1000;
const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;

/** Reads a number to the very bits that `JSON.parse` gives. Declines one whose digits that would change. */
export function readFinite(input: Input): number {
  const negative = input.peek() === MINUS;
  const { bytes, pos: start } = input;
  const first = negative ? start + 1 : start;
  let p = first;
  let digit = bytes[p] - ZERO;
  let whole = 0;
  for (; digit >= 0 && digit <= 9 && whole < 1e8; digit = bytes[++p] - ZERO) whole = whole * 10 + digit;
  if (p === first || (p > first + 1 && bytes[first] === ZERO)) decline();
  if (digit === DOT - ZERO || (digit >= 0 && digit <= 9) || ((digit + ZERO) | 0x20) === LETTER_E) {
    const size = readRest(input, whole, first, p);
    return negative ? -size : size;
  }
  input.pos = p;
  return negative ? -whole : whole;
}

/** Gathers up to 18 digits as two small integers, which is quicker than one double. */
function readRest(input: Input, whole: number, first: number, from: number): number {
  const { bytes } = input;
  let p = from;
  let high = whole;
  let low = 0;
  let point = -1;
  let digit = bytes[p] - ZERO;
  if (digit === DOT - ZERO) {
    point = ++p;
    for (digit = bytes[p] - ZERO; digit >= 0 && digit <= 9 && high < 1e8; digit = bytes[++p] - ZERO) {
      high = high * 10 + digit;
    }
  }
  const lowStart = p;
  for (; digit >= 0 && digit <= 9; digit = bytes[++p] - ZERO) low = (Math.imul(low, 10) + digit) | 0;
  const lowLength = p - lowStart;
  const decimals = point < 0 ? 0 : p - point;
  const isPlain = digit !== DOT - ZERO && ((digit + ZERO) | 0x20) !== LETTER_E && p !== point;
  if (!isPlain || lowLength > 9 || decimals > 22) return readNatively(input, first, p);
  input.pos = p;

  const shift = POWERS_OF_TEN[lowLength];
  const divisor = POWERS_OF_TEN[decimals];
  const shifted = high * shift;
  const digits = shifted + low;
  // Both operands are exact, and division rounds correctly.
  const quotient = digits / divisor;
  if (digits < 2 ** 53) return quotient;
  if (quotient >= 2 ** 53) return readNatively(input, first, p);

  const lost = shifted - digits + low + productError(high, shift, shifted);
  const back = quotient * divisor;
  const correction = (digits - back - productError(quotient, divisor, back) + lost) / divisor;
  const result = quotient + correction * (1 + 1e-9);
  return result === quotient + correction * (1 - 1e-9) ? result : readNatively(input, first, p);
}

function readNatively(input: Input, first: number, from: number): number {
  const { bytes } = input;
  let p = from;
  // Digits, signs and the point lie between "+" and "9", with only the comma and the slash among them.
  while ((bytes[p] >= 0x2b && bytes[p] <= 0x39 && bytes[p] !== 0x2c) || (bytes[p] | 0x20) === LETTER_E) p++;
  // In Chromium, each call of a TextDecoder costs more than ten times as much.
  const text =
    p - first > LONGEST ? decline() : String.fromCharCode.apply(null, bytes.subarray(first, p) as never);
  input.pos = p;
  const value = NUMBER.test(text) ? numberFrom(text) : undefined;
  return typeof value === "number" ? value : decline();
}
