import { auto, createMapper, registry, safeParse, stringify, t } from "tagwire";
import { describe, expect, it } from "vitest";
import { make, saying } from "../support/exact.js";
import { breaks, version } from "./lock-support.js";

class Item {
  n = 1;
}
class Axe extends Item {}
class Bow extends Item {}

/** What the lock says, once a real save has shown that it is right. */
function judged(before, after, value) {
  const messages = breaks(before, after);
  const { ok } = safeParse(after, stringify(before, value), { onLoss: "ignore" });
  expect(messages.length === 0, messages.join("\n") || "the lock saw no break").toBe(ok);
  return messages;
}

const items = (options = {}, classes = { axe: Axe, bow: Bow }) => {
  const all = registry(Item, { fields: { n: t.int }, ...options });
  for (const [tag, Class] of Object.entries(classes)) all.register(tag, Class);
  return all;
};

describe("defaultTag", () => {
  const single = t.array(t.class(Axe, { fields: { n: t.int } }));

  it.each([{}, { content: "data" }, { layout: "external" }, { layout: "array" }])(
    "lets a class become a registry with %j",
    (layout) => {
      const axe = new Axe();
      expect(judged(single, t.array(items(layout)), [axe])).toEqual([saying(/as its defaultTag/)]);
      expect(judged(single, t.array(items({ ...layout, defaultTag: "axe" })), [axe, axe])).toEqual([]);
    },
  );

  it("has the old fields checked against its class", () => {
    const next = items({ defaultTag: "axe", fields: { n: t.int, edge: t.int } });
    expect(judged(single, t.array(next), [new Axe()])).toEqual([saying(/"edge".* is required/)]);
    expect(judged(single, t.array(items({ defaultTag: "club" })), [new Axe()])).toEqual([saying(/"club"/)]);
  });

  it("must stay, under an alias if its class is renamed", () => {
    const before = items({ defaultTag: "axe" });
    expect(breaks(before, items())).toEqual([saying(/would now be refused; keep defaultTag: "axe"/)]);
    expect(breaks(before, items({ defaultTag: "bow" }))).toEqual([saying(/would now load as "bow"/)]);
    const renamed = items({ defaultTag: "hatchet" }, { bow: Bow }).register("hatchet", Axe, {
      aliases: ["axe"],
    });
    expect(breaks(before, renamed)).toEqual([]);
  });

  it("makes an earlier option of a union take plain objects", () => {
    const union = (options) => t.union([items(options), t.object({ n: t.int })]);
    expect(breaks(union({}), union({ defaultTag: "axe" }))).toEqual([saying(/can now load as a registry/)]);
  });
});

describe("retired", () => {
  const retiring = () => items({ retired: ["axe"] }, { bow: Bow });
  const axe = new Axe();

  it.each([
    ["an array", t.array, [axe], true],
    ["a set", t.set, new Set([axe]), true],
    ["a record", t.record, { a: axe }, true],
    ["a map's value", (item) => t.map(t.int, item), new Map([[1, axe]]), true],
    ["a map's key", (item) => t.map(item, t.int), new Map([[axe, 1]]), true],
    ["a map as an object", (item) => t.map(t.int, item, { layout: "object" }), new Map([[1, axe]]), true],
    ["a nullable", (item) => t.object({ a: item.nullable() }), { a: axe }, true],
    ["an optional field", (item) => t.object({ a: item.optional() }), { a: axe }, true],
    ["a field with a default", (item) => t.object({ a: item.default(() => new Bow()) }), { a: axe }, true],
    ["a required field", (item) => t.object({ a: item }), { a: axe }, false],
    ["a required field in a list", (item) => t.array(t.object({ a: item })), [{ a: axe }], false],
    [
      "a list and a field",
      (item) => t.object({ a: t.array(item), b: t.tuple([item]) }),
      { a: [], b: [axe] },
      false,
    ],
    ["a tuple in a list", (item) => t.array(t.tuple([t.int, item])), [[1, axe]], false],
    ["a grid", t.grid, [[axe]], false],
    ["the root", (item) => item, axe, false],
  ])("in %s", (_, around, value, isSafe) => {
    const refusal = saying(/"axe" in old saves, which is retired, but a value is required/);
    expect(judged(around(items()), around(retiring()), value)).toEqual(isSafe ? [] : [refusal]);
  });

  it("is the advice for a tag that is gone, and must stay", () => {
    const gone = [saying(/"axe".* is gone.*list the tag in retired/)];
    expect(breaks(t.array(items()), t.array(items({}, { bow: Bow })))).toEqual(gone);
    expect(breaks(t.array(retiring()), t.array(items({}, { bow: Bow })))).toEqual(gone);
  });

  it("works under auto", () => {
    const [before, after] = [auto({ Axe, Bow }), auto({ Bow }, { retired: ["Axe"] })];
    expect(judged(before.of(Bow), after.of(Bow), make(Bow, { spare: axe, bag: [axe] }))).toEqual([]);
    expect(judged(t.array(before.of(Item)), t.array(after.of(Item)), [axe])).toEqual([]);
    expect(judged(before.of(Item), after.of(Item), axe)).toEqual([saying(/retired/)]);
    expect(breaks(after, auto({ Bow }))).toEqual([saying(/"Axe".* is gone/)]);
  });
});

