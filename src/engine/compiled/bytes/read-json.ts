import { isObject, type Json } from "../../../json/value.js";
import { decline } from "../decline.js";
import { ALSE, FALS, LETTER_N, NULL, OPEN_OBJECT, QUOTE, TRUE } from "./codes.js";
import type { Input } from "./input.js";
import { readFinite } from "./read-number.js";
import { readQuoted, strictUtf8 } from "./read-string.js";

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
  if (code < 0x40) return finite(readFinite(input));
  if ((code | 0x20) !== OPEN_OBJECT) return takeNull(input) ? null : readBoolean(input);
  const start = input.pos;
  input.skipValue(depth);
  return finite(JSON.parse(strictUtf8.decode(input.bytes.subarray(start, input.pos))));
}

/** A number too large for a double reads as Infinity, which is no JSON. */
function finite(json: Json): Json {
  if (json === Infinity || json === -Infinity) decline();
  if (isObject(json)) for (const member of Array.isArray(json) ? json : Object.values(json)) finite(member);
  return json;
}
