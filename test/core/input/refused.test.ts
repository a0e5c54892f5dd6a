import { gzipSync } from "node:zlib";
import { decode, parse, t } from "tagwire";
import { expect, it } from "vitest";
import { errorOf, refuses } from "../../support/helpers.js";
import { SMALL_WORLD, tiles, world } from "../../support/tiles.js";

it.each([
  [Buffer.from('{\n"a":"caf\xe9"}', "latin1"), "bad_encoding", /^line 2, column 9: .*save the file as UTF-8/],
  [Buffer.from(`["${"a".repeat(9000)}\xff"]`, "latin1"), "bad_encoding", /column 9003/],
  [Buffer.from([0x22, 0xed, 0xa0, 0x80, 0x22]), "bad_encoding", /not UTF-8/],
  [Buffer.from([0xff, 0xfe, 0, 0, 0x31, 0, 0, 0]), "bad_encoding", /UTF-32/],
  ["", "empty_input", /empty/],
  [Buffer.from("\ufeff \r\n"), "empty_input", /empty/],
  [Buffer.alloc(4096), "not_json", /NUL bytes/],
  [Buffer.concat([Buffer.from('{"a":"b'), Buffer.alloc(99)]), "truncated", /NUL bytes/],
  ['{"a":[1,', "truncated", /^line 1, column 9: the JSON is cut short/],
  [Buffer.from('"é"').subarray(0, 2), "truncated", /cut short/],
  [gzipSync("{}"), "not_json", /gzipped/],
  ["\n<!DOCTYPE html><html>", "not_json", /HTML/],
  ["```json\n{}\n```", "not_json", /Markdown/],
  ['{\r\n  "a": 1\r\n  "b": 2}', "syntax", 'line 3, column 3: expected "," or "}" at "\\"b\\": 2}"'],
  ["{'a':1}", "syntax", /double quotes/],
  ['{"a":“b”}', "syntax", /straight double quotes/],
  ['{"a":None}', "syntax", /true, false or null/],
  ['"C:\\Users"', "syntax", /backslash/],
  ['"a\nb"', "syntax", /closing quote/],
  ["[1,,2]", "syntax", /column 4/],
  ["[,]", "syntax", /column 2/],
  ["[01]", "syntax", /a value/],
  ["{}{}", "syntax", /the end of the document/],
])("names the cause of unreadable input %#", (input, code, message) => {
  refuses(() => parse(t.json, input), code, [], message);
});

it("tells when text and values were mixed up", () => {
  refuses(() => parse(world, JSON.stringify(SMALL_WORLD)), "double_encoded", [], /twice/);
  refuses(() => parse(world, JSON.parse(SMALL_WORLD)), "invalid_argument", [], /use decode/);
  refuses(() => decode(world, SMALL_WORLD), "invalid_argument", [], /use parse/);
  expect(parse(t.string, JSON.stringify(SMALL_WORLD))).toBe(SMALL_WORLD);
});

it("keeps the real cause when a string that holds JSON is refused for another reason", () => {
  refuses(
    () =>
      parse(
        t.string.refine(() => false, "no"),
        '"[]"',
      ),
    "invalid_value",
    [],
  );
});

it.each([
  [tiles, '{"type":"grass "}', "unknown_tag", ["type"], /did you mean "GRASS"/],
  [tiles, '{"type":"ＧＲＡＳＳ"}', "unknown_tag", ["type"], /did you mean "GRASS"/],
  [tiles, '{"Type":"GRASS"}', "missing_tag", ["type"], /"Type"/],
  [tiles, '{"type":"RIVER","flwo":1}', "unknown_field", ["flwo"], /did you mean "flow"/],
  [
    t.object({ speed: t.int }, { unknownFields: "ignore" }),
    '{"Speed":1}',
    "missing_field",
    ["speed"],
    /"Speed"/,
  ],
  [t.enum(["UP", "DOWN"]), '"DWON"', "invalid_value", [], /did you mean "DOWN"/],
  [t.int, '"5"', "wrong_type", [], /remove the quotes/],
  [t.int, "9007199254740993", "invalid_value", [], /past 2\^53/],
  [t.date, '"2026-02-30"', "invalid_value", [], /does not exist/],
  [t.date, '"2026-02-03T25:00"', "invalid_value", [], /does not exist/],
  [t.date, '"03/04/2026"', "invalid_value", [], /ambiguous.*YYYY-MM-DD/],
  [t.grid(t.int), "[[1,2],[3]]", "invalid_value", [1], /ragged/],
])("gives the fix for near miss %#", (schema, text, code, path, message) => {
  refuses(() => parse(schema, text), code, path, message);
});

it("gives file, line, column and path", () => {
  const text = JSON.stringify(JSON.parse(SMALL_WORLD), null, 1);
  const at = (input) => errorOf(() => parse(world, input, { file: "slot.json" }));
  expect(at(text.replace('"x": 1', '"x": 1.5'))).toMatchObject({
    file: "slot.json",
    line: 14,
    column: 10,
    message: "slot.json:14:10: tiles[0][1].x: expected an integer, got 1.5",
  });
  expect(at(text.replace('"x": 1,', "")).message).toMatch(/^slot.json:11:4: tiles\[0\]\[1\].x: missing/);
  expect(at(text.replace('"$ref": "1"', '"$ref": "2"')).message).toMatch(/^slot.json:21:3: river\[0\]: /);
  expect(at("{\n?").message).toMatch(/^slot.json:2:1: expected/);
  expect(at("").message).toMatch(/^slot.json: the input is empty/);
});

it("shortens long values and keys", () => {
  const long = "x".repeat(1e5);
  const { message, path } = errorOf(() => parse(t.record(t.enum(["a"])), JSON.stringify({ [long]: long })));
  expect(message.length).toBeLessThan(160);
  expect(path).toEqual([long]);
});
