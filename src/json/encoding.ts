import { describe } from "../errors/describe.js";
import { TagwireError } from "../errors/error.js";
import { limitReason } from "../errors/fault.js";
import { refuseAt } from "./position.js";
import { cutShort } from "./syntax-error.js";
import { decodeUntilFault, type Encoding, encodeUtf8, utf8Length } from "./unicode.js";

/** JSON text, or its bytes in UTF-8 or UTF-16. */
export type Input = string | Uint8Array | ArrayBuffer;

let encoder: TextEncoder | undefined;

function nativeEncoder(): TextEncoder {
  encoder ??= new TextEncoder();
  return encoder;
}

/** A `TextEncoder` that is made on first use. `encode` also works in a runtime that has none. */
export const utf8 = {
  // Spelled so, because Uint8Array is not generic before TypeScript 5.7.
  encode: (text: string): ReturnType<Uint8Array["slice"]> =>
    typeof TextEncoder === "function" ? nativeEncoder().encode(text) : encodeUtf8(text),
  encodeInto: (text: string, into: Uint8Array): { read: number; written: number } =>
    nativeEncoder().encodeInto(text, into),
};

/** Whether the bytes start as gzip does. */
export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** The input as text or bytes, if it is one of them and within the size limit. */
export function admit(input: unknown, maxBytes: number): string | Uint8Array {
  const admitted = typeof input === "string" || input instanceof Uint8Array ? input : toByteView(input);
  checkSize(admitted, maxBytes);
  return admitted;
}

function toByteView(input: unknown): Uint8Array {
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  try {
    // Unlike `instanceof`, DataView knows the buffers of every realm, such as Jest's or an iframe's.
    return new Uint8Array(new DataView(input as ArrayBuffer).buffer);
  } catch {
    const fix = input && typeof input === "object" ? "; use decode for values that are already parsed" : "";
    throw new TagwireError("invalid_argument", `expected JSON text or bytes, got ${describe(input)}${fix}`);
  }
}

/** Refuses a document that takes more than `maxBytes` in UTF-8. */
export function checkSize(document: string | Uint8Array, maxBytes: number): void {
  // A UTF-16 unit takes one to three bytes, so the length alone usually decides.
  const undecided =
    typeof document === "string" && document.length <= maxBytes && document.length * 3 > maxBytes;
  if ((undecided ? utf8Length(document) : document.length) > maxBytes) {
    throw new TagwireError("limit_exceeded", limitReason("the size", "bytes", maxBytes));
  }
}

/** The text without its byte-order mark. A byte that does not decode is refused, never replaced. */
export function toText(input: string | Uint8Array): string {
  if (typeof input === "string") return input.replace(/^\ufeff/, "");
  if (isGzip(input)) {
    throw new TagwireError("not_json", "the data is gzipped; open it with loadFile, or unpack it first");
  }
  const encoding = detectEncoding(input);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(input);
  } catch {
    // The bytes are faulty, or the runtime has no decoder for them.
    return decodeOrRefuse(input, encoding);
  }
}

/** JSON starts with an ASCII character, so without a mark the zero byte beside it shows the order. */
function detectEncoding(bytes: Uint8Array): Encoding {
  const [a, b, c, d] = bytes;
  if (
    (a && c === 0 && d === 0 && (b === 0 || b === 0xfe)) ||
    (a === 0 && b === 0 && d && (c === 0 || c === 0xfe))
  ) {
    throw new TagwireError("bad_encoding", "the text is UTF-32; save it as UTF-8");
  }
  if ((a === 0xff && b === 0xfe) || (a && b === 0)) return "utf-16le";
  return (a === 0xfe && b === 0xff) || (a === 0 && b) ? "utf-16be" : "utf-8";
}

function decodeOrRefuse(bytes: Uint8Array, encoding: Encoding): string {
  const decoded = decodeUntilFault(bytes, encoding);
  const text = toText(decoded.text);
  if (!decoded.fault) return text;
  if (decoded.fault === "cut") cutShort(text);
  const reason = `the bytes here are not ${encoding.toUpperCase()}; save the file as UTF-8`;
  return refuseAt("bad_encoding", reason, text, text.length);
}
