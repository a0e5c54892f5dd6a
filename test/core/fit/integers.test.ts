import {
  clone,
  createMapper,
  decode,
  encode,
  format,
  openDocument,
  parse,
  registry,
  stringify,
  t,
  toBytes,
} from "tagwire";
import { beforeEach, describe, expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { lossesOf } from "../../support/exact.js";
import { refuses } from "../../support/helpers.js";

const ODD = "9007199254740993";
const strict = { onLoss: "error" };
const rewritten = (schema, text) => stringify(schema, parse(schema, text, strict), strict);

it("keeps the compiled engine for short integers, and for digits inside strings", () => {
  const text = `{"id":-12,"note":"${ODD}${ODD}","x":0.12345678901234568}`;
  expect(rewritten(t.object({ id: t.int64, note: t.string, x: t.number }), text)).toBe(text);
});

describe("integers past 2^53", () => {
  beforeEach(allowFallback);

  it.each([
    ODD,
    `-${ODD}`,
    "9007199254740992",
    "18446744073709551615",
    "1152921504606847000",
    `1${"0".repeat(30)}`,
    "0",
  ])("t.int64 reads and writes %s, and t.bigint reads it", (digits) => {
    for (const input of [digits, Buffer.from(digits)])
      for (const schema of [t.int64, t.bigint]) expect(parse(schema, input, strict)).toBe(BigInt(digits));
    expect(stringify(t.int64, BigInt(digits))).toBe(digits);
    expect(Buffer.from(toBytes(t.array(t.int64), [BigInt(digits)])).toString()).toBe(`[${digits}]`);
    expect(stringify(t.bigint, BigInt(digits))).toBe(`"${digits}"`);
  });

  it("t.int64 refuses fractions, strings, numbers and too many digits", () => {
    refuses(() => parse(t.int64, `${ODD}.5`), "invalid_value", [], `${ODD}.5`);
    refuses(() => parse(t.int64, `"${ODD}"`), "wrong_type", [], /t\.bigint/);
    refuses(() => stringify(t.int64, 1), "wrong_type", []);
    refuses(() => parse(t.int64, ODD, { limits: { bigintDigits: 10 } }), "limit_exceeded", []);
    expect(parse(t.int64, `"${ODD}"`, { lenient: true })).toBe(BigInt(ODD));
  });

  it("survive clone, encode and decode, formatting and omitted defaults", () => {
    const schema = t.object({ id: t.int64.default(9007199254740992n) }, { omitDefaults: true });
    const value = { id: BigInt(ODD) };
    expect(clone(schema, value)).toEqual(value);
    expect(encode(schema, value)).toEqual({ id: ODD });
    expect(decode(schema, encode(schema, value))).toEqual(value);
    expect(stringify(schema, value, { indent: 1, sortKeys: true })).toBe(`{\n "id": ${ODD}\n}`);
    expect(format(`{ "id": ${ODD} }`, { indent: 1 })).toContain(ODD);
    expect(stringify(schema, { id: 9007199254740992n })).toBe("{}");
    expect(parse(schema, "{}")).toEqual({ id: 9007199254740992n });
    refuses(() => decode(schema, JSON.parse(`{"id":${ODD}}`)), "invalid_value", ["id"], /may have rounded/);
  });

  it("are read by openDocument", () => {
    const node = openDocument(`{"ids":[${ODD}]}`).get("ids", 0);
    expect([node.kind, node.children, node.read(t.int64)]).toEqual(["number", [], BigInt(ODD)]);
  });

  it("pick the option of a union that holds them exactly", () => {
    const text = `[${ODD},1.5,"a"]`;
    const schema = t.array(t.union([t.int64, t.number, t.string]));
    expect(parse(schema, text, strict)).toEqual([BigInt(ODD), 1.5, "a"]);
    expect(rewritten(schema, text)).toBe(text);
    expect(parse(t.array(t.union([t.int, t.int64])), `[1,${ODD}]`, strict)).toEqual([1, BigInt(ODD)]);
  });

  it("reach converters", () => {
    const id = t.convert(t.int64, { encode: BigInt, decode: String });
    expect(parse(id, ODD)).toBe(ODD);
    expect(createMapper({ converters: { bigint: t.int64 } }).stringify(t.bigint, BigInt(ODD))).toBe(ODD);
  });

  describe("in kept JSON", () => {
    class Thing {}
    const keeping = t.object({ n: t.int }, { unknownFields: "keep" });
    const things = (layout) => t.array(registry(Thing, { unknownTags: "keep", ...layout }));

    it.each([
      ["a kept field", keeping, `{"n":1,"id":${ODD},"more":[{"id":-${ODD}},1e999]}`],
      ["a placeholder", things(), `[{"type":"mod","a":${ODD},"b":9007199254740992}]`],
      ["an adjacent placeholder", things({ content: "data" }), `[{"type":"mod","data":${ODD},"id":${ODD}}]`],
      ["an external placeholder", things({ layout: "external" }), `[{"mod":[${ODD}]}]`],
      ["a placeholder in an array", things({ layout: "array" }), `[["mod",{"a":${ODD}}]]`],
    ])("%s writes back the same digits, also from a clone", (_, schema, text) => {
      expect(rewritten(schema, text)).toBe(text);
      expect(stringify(schema, clone(schema, parse(schema, text), strict))).toBe(text);
    });

    it("a placeholder shows ordinary numbers, and may be edited", () => {
      const loaded = parse(things(), `[{"type":"mod","a":${ODD},"b":${ODD}}]`);
      expect(loaded[0].data).toEqual({ a: Number(ODD), b: Number(ODD) });
      loaded[0].data.b = 1;
      expect(stringify(things(), loaded, strict)).toBe(`[{"type":"mod","a":${ODD},"b":1}]`);
    });

    it("encode, which has no number for them, reports that", () => {
      const loaded = parse(keeping, `{"n":1,"id":${ODD}}`);
      refuses(() => encode(keeping, loaded, strict), "data_loss", ["id"], ODD);
    });
  });

  describe("in a migration", () => {
    const ids = (step) => t.object({ a: t.int64, b: t.int64 }, { version: 2, migrations: { 1: step } });

    it("keep their digits where they stay or move", () => {
      const renaming = ids(({ old, b }) => ({ a: old, b }));
      expect(parse(renaming, `{"old":${ODD},"b":18446744073709551615}`, strict)).toEqual({
        a: BigInt(ODD),
        b: 2n ** 64n - 1n,
      });
      expect(
        parse(
          ids((old) => ({ ...old })),
          `{"a":${ODD}01,"b":${ODD}02}`,
          strict,
        ),
      ).toEqual({
        a: BigInt(`${ODD}01`),
        b: BigInt(`${ODD}02`),
      });
    });

    it.each([
      [`${ODD}01`, `${ODD}02`],
      [ODD, "9007199254740992"],
    ])("are reported where %s and %s, which round alike, both move", (x, y) => {
      const renaming = ids(({ x, y }) => ({ a: x, b: y }));
      refuses(() => parse(renaming, `{"x":${x},"y":${y}}`, strict), "data_loss", expect.any(Array), /digits/);
    });
  });

  it.each([
    ["t.number", t.number, ODD],
    ["t.json", t.json, ODD],
    ["t.number", t.number, "1e999"],
    ["t.json", t.json, "-1e999"],
  ])("%s reports what it cannot write back (%#)", (_, schema, digits) => {
    const losses = lossesOf((options) =>
      parse(t.object({ ids: t.array(schema) }), `{"ids":[1,${digits}]}`, options),
    );
    expect(losses).toEqual([[["ids", 1], expect.stringContaining(digits)]]);
  });

  it("t.number says nothing of numbers that it writes back, or that claim no exactness", () => {
    const text = "[9007199254740992,6.02e23,1000000000000000000000,1152921504606847000]";
    expect(parse(t.array(t.number), text, strict)).toEqual(JSON.parse(text));
  });

  it("a class's fromJSON is reported to get a rounded one", () => {
    class Id {
      toJSON() {
        return {};
      }
      static fromJSON() {
        return new Id();
      }
    }
    refuses(() => parse(t.class(Id), `{"n":${ODD}}`, strict), "data_loss", ["n"], ODD);
  });

  it.each([
    ["t.int", t.int, ODD],
    ["t.string", t.string, ODD],
    ["an enum", t.enum([1, 2]), ODD],
    ["a literal that it rounds to", t.literal(9007199254740992), ODD],
    ["a union", t.union([t.string, t.boolean]), ODD],
    ["an object", t.object({}), ODD],
    ["a tag", registry(class {}), `{"type":${ODD}}`],
    ["a version", t.object({}), `{"$version":${ODD}}`],
  ])("the refusal by %s quotes the file's digits", (_, schema, text) => {
    expect(() => parse(schema, text, strict)).toThrow(ODD);
  });
});
