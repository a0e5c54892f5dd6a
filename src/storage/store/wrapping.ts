// How content is stored on a back end that cannot hold it as it is. No JSON starts with these marks.

import { admit, toText } from "../../json/encoding.js";
import { type Content, textOf } from "../content.js";
import { gzipError } from "../failure.js";
import { inPieces, type Task } from "../task.js";

const MARK = "tagwire-";
const TEXT_MARK = "tagwire-text:";
const BYTES_MARK = "tagwire-base85:";

/** Whether a back end has parsed the JSON that it holds, as Upstash does. */
export function isParsed(item: unknown): boolean {
  return /^\[object (Object|Array|Number|Boolean)\]$/.test(Object.prototype.toString.call(item));
}

/** What a back end gave for an item that exists. */
export function contentOf(item: unknown): Content {
  return isParsed(item) ? JSON.stringify(item) : admit(item, Infinity);
}

/** Text stays text, without its byte-order mark. Gzip data and damaged text are wrapped. */
export function* asText(content: Content): Task<string> {
  return (yield* textOf(content)) ?? (yield* wrapBytes(content as Uint8Array));
}

/** For a back end that would give JSON back parsed, with its long integers rounded. */
export function wrapText(text: string): string {
  return text.startsWith(MARK) ? text : TEXT_MARK + text;
}

// The digits are "(" to "}" without the backslash, so that no transport has to escape one.
const FIRST_DIGIT = 40;
const BACKSLASH = 92;
const BASE = 85;

/** Five digits for four bytes, which leaves more of a quota than Base64's four for three. */
export function* wrapBytes(bytes: Uint8Array): Task<string> {
  const pieces = [BYTES_MARK];
  yield* inPieces(bytes.length, (from, to) => pieces.push(toDigits(bytes.subarray(from, to))));
  return pieces.join("");
}

function toDigits(bytes: Uint8Array): string {
  const digits = new Uint8Array(bytes.length + Math.ceil(bytes.length / 4));
  for (let from = 0, to = 0; from < bytes.length; from += 4, to += 5) {
    const count = Math.min(4, bytes.length - from);
    let number = 0;
    for (let at = 0; at < count; at++) number = number * 256 + bytes[from + at];
    for (let at = count; at >= 0; at--, number = Math.floor(number / BASE)) {
      const code = FIRST_DIGIT + (number % BASE);
      digits[to + at] = code < BACKSLASH ? code : code + 1;
    }
  }
  return toText(digits);
}

/** Whatever was wrapped, or else the item itself. */
export function* unwrap(item: Content): Task<Content> {
  const isMarked = typeof item === "string" || String.fromCharCode(...item.subarray(0, MARK.length)) === MARK;
  const text = isMarked ? toText(item) : "";
  if (text.startsWith(TEXT_MARK)) return text.slice(TEXT_MARK.length);
  if (!text.startsWith(BYTES_MARK)) return item;
  const digits = text.slice(BYTES_MARK.length).trimEnd();
  if (/[^(-[\]-}]/.test(digits)) throw gzipError(undefined);
  const bytes = new Uint8Array(digits.length - Math.ceil(digits.length / 5));
  yield* inPieces(bytes.length, (from, to) => readDigits(digits, (from / 4) * 5, bytes.subarray(from, to)));
  return bytes;
}

function readDigits(digits: string, start: number, bytes: Uint8Array): void {
  for (let from = start, to = 0; to < bytes.length; from += 5, to += 4) {
    const count = Math.min(4, bytes.length - to);
    let number = 0;
    for (let at = 0; at <= count; at++) {
      const code = digits.charCodeAt(from + at);
      number = number * BASE + (code < BACKSLASH ? code : code - 1) - FIRST_DIGIT;
    }
    for (let at = count - 1; at >= 0; at--, number >>>= 8) bytes[to + at] = number;
  }
}