describe("a map as an object", () => {
  const asObject = (key, value = t.string) => t.map(key, value, { layout: "object" });
  const map = new Map([[3, "a"]]);

  it("keeps its layout", () => {
    expect(judged(t.map(t.int, t.string), asObject(t.int), map)).toEqual([
      saying(/was saved as t.map, and is now t.map with layout: "object"/),
    ]);
    expect(judged(asObject(t.int), t.map(t.int, t.string), map)).toHaveLength(1);
  });

  it("has its keys and values checked", () => {
    expect(judged(asObject(t.int), asObject(t.int, t.string.nullable()), map)).toEqual([]);
    expect(judged(asObject(t.int), asObject(t.int, t.int), map)).toHaveLength(1);
    expect(judged(asObject(t.enum(["a", "b"])), asObject(t.enum(["b"])), new Map([["a", ""]]))).toEqual([
      saying(/a key of the root no longer takes "a"/),
    ]);
    expect(breaks(asObject(t.int), asObject(t.string))).toEqual([
      saying(/a key .* t.int, and is now t.string/),
    ]);
  });

  it("can take over from a record, if it takes every key", () => {
    expect(judged(t.record(t.string), asObject(t.string), { x: "a" })).toEqual([]);
    expect(judged(t.record(t.string), asObject(t.int), { x: "a" })).toHaveLength(1);
  });

  it("has keys that a mapper's converters leave alone", () => {
    const converters = { int: t.convert(t.string, { encode: String, decode: Number }) };
    expect(breaks(asObject(t.int), asObject(t.int), [undefined, createMapper({ converters })])).toEqual([]);
  });
});

it("tells a numeric tag of t.tagged from its digits", () => {
  const empty = t.object({});
  const numeric = t.tagged("kind", [[1, empty]]);
  expect(judged(numeric, t.tagged("kind", { 1: empty }), { kind: 1 })).toEqual([]);
  expect(judged(numeric, t.tagged("kind", [["1", empty]]), { kind: 1 })).toEqual([
    saying(/tag 1 .* is gone/),
  ]);
  expect(judged(t.tagged("kind", { 1: empty }), numeric, { kind: "1" })).toEqual([
    saying(/tag "1" .* is gone/),
  ]);
});

describe("under auto", () => {
  const [fly, swim] = [() => "flies", () => "swims"];

  it("a function must stay at its path in a constant", () => {
    const before = auto({}, { constants: { MIXINS: { bird: { move: fly } } } });
    const moved = { MIXINS: { birds: { move: fly }, fish: { move: swim } } };
    expect(judged(before, auto({}, { constants: moved }), fly)).toEqual([
      saying(/"MIXINS.bird.move".* is gone/),
    ]);
    expect(judged(before, auto({}, { constants: { ...moved, "MIXINS.bird.move": fly } }), fly)).toEqual([]);
  });

  it("constants that were added later count", () => {
    const modded = () => {
      const game = auto({});
      game.addConstants({ fly });
      return game;
    };
    expect(judged(modded(), auto({}), fly)).toEqual([saying(/constant "fly" of auto is gone/)]);
    expect(judged(auto({}, { constants: { fly } }), modded(), fly)).toEqual([]);
  });

  it("a name must stay in keep, unless it is saved anyway or migrated", () => {
    class Knight {
      x = 0;
      gold = 0;
      body = { speed: 0 };
    }
    const keeping = (keep, more) =>
      auto({}).register("Knight", Knight, {
        ignore: ["x", "body"],
        create: () => new Knight(),
        keep,
        ...more,
      });
    const before = keeping(["x", "gold", "body.speed"]);
    expect(breaks(before, keeping([]))).toEqual([
      saying(/"body.speed".*back in keep/),
      saying(/"x".*back in keep/),
    ]);
    expect(breaks(before, keeping([], version(2)))).toEqual([]);
    expect(breaks(keeping([]), before)).toEqual([]);
  });

  it("a method must stay in overrides", () => {
    class Bird {
      move() {}
    }
    const game = (options) => auto({}, { constants: { fly } }).register("Bird", Bird, options);
    const [before, bird] = [game({ overrides: ["move"] }), make(Bird, { move: fly })];
    expect(judged(before, game({}), bird)).toEqual([saying(/"move", which would now be refused/)]);
    expect(judged(before, game({ ignore: ["move"] }), bird)).toEqual([]);
  });
});

it("tells a buffer from a typed array, whose text is the same", () => {
  expect(breaks(t.arrayBuffer, t.arrayBuffer.nullable())).toEqual([]);
  expect(breaks(t.typedArray(Uint8Array), t.arrayBuffer)).toEqual([saying(/is now t.arrayBuffer/)]);
});
