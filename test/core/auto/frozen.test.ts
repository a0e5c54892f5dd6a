import { readFileSync } from "node:fs";
import { auto, LinkedList, parse, stringify, t } from "tagwire";
import { expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";

class Entity {
  x = 1;
}
class Hero extends Entity {}
class Inventory extends Map {}
class Vector {
  x = 2;
}
const patrol = () => 0;

const game = auto({ Hero, Inventory }, { constants: { patrol } })
  .register("Entity", Entity, { version: 2, migrations: { 1: (old) => old } })
  .register("Hero", Hero, { version: 2, migrations: { 1: (old) => old } })
  .register("Vector", Vector, { schema: t.class(Vector, { fields: { x: t.int } }) });

function everyValue() {
  const error = new RangeError("too far", { cause: 1 });
  error.stack = "RangeError: too far";
  return {
    scalars: [undefined, null, -0, Number.NaN, Number.NEGATIVE_INFINITY, 1.5, 2n ** 70n, "$ref", true],
    dates: [new Date(1e12), new Date(Number.NaN)],
    containers: [
      new Map([[1, 2]]),
      new Set([3]),
      new LinkedList([4]),
      Object.assign(new Inventory([["a", 1]]), { limit: 2 }),
    ],
    arrays: [Object.assign(new Array(4), { 2: "x" }), Object.assign([1], { cost: 2 }), Float32Array.of(0.5)],
    others: [
      Object.assign(/a+/g, { lastIndex: 2 }),
      new URL("https://example.com/"),
      error,
      Object.create(null),
    ],
    named: [patrol, Hero],
    instances: [new Hero(), new Vector()],
    $type: { $id: "1", $$: 2 },
  };
}

function graph() {
  const [hero, list, vector] = [new Hero(), [], new Vector()];
  let chain = list;
  for (let n = 0; n < 120; n++) chain = { next: chain };
  list.push(Object.assign(hero, { list }), vector);
  return { chain, hero, vector };
}

it.each([
  ["auto-values", everyValue],
  ["auto-graph", graph],
])("opens the frozen save %s, and writes it again", (name, make) => {
  allowFallback();
  const text = readFileSync(new URL(`../../frozen/v1-additions/${name}.json`, import.meta.url), "utf8");
  const loaded = parse(game, text);
  expect(loaded).toStrictEqual(make());
  expect(stringify(game, loaded)).toBe(text);
});

it("opens the frozen save of kept properties, paths and unknown names, and writes it again", () => {
  allowFallback();
  class Knight {
    #size = 0;
    pos = { x: 0 };
    z = 0;
    get size() {
      return this.#size;
    }
    set size(size) {
      this.#size = size;
    }
    describe() {}
  }
  const MIXINS = { Brave: { describe: () => "brave" }, "v1.2": { onHit: [() => "ouch"] } };
  const modded = auto({}, { constants: { MIXINS }, unknownTags: "keep" }).register("Knight", Knight, {
    ignore: ["pos", "z"],
    keep: ["z", "size", "pos.x"],
    overrides: ["describe"],
    create: () => new Knight(),
  });
  const text = readFileSync(
    new URL("../../frozen/v1-additions-2/auto-keep-and-paths.json", import.meta.url),
    "utf8",
  );
  const loaded = parse(modded, text);
  const [knight, ogre, ruby] = loaded;
  expect([knight.z, knight.size, knight.pos, knight.describe(), knight.onHit(), ogre.tag, ruby.tag]).toEqual([
    5,
    3,
    { x: 6 },
    "brave",
    "ouch",
    "Ogre",
    "RUBY",
  ]);
  expect(stringify(modded, loaded)).toBe(text);
});
