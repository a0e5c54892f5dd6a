import { utf8 } from "../../../json/encoding.js";
import { BACKSLASH, QUOTE, SPACE } from "./codes.js";
import type { Output } from "./output.js";

/** From this length on, the runtime's own routines repay the cost of calling them. */
const LONG = 96;

/** Writes a string exactly as `JSON.stringify` spells it. */
export function writeQuoted(out: Output, text: string, start: number): number {
  const { length } = text;
  if (length >= LONG) return writeNatively(out, text, start);
  out.room(start + 3 * length + 2);
  const { bytes } = out;
  let p = start;
  bytes[p++] = QUOTE;
  for (let index = 0; index < length; index++) {
    const code = text.charCodeAt(index);
    if (code < 0x80) {
      if (code < SPACE || code === QUOTE || code === BACKSLASH) return writeNatively(out, text, start);
      bytes[p++] = code;
      continue;
    }
    if (code < 0x800) bytes[p++] = 0xc0 | (code >> 6);
    else if ((code & 0xf800) === 0xd800) return writeNatively(out, text, start);
    else {
      bytes[p++] = 0xe0 | (code >> 12);
      bytes[p++] = 0x80 | ((code >> 6) & 0x3f);
    }
    bytes[p++] = 0x80 | (code & 0x3f);
  }
  bytes[p] = QUOTE;
  return p + 1;
}

function writeNatively(out: Output, text: string, p: number): number {
  const quoted = JSON.stringify(text);
  out.room(p + 3 * quoted.length);
  return p + utf8.encodeInto(quoted, out.bytes.subarray(p, p + 3 * quoted.length)).written;
}
