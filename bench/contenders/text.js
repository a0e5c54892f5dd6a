/** Takes a text codec to and from bytes. Every contender that works on text pays this same price. */
export function throughText(toText, fromText) {
  return {
    write: (value) => Buffer.from(toText(value)),
    read: (bytes) => fromText(bytes.toString()),
  };
}
