import type { Json } from "../../../json/value.js";
import { decline } from "../decline.js";
import { BACKSLASH, COLON, QUOTE, SPACE } from "./codes.js";
import type { Input } from "./input.js";

let decoder: TextDecoder | undefined;

/** Declines bytes that are not UTF-8, and leaves a leading U+FEFF in the string. */
export function decodeUtf8(bytes: Uint8Array): string {
  decoder ??= new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  try {
    return decoder.decode(bytes);
  } catch {
    return decline();
  }
}

export function parseStrictly(text: string): Json {
  try {
    return JSON.parse(text);
  } catch {
    return decline();
  }
}

const SHORT = 40;
const CACHE_MASK = 2047;
/** Recent short strings by hash: keys, tags and names repeat. */
const recent: string[] = new Array(CACHE_MASK + 1).fill("");
const codesByLength = Array.from({ length: SHORT + 1 }, (_, length) => Array.from({ length }, () => 0));

/** Every string is built anew from the bytes, so none keeps the document alive. */
export function readQuoted(input: Input): string {
  input.expect(QUOTE);
  const { bytes, pos: start } = input;
  let hash = 0;
  let p = start;
  for (let code = bytes[p]; code !== QUOTE; code = bytes[++p]) {
    if (!(code >= SPACE && code < 0x80) || code === BACKSLASH) return readNatively(input, start, p);
    hash = (Math.imul(hash, 31) + code) | 0;
  }
  input.pos = p + 1;
  const length = p - start;
  if (length > SHORT) return decodeUtf8(bytes.subarray(start, p));

  const bucket = (hash ^ (hash >> 11)) & CACHE_MASK;
  const known = recent[bucket];
  if (known.length === length) {
    let index = 0;
    while (index < length && known.charCodeAt(index) === bytes[start + index]) index++;
    if (index === length) return known;
  }
  const codes = codesByLength[length];
  for (let index = 0; index < length; index++) codes[index] = bytes[start + index];
  const text = String.fromCharCode.apply(null, codes);
  recent[bucket] = text;
  return text;
}

function readNatively(input: Input, start: number, from: number): string {
  const { bytes } = input;
  let escaped = false;
  let p = from;
  for (; bytes[p] !== QUOTE; p++) {
    if (!(bytes[p] >= SPACE)) decline();
    if (bytes[p] !== BACKSLASH) continue;
    escaped = true;
    if (++p >= input.end) decline();
  }
  input.pos = p + 1;
  return escaped
    ? (parseStrictly(decodeUtf8(bytes.subarray(start - 1, p + 1))) as string)
    : decodeUtf8(bytes.subarray(start, p));
}

export function readKey(input: Input): string {
  const key = readQuoted(input);
  input.expect(COLON);
  return key;
}
