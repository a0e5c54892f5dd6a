// Text to and from bytes without TextEncoder and TextDecoder. Some runtimes lack them, such as Jest's
// jsdom and older Hermes, and a decoder never says where it failed.

export type Encoding = "utf-8" | "utf-16le" | "utf-16be";

/** The text before the first fault. "cut" means that the bytes end inside a character. */
export interface Decoded {
  readonly text: string;
  readonly fault?: "cut" | "invalid";
}

type Character = number | NonNullable<Decoded["fault"]>;

const isSurrogate = (code: number): boolean => code >= 0xd800 && code < 0xe000;

const utf8Width = (code: number): number => (code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4);

/** How many bytes the text takes in UTF-8. */
export function utf8Length(text: string): number {
  let length = 0;
  for (let at = 0; at < text.length; at++) {
    const width = utf8Width(text.codePointAt(at) as number);
    length += width;
    if (width === 4) at++;
  }
  return length;
}

/** The same bytes as `TextEncoder` gives. */
export function encodeUtf8(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(utf8Length(text));
  let at = 0;
  for (const character of text) {
    const given = character.codePointAt(0) as number;
    const code = isSurrogate(given) ? 0xfffd : given;
    let rest = utf8Width(code) - 1;
    bytes[at++] = rest ? (0xf80 >> rest) | (code >> (6 * rest)) : code;
    while (rest--) bytes[at++] = 0x80 | ((code >> (6 * rest)) & 0x3f);
  }
  return bytes;
}

function readUtf8(bytes: Uint8Array, at: number): Character {
  const first = bytes[at];
  if (first < 0x80) return first;
  if (first < 0xc2 || first > 0xf4) return "invalid";
  const width = first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
  let code = first & (0x7f >> width);
  for (let rest = width - 2; rest >= 0; rest--) {
    if (++at === bytes.length) return "cut";
    code = (code << 6) | (bytes[at] & 0x3f);
    // The second byte already shows a form that is too long, a surrogate, or a code past Unicode's last.
    const least = code << (6 * rest);
    if (bytes[at] >> 6 !== 2 || utf8Width(least) !== width || isSurrogate(least) || least > 0x10ffff) {
      return "invalid";
    }
  }
  return code;
}

/** `high` is the place of the high byte in a unit. */
function readUtf16(bytes: Uint8Array, at: number, high: number): Character {
  const unitAt = (from: number): number => (bytes[from + high] << 8) | bytes[from + 1 - high];
  if (at + 2 > bytes.length) return "cut";
  const first = unitAt(at);
  if (!isSurrogate(first)) return first;
  if (first >= 0xdc00) return "invalid";
  if (at + 4 > bytes.length) return "cut";
  const second = unitAt(at + 2);
  return second >> 10 === 0x37 ? 0x10000 + ((first & 0x3ff) << 10) + (second & 0x3ff) : "invalid";
}

/** Decodes as far as the bytes are valid, and keeps a byte-order mark. */
export function decodeUntilFault(bytes: Uint8Array, encoding: Encoding): Decoded {
  const isUtf8 = encoding === "utf-8";
  const codes: number[] = [];
  let text = "";
  const flush = (): string => (text += String.fromCodePoint(...codes.splice(0)));
  for (let at = 0; at < bytes.length; ) {
    const code = isUtf8 ? readUtf8(bytes, at) : readUtf16(bytes, at, encoding === "utf-16le" ? 1 : 0);
    if (typeof code === "string") return { text: flush(), fault: code };
    at += isUtf8 ? utf8Width(code) : code > 0xffff ? 4 : 2;
    // Few enough to be the arguments of one call.
    if (codes.push(code) === 4096) flush();
  }
  return { text: flush() };
}
