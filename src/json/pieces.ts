import { toText, utf8 } from "./encoding.js";

/** About how many characters or bytes make one piece of a document. */
export const PIECE_SIZE = 2 ** 16;

/** Cuts text, or UTF-8, between characters. */
export function* cut(document: string | Uint8Array): Generator<string | Uint8Array> {
  const isText = typeof document === "string";
  for (let start = 0, end = 0; start < document.length; start = end) {
    end = start + PIECE_SIZE;
    if (isText) end += Number((document.charCodeAt(end) & 0xfc00) === 0xdc00);
    // A piece never starts with U+FEFF, which a decoder would take for a byte-order mark.
    else while ((document[end] & 0xc0) === 0x80 || document[end] === 0xef) end++;
    yield isText ? document.slice(start, end) : document.subarray(start, end);
  }
}

export function convert(piece: string | Uint8Array, asBytes: boolean): string | Uint8Array {
  if (typeof piece === "string") return asBytes ? utf8.encode(piece) : piece;
  return asBytes ? piece : toText(piece);
}
