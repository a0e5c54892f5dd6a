const encoder = new TextEncoder();

/** Below this, `Buffer.from` takes its memory from a pool and is at least twice as fast as `TextEncoder`. */
const POOLED_LENGTH = Buffer.poolSize >>> 1;

/** Takes a text codec to and from bytes. Every contender that works on text pays this same price. */
export function throughText(toText, fromText) {
  return {
    write(value) {
      const text = toText(value);
      return text.length < POOLED_LENGTH ? Buffer.from(text) : encoder.encode(text);
    },
    read: (bytes) => fromText(bytes.toString()),
  };
}
