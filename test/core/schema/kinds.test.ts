import { clone, decode, encode, LinkedList, parse, safeParse, stringify, t, toBytes } from "tagwire";
import { describe, expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { refuses } from "../../support/helpers.js";
import { GrassTile, SMALL_WORLD, smallWorld, world } from "../../support/tiles.js";

const shapes = t.tagged("kind", { circle: t.object({ r: t.number }), dot: t.object({}) });
const hex = t.convert(t.string, {
  encode: (n) => n.toString(16),
  decode: (text) => Number.parseInt(text, 16),
});
const nested = t.array(t.lazy(() => nested));
const awkward = '{"__proto__":1,"constructor":2,"toString":3}';

describe.each([
  ["string", t.string, 'é"\n😀\ud800', '"é\\"\\n😀\\ud800"'],
  ["boolean", t.array(t.boolean), [true, false], "[true,false]"],
  ["int", t.array(t.int), [0, -7, 2 ** 53 - 1], "[0,-7,9007199254740991]"],
  [
    "number",
    t.array(t.number),
    [0.1, 1e21, Number.NaN, Infinity, -Infinity],
    '[0.1,1e+21,"NaN","Infinity","-Infinity"]',
  ],
  ["bigint", t.bigint, -(2n ** 64n), '"-18446744073709551616"'],
  ["date", t.date, new Date(Date.UTC(2026, 1, 3, 4, 5, 6, 7)), '"2026-02-03T04:05:06.007Z"'],
  ["literal", t.tuple([t.literal("a"), t.literal(null)]), ["a", null], '["a",null]'],
  ["typed array", t.typedArray(Uint16Array), new Uint16Array([9, 1, 258]).subarray(1), '"AQACAQ=="'],
  ["json", t.json, { a: [1, null, { b: "c" }] }, '{"a":[1,null,{"b":"c"}]}'],
  ["json with awkward keys", t.json, JSON.parse(awkward), awkward],
  ["record with awkward keys", t.record(t.int), JSON.parse(awkward), awkward],
  [
    "grid",
    t.grid(t.int),
    [
      [1, 2],
      [3, 4],
    ],
    "[[1,2],[3,4]]",
  ],
  ["linked list", t.linkedList(t.int), new LinkedList([1, 2]), "[1,2]"],
  ["set", t.set(t.string), new Set(["b", "a"]), '["b","a"]'],
  ["map", t.map(t.tuple([t.int]), t.boolean), new Map([[[1], true]]), "[[[1],true]]"],
  ["object", t.object({ b: t.int, a: t.int.optional(), valueOf: t.int.optional() }), { b: 1 }, '{"b":1}'],
  ["optional items", t.array(t.int.optional()), [1, undefined], "[1,null]"],
  ["lazy", nested, [[], [[]]], "[[],[[]]]"],
  [
    "tagged",
    t.array(shapes),
    [{ kind: "circle", r: 1 }, { kind: "dot" }],
    '[{"kind":"circle","r":1},{"kind":"dot"}]',
  ],
  ["union", t.array(t.union([t.int, t.array(t.string)])), [1, ["a"]], '[1,["a"]]'],
  ["convert", hex, 255, '"ff"'],
  ["world", world, smallWorld(), SMALL_WORLD],
])("%s", (_, schema, value, text) => {
  it("is written as the format says", () => {
    expect(stringify(schema, value)).toBe(text);
    expect(toBytes(schema, value)).toEqual(new TextEncoder().encode(text));
    expect(encode(schema, value)).toEqual(JSON.parse(text));
  });

  it("comes back through every operation", () => {
    const json = JSON.parse(text);
    const bytes = new TextEncoder().encode(text);
    const copies = [
      parse(schema, text),
      parse(schema, bytes.buffer),
      safeParse(schema, bytes).value,
      decode(schema, json),
      clone(schema, value),
    ];
    for (const copy of copies) expect(copy).toEqual(value);
    expect(JSON.stringify(json)).toBe(text);
  });
});

it("writes -0 as 0", () => {
  const schema = t.tuple([t.int, t.number, t.json]);
  expect(stringify(schema, [-0, -0, -0])).toBe("[0,0,0]");
  expect(encode(schema, [-0, -0, -0])).toEqual([0, 0, 0]);
});

it("shares no JSON between a value and its encoding", () => {
  const data = { list: [1] };
  expect(encode(t.json, data).list).not.toBe(data.list);
  expect(decode(t.json, data).list).not.toBe(data.list);
});

it("treats the format's keys as data inside t.json and t.record", () => {
  allowFallback();
  const data = { $ref: "1", $id: "1", $root: 1, $objects: [] };
  expect(parse(t.json, stringify(t.json, data))).toEqual(data);
  expect(stringify(t.record(t.json), data)).toBe(JSON.stringify(data));
  const objects = t.record(t.array(t.object({})));
  expect(parse(objects, stringify(objects, { $root: [{}], $objects: [] }))).toEqual({
    $root: [{}],
    $objects: [],
  });
});

class Inventory extends Map {}
const loop = [];
loop.push(loop);

it.each([
  [t.int, 1.5, "wrong_type", []],
  [t.int, 2 ** 53, "invalid_value", []],
  [t.array(t.string), ["a", undefined], "wrong_type", [1]],
  [t.date, new Date(Number.NaN), "invalid_value", []],
  [t.enum(["a"]), "b", "invalid_value", []],
  [t.typedArray(Uint8Array), new Int8Array(1), "wrong_type", []],
  [t.json, { a: [Number.NaN] }, "invalid_value", ["a", 0]],
  [t.json, { a: new Date() }, "wrong_type", ["a"]],
  [t.json, { a: undefined }, "wrong_type", ["a"]],
  [t.grid(t.int), [[1], [1, 2]], "invalid_value", [1]],
  [t.tuple([t.int]), [1, 2], "invalid_value", []],
  [t.map(t.int, t.int), new Inventory(), "wrong_type", []],
  [t.array(t.int), new (class Stack extends Array {})(), "wrong_type", []],
  [t.date, new (class Moment extends Date {})(), "wrong_type", []],
  [t.map(t.int, t.int), new Map([[1, "a"]]), "wrong_type", [0, 1]],
  [t.object({ x: t.int, y: t.int }), new GrassTile(0, 0), "wrong_type", []],
  [t.object({ a: t.int }), { a: 1, b: 2 }, "unknown_field", ["b"]],
  [shapes, { kind: "square" }, "unknown_tag", ["kind"]],
  [t.object({ a: t.int.refine((n) => n > 0, "must be positive") }), { a: 0 }, "invalid_value", ["a"]],
  [t.array(t.json.optional()), [null], "invalid_value", [0]],
  [nested, loop, "cycle", [0]],
  [t.array(t.union([t.string, t.date])), [new Date()], "ambiguous_union", [0]],
  [t.union([t.string, t.int]), true, "wrong_type", []],
])("refuses to save misfit %#", (schema, value, code, path) => {
  refuses(() => stringify(schema, value), code, path);
  refuses(() => encode(schema, value), code, path);
});

it("refuses JSON that contains itself", () => {
  expect(() => stringify(t.json, loop)).toThrow(expect.objectContaining({ code: "cycle" }));
  refuses(() => decode(t.json, loop), "limit_exceeded", []);
});

it.each([
  [t.object({ a: t.int }), "{}", "missing_field", ["a"]],
  [t.object({ a: t.int.optional() }), '{"a":null}', "wrong_type", ["a"]],
  [t.array(t.int), '[1,"x"]', "wrong_type", [1]],
  [t.object({ a: t.int.default(1.5) }), "{}", "wrong_type", ["a"]],
  [t.bigint, '"0x10"', "invalid_value", []],
  [t.typedArray(Uint16Array), '"AQ=="', "invalid_value", []],
  [t.typedArray(Uint8Array), '"*"', "invalid_value", []],
  [t.set(t.int), "[1,2,1]", "invalid_value", [2]],
  [t.map(t.string, t.int), '[["a",1],["a",2]]', "invalid_value", [1]],
  [t.record(t.int.refine((n) => n > 0, "must be positive")), '{"a":0}', "invalid_value", ["a"]],
  [t.union([t.int, t.object({ a: t.array(t.int) })]), '{"a":[true]}', "wrong_type", ["a", 0]],
])("refuses to load misfit %#", (schema, text, code, path) => {
  refuses(() => parse(schema, text), code, path);
  refuses(() => decode(schema, JSON.parse(text)), code, path);
});

describe("unions", () => {
  it("take the option that keeps every property, and honour refinements", () => {
    const schema = t.array(
      t.union([
        t.object({ a: t.int }),
        t.object({ a: t.int, b: t.int }),
        t.string.refine((s) => s.length === 1, "one letter"),
        t.literal("long"),
      ]),
    );
    const value = [{ a: 1, b: 2 }, { a: 1 }, "x", "long"];
    expect(parse(schema, stringify(schema, value))).toEqual(value);
  });

  it("try each node once, however they nest", () => {
    allowFallback();
    let tests = 0;
    const kind = (name) => t.string.refine((text) => ++tests > 0 && text === name, "other kind");
    const child = t.lazy(() => node).nullable();
    const node = t.union([t.object({ child, kind: kind("a") }), t.object({ child, kind: kind("b") })]);
    let value = null;
    for (let depth = 0; depth < 60; depth++) value = { child: value, kind: "b" };
    expect(parse(node, stringify(node, value))).toEqual(value);
    expect(tests).toBeLessThan(60 * 12);
  });
});
