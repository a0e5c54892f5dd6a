// On Node a document is bytes, as in a file. In a browser it is text, as in its storage: Chromium's
// TextEncoder takes ten times as long as JSON.stringify, and would hide every other difference.
export const usesText = typeof Buffer === "undefined";

const encoder = new TextEncoder();

/** `Buffer.from` takes a short text's memory from a pool, and is then twice as fast as `TextEncoder`. */
export const encode = (text) => (text.length < 4096 ? Buffer.from(text) : encoder.encode(text));

export const decode = (bytes) => (Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes)).toString();

/** Every contender that works on text pays this same price for bytes. */
export function throughText(toText, fromText) {
  if (usesText) return { write: toText, read: fromText };
  return {
    write: (value) => encode(toText(value)),
    read: (bytes) => fromText(decode(bytes)),
  };
}
