import { readFileSync } from "node:fs";
import { parse, registry, stringify, t } from "tagwire";
import { beforeEach, expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { shapeOf } from "../../support/helpers.js";

// These files stand for what players have on disk. If one fails to load, fix the code; never write it anew.
const read = (name) =>
  readFileSync(new URL(`../../frozen/v1-additions-2/${name}.json`, import.meta.url), "utf8");

beforeEach(allowFallback);

const asObject = { layout: "object" };
const stock = new Map([["axe", 2]]);
const move = t.object({ x: t.int });

it.each([
  [
    "object-map",
    t.tuple([
      t.map(t.int, t.string, asObject),
      t.map(t.enum({ FIRE: 0 }, { wire: "name" }), t.int, asObject),
      t.array(t.shared(t.map(t.string, t.int, asObject))),
    ]),
    [new Map([[3, "a"]]).set(-1, "b"), new Map([[0, 1]]), [stock, stock, new Map([["$id", 3]])]],
  ],
  [
    "numeric-tags",
    t.tuple([
      t.array(
        t.tagged("op", [
          [1, move],
          [2, t.object({})],
        ]),
      ),
      t.array(t.tagged("op", { 1: move })),
    ]),
    [
      [{ op: 1, x: 2 }, { op: 2 }],
      [
        { op: 1, x: 3 },
        { op: "1", x: 4 },
      ],
    ],
  ],
])("the frozen save %s loads whole, and is still what gets written", (name, schema, value) => {
  expect(shapeOf(parse(schema, read(name)))).toEqual(shapeOf(value));
  expect(stringify(schema, value)).toBe(read(name));
});

it("the frozen save with untagged and retired objects loads", () => {
  class Coin {
    n = 1;
  }
  const items = registry(Coin, { fields: { n: t.int }, defaultTag: "coin", retired: ["axe"] }).register(
    "coin",
    Coin,
  );
  const coin = new Coin();
  const loaded = parse(
    t.object({ bag: t.array(items), hand: items.nullable() }),
    read("default-and-retired-tags"),
  );
  expect(shapeOf(loaded)).toEqual(shapeOf({ bag: [coin, coin], hand: null }));
});
