import { needsScanner } from "../../../json/parse.js";
import type { Json } from "../../../json/value.js";
import { decline } from "../decline.js";
import { ALSE, FALS, LETTER_N, NULL, OPEN_OBJECT, QUOTE, TRUE } from "./codes.js";
import type { Input } from "./input.js";
import { readFinite } from "./read-number.js";
import { decodeUtf8, parseStrictly, readQuoted } from "./read-string.js";

export function readBoolean(input: Input): boolean {
  const isFalse = input.take(FALS & 0xff);
  input.word(isFalse ? ALSE : TRUE);
  return !isFalse;
}

export function takeNull(input: Input): boolean {
  if (input.peek() !== LETTER_N) return false;
  input.word(NULL);
  return true;
}

/** Any value. Containers go to the runtime's parser, which builds objects of unknown shape faster. */
export function readJson(input: Input, depth: number): Json {
  const code = input.peek();
  if (code === QUOTE) return readQuoted(input);
  if (code < 0x40) return readFinite(input);
  if ((code | 0x20) !== OPEN_OBJECT) return takeNull(input) ? null : readBoolean(input);
  const start = input.pos;
  input.skipValue(depth);
  const text = decodeUtf8(input.bytes.subarray(start, input.pos));
  const json = parseStrictly(text);
  return needsScanner(json, text, input.maxDepth) ? decline() : json;
}
