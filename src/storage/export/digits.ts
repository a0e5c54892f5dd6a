// Bytes as letters and digits alone: chat programs read Base64's "_" as emphasis, and turn its "--" into a dash.
import { inPieces, type Task } from "../task.js";

/** Without 0, O, I and l, which look like others. */
const DIGITS = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";
export const NOT_A_DIGIT: RegExp = /[0OIl]/;
const BASE = 58;
/** Five bytes are seven digits. */
const BYTES = 5;
const WIDTH = 7;
/** Few enough to be the arguments of one call. */
const MOST_CODES = 7000;

export function digitCount(byteCount: number): number {
  return Math.ceil((byteCount * WIDTH) / BYTES);
}

export function* toDigits(bytes: Uint8Array): Task<string> {
  let text = "";
  let at = 0;
  yield* inPieces(bytes.length, (_, end) => {
    while (at < end) {
      const codes: number[] = [];
      for (; at < end && codes.length < MOST_CODES; at += BYTES) {
        const count = Math.min(BYTES, bytes.length - at);
        let number = 0;
        for (let index = 0; index < count; index++) number = number * 256 + bytes[at + index];
        for (let unit = BASE ** (digitCount(count) - 1); unit >= 1; unit /= BASE)
          codes.push(DIGITS.charCodeAt(Math.floor(number / unit) % BASE));
      }
      text += String.fromCharCode(...codes);
    }
  });
  return text;
}

/** The text holds nothing but digits. */
export function fromDigits(text: string): Uint8Array {
  const values = new Uint8Array(128);
  for (let value = 0; value < BASE; value++) values[DIGITS.charCodeAt(value)] = value;
  const bytes = new Uint8Array(Math.floor((text.length * BYTES) / WIDTH));
  for (let from = 0, to = 0; to < bytes.length; to += BYTES) {
    const count = Math.min(BYTES, bytes.length - to);
    let number = 0;
    for (const end = from + digitCount(count); from < end; from++)
      number = number * BASE + values[text.charCodeAt(from)];
    for (let index = count - 1; index >= 0; index--, number = Math.floor(number / 256))
      bytes[to + index] = number % 256;
  }
  return bytes;
}
