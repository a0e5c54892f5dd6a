import fc from "fast-check";
import { expect, it } from "vitest";
import { decodeUntilFault, encodeUtf8, utf8Length } from "../../src/json/unicode.js";

const settings = { seed: 20261221, numRuns: 3000 };

/** What the runtime's decoder makes of the bytes, fed one by one. */
function decodeNatively(bytes, encoding) {
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  let text = "";
  let fault = "invalid";
  try {
    for (const byte of bytes) text += decoder.decode(Uint8Array.of(byte), { stream: true });
    fault = "cut";
    decoder.decode();
    return { text };
  } catch {
    return { text, fault };
  }
}

it("encodes as TextEncoder does, lone surrogates included", () => {
  const edges = [0, 0x7f, 0x80, 0x7ff, 0x800, 0xd7ff, 0xd800, 0xdbff, 0xdc00, 0xdfff, 0xe000, 0xffff];
  const unit = fc.oneof(fc.constantFrom(...edges), fc.nat(0xffff));
  fc.assert(
    fc.property(fc.array(unit), (units) => {
      const text = String.fromCharCode(...units);
      const expected = new TextEncoder().encode(text);
      expect([encodeUtf8(text), utf8Length(text)]).toEqual([expected, expected.length]);
    }),
    settings,
  );
});

it.each([
  ["utf-8", [0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5]],
  ["utf-16le", [0, 0xd7, 0xd8, 0xdb, 0xdc, 0xdf, 0xe0]],
  ["utf-16be", [0, 0xd7, 0xd8, 0xdb, 0xdc, 0xdf, 0xe0]],
] as const)("finds the same faults in %s as TextDecoder does", (encoding, edges) => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...edges), { maxLength: 5 }), (list) => {
      const bytes = Uint8Array.from(list);
      expect(decodeUntilFault(bytes, encoding)).toEqual(decodeNatively(bytes, encoding));
    }),
    settings,
  );
});

it("decodes a long text", () => {
  const text = "aé世😀\u{10ffff}".repeat(5000);
  expect(decodeUntilFault(Buffer.from(text), "utf-8")).toEqual({ text });
  expect(decodeUntilFault(Buffer.from(text, "utf16le"), "utf-16le")).toEqual({ text });
  expect(decodeUntilFault(Buffer.from(text, "utf16le").swap16(), "utf-16be")).toEqual({ text });
});
