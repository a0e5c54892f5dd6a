// Older Hermes has no `btoa` or `atob`.

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const CODES = Uint8Array.from(DIGITS, (digit) => digit.charCodeAt(0));
const VALUES = Int8Array.from({ length: 128 }, (_, code) => CODES.indexOf(code));

/** Few enough to be the arguments of one call, and a multiple of three, so that the pieces join without padding. */
const CHUNK = 6144;

export function toBase64(bytes: Uint8Array): string {
  let text = "";
  for (let start = 0; start < bytes.length; start += CHUNK) {
    const piece = bytes.subarray(start, start + CHUNK);
    const codes = new Uint8Array(Math.ceil((piece.length * 4) / 3));
    for (let from = 0, to = 0; from < piece.length; from += 3) {
      const group = (piece[from] << 16) | (piece[from + 1] << 8) | piece[from + 2];
      codes[to++] = CODES[group >> 18];
      codes[to++] = CODES[(group >> 12) & 63];
      codes[to++] = CODES[(group >> 6) & 63];
      codes[to++] = CODES[group & 63];
    }
    text += Reflect.apply(String.fromCharCode, null, codes);
  }
  return text + "==".slice(0, (3 - (bytes.length % 3)) % 3);
}

/** Takes what `atob` takes: white space anywhere, and padding or none. Gives nothing for other text. */
export function fromBase64(given: string): Uint8Array | undefined {
  const text = given.replace(/[\t\n\f\r ]+/g, "");
  const length = text.length - (text.length % 4 ? 0 : text.endsWith("==") ? 2 : Number(text.endsWith("=")));
  if (length % 4 === 1) return undefined;
  const bytes = new Uint8Array(Math.floor((length * 3) / 4));
  // Past the end, a digit counts as 0, and the bytes that it would give are not stored.
  const digit = (at: number): number => (at < length ? (VALUES[text.charCodeAt(at)] ?? -1) : 0);
  for (let from = 0, to = 0; from < length; from += 4) {
    const group = (digit(from) << 18) | (digit(from + 1) << 12) | (digit(from + 2) << 6) | digit(from + 3);
    if (group < 0) return undefined;
    bytes[to++] = group >> 16;
    bytes[to++] = group >> 8;
    bytes[to++] = group;
  }
  return bytes;
}
