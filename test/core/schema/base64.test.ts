import fc from "fast-check";
import { decode, encode, t } from "tagwire";
import { expect, it } from "vitest";

const bytes = t.typedArray(Uint8Array);

it("writes bytes as Node's base64 does, at any length", () => {
  const long = Uint8Array.from({ length: 20_000 }, (_, index) => index * 31);
  fc.assert(
    fc.property(
      fc.oneof(
        fc.uint8Array(),
        fc.nat(20_000).map((length) => long.slice(0, length)),
      ),
      (value) => {
        expect(encode(bytes, value)).toBe(Buffer.from(value).toString("base64"));
      },
    ),
  );
});

it("reads the very texts that atob reads", () => {
  const attempt = (read) => {
    try {
      return [...read()];
    } catch {
      return "refused";
    }
  };
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(..."AQz9+/AQz9+/== \n-é") }), (text) => {
      const expected = attempt(() => Buffer.from(atob(text), "latin1"));
      expect(attempt(() => decode(bytes, text))).toEqual(expected);
    }),
  );
});
