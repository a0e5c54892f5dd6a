import { parse, registry, stringify, t } from "tagwire";
import { beforeEach, expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { refuses } from "../../support/helpers.js";

// What version 0.1.0 took, and that newer features could have got in the way of.

beforeEach(allowFallback);

it("gives no context to a converter whose second parameter means something else", () => {
  const letters = t.convert(t.string, { encode: (list) => list.join(""), decode: Array.from });
  const hex = t.convert(t.string, {
    encode: String,
    decode: (text, radix = 16) => Number.parseInt(text, radix),
  });
  expect(parse(t.tuple([letters, hex]), '["ab","ff"]', { context: {} })).toEqual([["a", "b"], 255]);
});

it("keeps a foreign key that only looks like a branch's version", () => {
  const schema = t.object({}, { unknownFields: "keep" });
  expect(stringify(schema, parse(schema, '{"$version.api":"v2"}'))).toBe('{"$version.api":"v2"}');
});

it("reads a long number as a member of an enum, and as an unknown tag", () => {
  expect(parse(t.enum([2 ** 63]), "9223372036854775808")).toBe(2 ** 63);
  const things = registry(class {}, { unknownTags: "keep" });
  expect(parse(things, '{"type":9007199254740993}', { onLoss: "ignore" }).tag).toBe(2 ** 53);
  refuses(() => parse(things, '{"type":9007199254740993}', { onLoss: "error" }), "data_loss", ["type"]);
});
