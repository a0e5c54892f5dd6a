import { createMapper, parse, stringify, t } from "tagwire";
import { describe, expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { lossesOf, restored, restoredBothWays, saying } from "../../support/exact.js";
import { refuses, shapeOf } from "../../support/helpers.js";

const mapOf = (key, value = t.string) => t.map(key, value, { layout: "object" });
const LAVA = { heat: 9 };

describe('t.map with layout: "object"', () => {
  it.each([
    ["strings", t.string, ["b", "__proto__", "$ref", ""], '{"b":"x","__proto__":"x","$ref":"x","":"x"}'],
    ["integers", t.int, [0, 3, -2], '{"0":"x","3":"x","-2":"x"}'],
    ["long integers", t.int64, [2n ** 63n], '{"9223372036854775808":"x"}'],
    ["bigints", t.bigint, [-5n], '{"-5":"x"}'],
    [
      "an enum",
      t.enum([2, "UP", true, null]),
      [2, null, true, "UP"],
      '{"2":"x","null":"x","true":"x","UP":"x"}',
    ],
    ["an enum's names", t.enum({ Fire: 5 }, { wire: "name" }), [5], '{"Fire":"x"}'],
    ["constants", t.constant({ LAVA }), [LAVA], '{"LAVA":"x"}'],
  ])("has %s as keys", (_, key, keys, text) => {
    if (keys.includes("$ref")) allowFallback();
    const map = new Map(keys.map((each) => [each, "x"]));
    expect(stringify(mapOf(key), map, { onLoss: "error" })).toBe(text);
    expect([...parse(mapOf(key), text)]).toEqual([...map]);
  });

  it("is named by the error for an object where pairs are expected", () => {
    refuses(() => parse(t.map(t.int, t.string), '{"3":"a"}'), "wrong_type", [], /layout: "object"/);
  });

  it.each(["x", "03", "1.5", "1e3", " 1", "-0", "", "9007199254740993"])(
    "refuses %j as an integer",
    (key) => {
      refuses(() => parse(mapOf(t.int), JSON.stringify({ [key]: "a" })), "invalid_value", [key]);
    },
  );

  it("checks keys and values both ways", () => {
    const positive = mapOf(t.int.refine((key) => key > 0, "not positive"));
    refuses(() => parse(positive, '{"0":"a"}'), "invalid_value", ["0"], /not positive/);
    refuses(() => parse(positive, '{"1":2}'), "wrong_type", ["1"]);
    refuses(() => stringify(positive, new Map([[0, "a"]])), "invalid_value", [], /not positive/);
    refuses(() => stringify(positive, new Map([["1", "a"]])), "wrong_type", []);
    refuses(() => stringify(positive, { 1: "a" }), "wrong_type", [], /a Map/);
    const renamed = mapOf(t.constant({ LAVA }, { aliases: { MAGMA: "LAVA" } }));
    refuses(() => parse(renamed, '{"LAVA":"a","MAGMA":"b"}'), "invalid_value", ["MAGMA"]);
  });

  it("refuses keys that text could not stand for", () => {
    for (const key of [t.number, t.date, t.string.nullable(), t.enum([1, "1"]), t.object({})])
      refuses(() => mapOf(key), "invalid_definition", [], /drop the layout/);
    refuses(() => t.map(t.int, t.int, { layout: "objet" }), "invalid_definition", [], /"object"/);
  });

  it("says once that an object cannot keep the order of integer keys", () => {
    const schema = mapOf(t.int);
    const save = (keys) => (options) => stringify(schema, new Map(keys.map((key) => [key, ""])), options);
    expect(lossesOf(save([1, 3]))).toEqual([]);
    expect(lossesOf(save([3, 1]))).toEqual([[[], saying(/ascending order/)]]);
    expect(lossesOf(save([3, 1]))).toEqual([]);
  });

  it("can be shared and be part of a cycle", () => {
    allowFallback();
    class Room {}
    const rooms = t.shared(mapOf(t.string, t.class(Room, { fields: { all: t.lazy(() => rooms) } })));
    const all = new Map();
    for (const name of ["$id", "hall"]) all.set(name, Object.assign(new Room(), { all }));
    expect(shapeOf(restored(rooms, all))).toEqual(shapeOf(all));
    const mapper = createMapper({ shared: "all" });
    const one = new Map([[1, "a"]]);
    for (const [a, b] of restoredBothWays(t.array(mapOf(t.int)), [one, one], mapper)) expect(a).toBe(b);
  });

  it.each([
    [false, { 1: "new" }],
    [true, { 1: "new", 2: "stale" }],
  ])("is loaded into a live Map, with merge %s", (merge, expected) => {
    allowFallback();
    const names = new Map([[1, "old"]]).set(2, "stale");
    const into = { names };
    parse(t.object({ names: mapOf(t.int) }), '{"names":{"1":"new"}}', { into, merge });
    expect(into.names).toBe(names);
    expect(Object.fromEntries(names)).toEqual(expected);
  });

  it("keeps its keys from a mapper's converters", () => {
    const mapper = createMapper({
      converters: { int: t.convert(t.string, { encode: String, decode: Number }) },
    });
    expect(mapper.stringify(mapOf(t.int, t.int), new Map([[1, 2]]))).toBe('{"1":"2"}');
  });
});
