import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { auto, clone, decode, encode, LinkedList, parse, stringify } from "tagwire";
import { beforeEach, describe, expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { errorOf, nestingOf, refuses, reorder, roundTrip } from "../../support/helpers.js";

beforeEach(allowFallback);

class Tile {
  constructor(readonly x) {}
  draw() {}
}
class Bag extends Map {
  capacity = 3;
  constructor() {
    super([["start", 1]]);
  }
  set(key, value) {
    return super.set(`${key}!`, value);
  }
}
class Party extends Set {}
class Path extends Array {}
class Defeat extends RangeError {
  name = "Defeat";
}
const game = auto({ GRASS: Tile, Bag, Party, Path, Defeat });
const strict = { onLoss: "error" };

it.each(
  [
    [new Tile(0), '{"$type":"GRASS","x":0}'],
    [undefined, '{"$undefined":true}'],
    [[-0, Number.NaN, 1.5], '[{"$number":"-0"},{"$number":"NaN"},1.5]'],
    [-5n, '{"$bigint":"-5"}'],
    [new Date(0), '{"$date":"1970-01-01T00:00:00.000Z"}'],
    [new Date(Number.NaN), '{"$date":null}'],
    [new Map([[{}, [1]]]), '{"$map":[[{},[1]]]}'],
    [new Set(["a"]), '{"$set":["a"]}'],
    [new LinkedList([1, 2]), '{"$linkedList":[1,2]}'],
    [/a\/b/gi, '{"$regexp":"/a\\\\/b/gi"}'],
    [new URL("https://example.com/a"), '{"$url":"https://example.com/a"}'],
    [Int16Array.of(1, -1), '{"$Int16Array":"AQD//w=="}'],
    [Object.assign(new Array(5), { 3: "x" }), '{"3":"x","$sparse":5}'],
    [Object.assign([1], { cost: 2 }), '{"$array":[1],"cost":2}'],
    [Object.assign(Object.create(null), { toString: 1 }), '{"$noPrototype":true,"toString":1}'],
    [{ $ref: "1", $type: "GRASS", $$x: "$id" }, '{"$$ref":"1","$$type":"GRASS","$$$x":"$id"}'],
    [new Bag(), '{"$type":"Bag","$map":[["start!",1]],"capacity":3}'],
    [new Party([1]), '{"$type":"Party","$set":[1]}'],
    [Path.of(7), '{"$type":"Path","$array":[7]}'],
    [[Tile], '[{"$class":"GRASS"}]'],
  ].map(([value, text]) => [text, value]),
)("writes and reads %s", (text, value) => {
  expect(stringify(game, value, strict)).toBe(text);
  expect(parse(game, text)).toStrictEqual(value);
  expect(
    parse(
      game,
      reorder(text, (keys) => keys.reverse()),
    ),
  ).toStrictEqual(value);
  expect(decode(game, encode(game, value))).toStrictEqual(value);
});

it("keeps an error's class, message, stack, cause and properties", () => {
  for (const error of [
    new TypeError("a", { cause: new Tile(1) }),
    new Defeat("b"),
    new AggregateError([1], "c"),
  ]) {
    error.code = 7;
    const copy = clone(game, error, strict);
    expect(Object.getPrototypeOf(copy)).toBe(Object.getPrototypeOf(error));
    expect([copy.message, copy.stack, copy.cause, copy.errors, { ...copy }]).toStrictEqual([
      error.message,
      error.stack,
      error.cause,
      error.errors,
      { ...error },
    ]);
  }
});

it("keeps how far a regular expression has searched", () => {
  expect(roundTrip(game, Object.assign(/a/g, { lastIndex: 4 })).lastIndex).toBe(4);
});

it("takes the values of another realm", () => {
  const source = "({ list: [new Date(0)], map: new Map([[1, new Set([/a/])]]), bytes: Uint8Array.of(1) })";
  expect(stringify(game, runInNewContext(source), strict)).toBe(
    stringify(game, new Function(`return ${source}`)()),
  );
});

it("calls no toJSON and no constructor", () => {
  let made = 0;
  class Counted {
    n = ++made;
    toJSON() {
      return "wrong";
    }
  }
  expect(roundTrip(auto({ Counted }), new Counted())).toStrictEqual(
    Object.assign(Object.create(Counted.prototype), { n: 1 }),
  );
  expect(made).toBe(1);
});

it("restores any data", () => {
  const key = fc.oneof(
    fc.string(),
    fc.constantFrom("$id", "$ref", "$type", "$value", "$root", "$objects", "$", "__proto__", "toJSON"),
  );
  const anything = fc.anything({
    key,
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withNullPrototype: true,
    withSparseArray: true,
    withTypedArray: true,
  });
  fc.assert(
    fc.property(anything, (value) => {
      const text = stringify(game, [value, value], strict);
      const [first, second] = parse(game, text);
      expect(first).toEqual(value);
      expect(second).toBe(first);
      expect(stringify(game, [first, second])).toBe(text);
    }),
  );
});

describe("identity", () => {
  it("holds for every kind of object, in cycles too, and keeps the order of keys", () => {
    const all = [[], {}, new Map(), new Set(), new LinkedList(), new Tile(0), new Bag(), Path.of()];
    const [array, object, map, set, list, tile, bag, path] = all;
    array.push(array, all);
    Object.assign(object, { self: object, all, last: 1 });
    map.set(map, all).set(tile, set);
    set.add(set).add(all);
    list.push(list);
    Object.assign(tile, { all, bag });
    bag.set("path", path);
    path.push(bag);
    const text = stringify(game, all, strict);
    const copy = parse(game, text);
    expect(stringify(game, copy)).toBe(text);
    expect([
      copy[0][0] === copy[0],
      copy[2].get(copy[2]) === copy,
      copy[3].has(copy[3]),
      copy[7][0] === copy[6],
    ]).not.toContain(false);
  });

  it.each([
    ["objects", (next) => ({ next }), (node) => node.next],
    ["arrays", (next) => [next], (node) => node[0]],
    ["maps", (next) => new Map([[0, next]]), (node) => node.get(0)],
  ])("lets a chain of %s be of any length", (_, wrap, follow) => {
    let chain = null;
    for (let n = 0; n < 30_000; n++) chain = wrap(chain);
    const text = stringify(game, chain);
    let length = 0;
    for (let node = parse(game, text); node; node = follow(node)) length++;
    expect([length, nestingOf(text) < 110]).toEqual([30_000, true]);
  });
});

describe("loading", () => {
  it.each([
    ['{"$type":"Function"}', "unknown_tag", ["$type"]],
    ['{"$type":"GRASS","draw":1}', "invalid_value", ["draw"]],
    ['{"$type":"GRASS","constructor":1}', "invalid_value", ["constructor"]],
    ['{"$type":"GRASS","__proto__":{}}', "invalid_value", ["__proto__"]],
    ['{"$type":"GRASS","$map":[]}', "wrong_type", []],
    ['{"$type":"Bag"}', "wrong_type", []],
    ['{"$map":[],"get":1}', "invalid_value", ["get"]],
    ['{"$map":[],"size":1}', "invalid_value", ["size"]],
    ['{"$map":[[1,1],[1,2]]}', "invalid_value", []],
    ['{"$array":[],"length":5}', "invalid_value", ["length"]],
    ['{"$error":"Function"}', "invalid_value", ["$error"]],
    ['{"$regexp":"/(/"}', "invalid_value", ["$regexp"]],
    ['{"$sparse":-1}', "wrong_type", ["$sparse"]],
    ['{"a":{"$number":"1"}}', "wrong_type", ["a", "$number"]],
    ['{"$undefined":true,"a":1}', "unknown_field", ["a"]],
    ['{"$price":1}', "unknown_field", ["$price"]],
    ['[{"$ref":"9"}]', "dangling_ref", [0]],
  ])("refuses %s", (text, code, path) => {
    refuses(() => parse(game, text), code, path);
  });

  it("keeps __proto__ as data in a plain object", () => {
    const loaded = parse(game, '{"__proto__":{"polluted":1}}');
    expect([Object.getPrototypeOf(loaded), Object.keys(loaded)]).toEqual([Object.prototype, ["__proto__"]]);
  });

  it("obeys the limits", () => {
    expect(errorOf(() => parse(game, "[[[1]]]", { limits: { depth: 2 } })).code).toBe("limit_exceeded");
    refuses(() => parse(game, '{"$bigint":"1000"}', { limits: { bigintDigits: 3 } }), "limit_exceeded", [
      "$bigint",
    ]);
  });

  it("checks the class under .of", () => {
    expect(parse(game.of(Tile), '{"$type":"GRASS","x":1}')).toStrictEqual(new Tile(1));
    refuses(() => parse(game.of(Tile), '{"$type":"Party","$set":[]}'), "wrong_type", ["$type"]);
    refuses(() => parse(game.of(Tile), '{"x":1}'), "wrong_type", [], /instance of Tile/);
    refuses(() => stringify(game.of(Tile), new Party()), "wrong_type", []);
  });
});
