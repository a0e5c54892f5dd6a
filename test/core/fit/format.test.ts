import fc from "fast-check";
import { format, stringify, t, toBytes } from "tagwire";
import { expect, it } from "vitest";
import { refuses } from "../../support/helpers.js";
import { smallWorld, world } from "../../support/tiles.js";

it("indents as JSON.stringify does", () => {
  fc.assert(
    fc.property(fc.jsonValue(), fc.constantFrom(0, 1, 4, "\t"), (json, indent) => {
      expect(format(JSON.stringify(json, null, 3), { indent })).toBe(JSON.stringify(json, null, indent));
    }),
  );
});

it.each([
  [{ colonPadding: "both" }, '{"b" : 1,"10" : 2,"9" : 3}'],
  [{ colonPadding: "none", indent: 1 }, '{\n "b":1,\n "10":2,\n "9":3\n}'],
  [{ sortKeys: true }, '{"10":2,"9":3,"b":1}'],
])("takes %j", (options, text) => {
  expect(format('{"b":1,"10":2,"9":3}', options)).toBe(text);
});

it("keeps each tile, and each row of numbers, on one line for diffs", () => {
  expect(stringify(world, smallWorld(), { layout: "diff" }).split("\n").slice(3, 9)).toEqual([
    '  "tiles": [',
    "    [",
    '      {"type": "GRASS", "x": 0, "y": 0},',
    '      {"$id": "1", "type": "RIVER", "x": 1, "y": 0, "flow": "UP"}',
    "    ]",
    "  ],",
  ]);
  expect(format("[[1,2],[3,4]]", { layout: "diff" })).toBe("[\n  [1, 2],\n  [3, 4]\n]");
  expect(format('[{"RIVER":{"at":[1,2]}}]', { layout: "diff" })).toBe('[\n  {"RIVER": {"at": [1, 2]}}\n]');
});

it("gives the same bytes for records that differ only in order, when sorting", () => {
  const bytes = (record) => toBytes(t.record(t.int), record, { sortKeys: true });
  expect(bytes({ a: 1, b: 2 })).toEqual(bytes({ b: 2, a: 1 }));
});

it("changes no spelling", () => {
  expect(format('[ 1.0, 1E+2, 12345678901234567890, -0, "\\u0041\\/", NaN, ]')).toBe(
    '[1.0,1E+2,12345678901234567890,-0,"\\u0041\\/",NaN]',
  );
});

it("keeps comments when there are lines for them", () => {
  const text = '// top\n{"a":[1, // one\n2], /* b */ "b":{ // empty\n}} // end';
  const formatted =
    '// top\n{\n  "a": [\n    1,\n    // one\n    2\n  ],\n  /* b */\n  "b": {\n    // empty\n  }\n}\n// end';
  expect(format(text, { layout: "diff" })).toBe(formatted);
  expect(format(formatted)).toBe('{"a":[1,2],"b":{}}');
});

it("refuses an indent that would not be JSON", () => {
  refuses(() => stringify(t.int, 1, { indent: "--" }), "invalid_argument", []);
});
