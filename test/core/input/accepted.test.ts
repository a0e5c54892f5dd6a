import { createMapper, parse, stringify, t } from "tagwire";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { refuses, reorder } from "../../support/helpers.js";
import { GrassTile, SMALL_WORLD, tileRegistry, tiles, world } from "../../support/tiles.js";

const pretty = JSON.stringify(JSON.parse(SMALL_WORLD), null, 2);
const utf16 = (text) => Buffer.from(text, "utf16le");
const expectClean = (input) => expect(stringify(world, parse(world, input))).toBe(SMALL_WORLD);

it.each([
  ["a UTF-8 byte-order mark", Buffer.from(`\ufeff${pretty}`)],
  ["a byte-order mark in text", `\ufeff${pretty}`],
  ["CRLF", `${pretty.replaceAll("\n", "\r\n")}\r\n`],
  ["sorted keys", reorder(pretty)],
  ["5.0 and 5e0 for integers", pretty.replace('"width": 2', '"width": 2.0').replace('"x": 1', '"x": 1e0')],
  ["escapes in keys and tags", pretty.replace('"x"', '"\\u0078"').replace("RIVER", "\\u0052IVER")],
])("reads %s on the fast path", (_, input) => expectClean(input));

describe("as the clean file", () => {
  beforeEach(allowFallback);
  afterEach(vi.unstubAllEnvs);

  it.each([
    ["UTF-16LE", utf16(`\ufeff${pretty}`)],
    ["UTF-16BE", utf16(`\ufeff${pretty}`).swap16()],
    ["UTF-16LE without a mark", utf16(pretty)],
    ["UTF-16BE without a mark", utf16(pretty).swap16()],
    ["comments", `// "a [save\n${pretty.replace(":", "/* : */:/**/")} // end`],
    ["trailing commas", pretty.replace(/\n(\s*[\]}])/g, ",\n$1")],
    ["a $schema key", pretty.replace("{", '{"$schema":"./world.json",')],
  ])("%s", (_, input) => expectClean(input));

  it("a $schema key on a registry in any layout, but only at the root", () => {
    expect(parse(tileRegistry({ layout: "external" }), '{"$schema":"s","GRASS":{"x":1,"y":2}}')).toEqual(
      new GrassTile(1, 2),
    );
    expect(parse(tileRegistry({ content: "c" }), '{"$schema":"s","type":"GRASS","c":{"x":1,"y":2}}')).toEqual(
      new GrassTile(1, 2),
    );
    refuses(() => parse(t.array(t.object({})), '[{"$schema":"s"}]'), "unknown_field", [0, "$schema"]);
  });

  it("bare NaN and Infinity, only where a number is expected", () => {
    expect(parse(t.array(t.number), "[NaN,Infinity,-Infinity]")).toEqual([Number.NaN, Infinity, -Infinity]);
    refuses(() => parse(t.array(t.string), "[NaN]"), "wrong_type", [0]);
    refuses(() => parse(t.json, "[NaN]"), "invalid_value", [0]);
  });

  it("comment marks inside strings, and __proto__ as data", () => {
    const value = parse(t.json, '{"url":"http://a/*b*/","__proto__":{"x":1},}');
    expect(JSON.stringify(value)).toBe('{"url":"http://a/*b*/","__proto__":{"x":1}}');
  });

  describe.each(["UTC", "Pacific/Chatham"])("dates, on a machine in %s", (zone) => {
    it.each([
      ["2026-03-04T05:06:07+02:00", "2026-03-04T03:06:07.000Z"],
      ["2026-03-04T05:06:07.1234567-0130", "2026-03-04T06:36:07.123Z"],
      ["2026-03-04 05:06:07.5", "2026-03-04T05:06:07.500Z"],
      ["2026-03-04T05:06", "2026-03-04T05:06:00.000Z"],
      ["2024-02-29", "2024-02-29T00:00:00.000Z"],
      ["0001-01-01", "0001-01-01T00:00:00.000Z"],
    ])("%s", (text, iso) => {
      vi.stubEnv("TZ", zone);
      expect(parse(t.date, `"${text}"`).toISOString()).toBe(iso);
    });
  });
});

describe("lenient", () => {
  beforeEach(allowFallback);
  const lenient = { lenient: true };

  it("accepts case, spaces and quoted numbers", () => {
    const tile = parse(tiles, '{"Type":" river ","X":"1"," y":" 2 ","FLOW":"up"}', lenient);
    expect(stringify(tiles, tile)).toBe('{"type":"RIVER","x":1,"y":2,"flow":"UP"}');
    expect(
      createMapper(lenient).parse(
        t.object({ hp: t.int.optional() }, { unknownFields: "ignore" }),
        '{"HP":1}',
      ),
    ).toEqual({ hp: 1 });
  });

  it("prefers the exact reading, and refuses typos and two readings", () => {
    expect(parse(t.array(t.union([t.int, t.string])), '["1"]', lenient)).toEqual(["1"]);
    expect(parse(t.array(t.union([t.int, t.boolean])), '["1"]', lenient)).toEqual([1]);
    refuses(() => parse(t.enum(["ab", "AB"]), '"Ab"', lenient), "invalid_value", []);
    refuses(() => parse(tiles, '{"type":"RIVR"}', lenient), "unknown_tag", ["type"]);
    refuses(() => parse(t.int, '""', lenient), "wrong_type", []);
    refuses(() => parse(t.object({ a: t.int }), '{"a":1,"A":2}', lenient), "invalid_value", ["A"]);
  });
});
