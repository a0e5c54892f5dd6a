import { clone, openDocument, parse, registry, stringify, t } from "tagwire";
import { beforeEach, describe, expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { make, restoredBothWays } from "../../support/exact.js";
import { refuses, shapeOf } from "../../support/helpers.js";

const rewritten = (schema, text) => stringify(schema, parse(schema, text));

describe("t.values", () => {
  beforeEach(allowFallback);

  const numbers = t.values(t.array(t.int));
  const two = t.object({ a: numbers, b: numbers });

  it("reads a collection with its identity, and writes the same form", () => {
    const text = '{"a":{"$id":"1","$values":[1,2]},"b":{"$ref":"1"}}';
    const loaded = parse(two, text);
    expect(loaded.a).toEqual([1, 2]);
    expect(loaded.b).toBe(loaded.a);
    expect(stringify(two, clone(two, loaded))).toBe(text);
    expect(openDocument(text).get("b").read(numbers)).toEqual([1, 2]);
  });

  it("writes an id though nothing refers to it, unless told not to", () => {
    expect(stringify(two, { a: [], b: [1] })).toBe(
      '{"a":{"$id":"1","$values":[]},"b":{"$id":"2","$values":[1]}}',
    );
    expect(stringify(t.values(t.array(t.int), { alwaysId: false }), [1])).toBe('{"$values":[1]}');
  });

  it("follows a reference that comes first, and reads a bare array", () => {
    const loaded = parse(two, '{"a":{"$ref":"7"},"b":{"$values":[1],"$id":"7"}}');
    expect(loaded.a).toBe(loaded.b);
    expect(parse(numbers, "[1]")).toEqual([1]);
  });

  it.each([
    ["a set", t.values(t.set(t.int)), '{"$id":"1","$values":[1]}'],
    ["a grid", t.values(t.grid(t.int)), '{"$id":"1","$values":[[1],[2]]}'],
    [
      "nested lists",
      t.values(t.array(numbers)),
      '{"$id":"1","$values":[{"$id":"2","$values":[]},{"$ref":"2"}]}',
    ],
    ["null", t.array(numbers.nullable()), '[null,{"$id":"1","$values":[]}]'],
    ["a union", t.array(t.union([t.string, numbers])), '["a",{"$id":"1","$values":[1]},{"$ref":"1"}]'],
    ["a $type", t.values(t.array(t.int), { type: "List`1" }), '{"$id":"1","$type":"List`1","$values":[1]}'],
  ])("writes back %s", (_, schema, text) => {
    expect(rewritten(schema, text)).toBe(text);
  });

  it("closes a cycle through the collection", () => {
    class Unit {
      squad = [];
    }
    const squad = t.values(t.array(t.lazy(() => unit)));
    const unit = t.class(Unit, { fields: { squad } });
    const units = [];
    units.push(make(Unit, { squad: units }), make(Unit, { squad: units }));
    for (const copy of restoredBothWays(squad, units)) expect(shapeOf(copy)).toEqual(shapeOf(units));
  });

  it("refuses a wrong item, another key, another $type and missing values, each with its path", () => {
    refuses(() => parse(numbers, '{"$id":"1","$values":[1,"x"]}'), "wrong_type", ["$values", 1]);
    refuses(() => parse(numbers, '{"$values":[],"Count":0}'), "unknown_field", ["Count"]);
    expect(() => parse(t.values(t.array(t.int), { type: "A" }), '{"$type":"B","$values":[]}')).toThrow(/"B"/);
    expect(() => parse(numbers, '{"$id":"1"}')).toThrow(/\$values/);
  });
});

describe('layout: "array"', () => {
  class Pet {
    friend = null;
  }
  class Cat extends Pet {
    lives = 9;
  }
  const petsWith = (options = {}) => {
    const pets = registry(Pet, {
      layout: "array",
      fields: { friend: t.lazy(() => pets).nullable() },
      ...options,
    });
    return pets.register("Cat", Cat, { fields: { lives: t.int }, aliases: ["Kitten"] }).register(2, Pet);
  };
  const pets = petsWith();

  beforeEach(allowFallback);

  it("reads and writes a tag and its content as a pair", () => {
    const text = '["Cat",{"friend":[2,{"friend":null}],"lives":3}]';
    expect(parse(pets, text)).toStrictEqual(make(Cat, { lives: 3, friend: new Pet() }));
    expect(rewritten(pets, text.replace("Cat", "Kitten"))).toBe(text);
  });

  it("wraps a pair that is shared", () => {
    const cat = new Cat();
    cat.friend = cat;
    expect(stringify(pets, cat)).toBe('{"$id":"1","$value":["Cat",{"friend":{"$ref":"1"},"lives":9}]}');
    for (const copy of restoredBothWays(t.object({ a: pets, b: pets }), { a: cat, b: cat }))
      expect(new Set([copy.a, copy.b, copy.a.friend]).size).toBe(1);
  });

  it("holds a chain too long to nest", () => {
    const chain = Array.from({ length: 1000 }).reduce((friend) => make(Cat, { friend }), null);
    for (const copy of restoredBothWays(pets, chain)) expect(shapeOf(copy)).toEqual(shapeOf(chain));
  });

  it("migrates the content, and keeps unknown tags", () => {
    const migrations = { 1: (old) => ({ ...old, friend: null }) };
    const newer = t.array(petsWith({ version: 2, migrations, unknownTags: "keep" }));
    expect(rewritten(newer, '[["Cat",{"lives":1}],["Dog",{"tricks":[1]}],["Fish",3]]')).toBe(
      '[["Cat",{"$baseVersion":2,"friend":null,"lives":1}],["Dog",{"tricks":[1]}],["Fish",3]]',
    );
  });

  it("is told apart from other arrays in a union", () => {
    const text = '[[1,2],["Cat",{"friend":null,"lives":1}]]';
    expect(rewritten(t.array(t.union([t.array(t.int), pets])), text)).toBe(text);
  });

  it("refuses what is no pair, with its path", () => {
    refuses(() => parse(pets, '["Catt",{}]'), "unknown_tag", [0], /"Cat"/);
    refuses(() => parse(pets, '["Cat",{"friend":null,"lives":"x"}]'), "wrong_type", [1, "lives"]);
    refuses(() => stringify(pets, make(Cat, { lives: "x" })), "wrong_type", [1, "lives"]);
    for (const text of ["[]", '["Cat"]', '[2,{"friend":null},1]', '{"type":"Cat"}'])
      refuses(() => parse(pets, text), expect.stringMatching(/wrong_type|invalid_value|missing_tag/), []);
  });
});

it.each([
  ["JSON", Buffer.from('{"gold":500,"name":"Ada"}')],
  ["JSON", Buffer.from("[1,2,3,4,5]")],
  ["gzip", Buffer.from([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3, 1, 2])],
])("says that the input looks like base64 around %s (%#)", (inside, bytes) => {
  refuses(() => parse(t.json, bytes.toString("base64")), "syntax", [], `base64 around ${inside}`);
});
