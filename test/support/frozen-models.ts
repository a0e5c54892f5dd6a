import { LinkedList, registry, t } from "tagwire";
import { flow, GrassTile, MapTile, RiverTile, smallWorld, tileRegistry, tiles, world } from "./tiles.js";

class Link {
  constructor(
    readonly n,
    readonly next,
  ) {
    Object.freeze(this);
  }
}
const link = t.class(Link, {
  args: ["n", "next"],
  fields: { n: t.int, next: t.lazy(() => link).nullable() },
});

class Parent {
  children = [];
}
class Child {
  constructor(readonly parent) {
    parent.children.push(this);
  }
}
const parent = t.class(Parent, { fields: { children: t.array(t.lazy(() => child)) } });
const child = t.class(Child, { args: ["parent"], fields: { parent } });

class Money {
  constructor(readonly amount) {}
  toJSON() {
    return this.amount;
  }
  static fromJSON(amount) {
    return new Money(amount);
  }
}

class Ore {
  constructor(readonly kind) {}
}

const twice = (value) => [value, value];
const river = () => Object.assign(new RiverTile(1, 2), { flow: "UP" });
const same = (old) => old;

/** For each frozen save: its schema, and the value that it holds. Entries are added, never changed. */
export const frozenModels = {
  world: [world, smallWorld()],
  leaves: [
    t.object({
      string: t.string,
      boolean: t.boolean,
      int: t.int,
      numbers: t.array(t.number),
      bigint: t.bigint,
      dates: t.array(t.date),
      literal: t.literal("a"),
      enums: t.tuple(
        ["value", "name", "index", { A: 25, B: 10 }].map((wire) => t.enum({ A: "a", B: "b" }, { wire })),
      ),
      bytes: t.typedArray(Uint8Array),
      doubles: t.typedArray(Float64Array),
      json: t.json,
    }),
    {
      string: 'é"\\\n😀\ud800',
      boolean: true,
      int: -(2 ** 53 - 1),
      numbers: [0.1, 1e21, 5e-324, Number.NaN, Infinity, -Infinity],
      bigint: -(10n ** 30n),
      dates: [new Date(1e12), new Date(-8.64e15)],
      literal: "a",
      enums: ["b", "b", "b", "b"],
      bytes: Uint8Array.of(0, 255),
      doubles: Float64Array.of(1.5, -0),
      json: JSON.parse('{"$ref":"1","$id":"2","__proto__":[null]}'),
    },
  ],
  containers: [
    t.object({
      grid: t.grid(t.int),
      list: t.linkedList(t.string),
      set: t.set(t.int),
      map: t.map(tiles, t.record(t.int)),
      gaps: t.array(t.int.optional()),
      tagged: t.tagged("kind", { circle: t.object({ r: t.number }) }),
      union: t.array(t.union([t.int, t.string])),
      absent: t.int.optional(),
      renamed: t.int.key("wire name"),
    }),
    {
      grid: [[1], [2]],
      list: new LinkedList(["a", "b"]),
      set: new Set([2, 1]),
      map: new Map([[new GrassTile(0, 0), { $id: 1 }]]),
      gaps: [undefined, 1],
      tagged: { kind: "circle", r: 2 },
      union: [1, "1"],
      renamed: 3,
    },
  ],
  naming: [
    t.tuple(
      ["snake_case", "kebab-case", "PascalCase", "SCREAMING_SNAKE_CASE"].map((naming) =>
        t.object({ maxHP2Bonus: t.int }, { naming }),
      ),
    ),
    [1, 2, 3, 4].map((n) => ({ maxHP2Bonus: n })),
  ],
  omitted: [
    t.object({ a: t.int.nullable(), b: t.int.default(4) }, { omitNull: true, omitDefaults: true }),
    { a: null, b: 4 },
  ],
  layouts: [
    t.tuple([
      t.array(tileRegistry({ tag: "ctor", content: "data" })),
      t.array(tileRegistry({ layout: "external" })),
      t.array(
        registry(Ore, { tag: "kind", args: ["kind"] })
          .register(1, Ore)
          .register(2, Ore),
      ),
    ]),
    [twice(river()), twice(river()), [new Ore(2), new Ore(1)]],
  ],
  shared: [
    t.tuple([
      t.array(t.shared(t.object({ n: t.int }))),
      t.array(t.shared(t.array(t.int))),
      t.array(t.shared(t.date)),
      t.shared(t.record(t.string)),
      t.array(t.class(Money)),
    ]),
    [
      twice({ n: 1 }),
      twice([1]),
      twice(new Date(0)),
      { $ref: "1" },
      [...twice(new Money("5 EUR")), ...twice(new Money({ cents: 5 }))],
    ],
  ],
  cycle: [child, new Child(new Child(new Parent()).parent)],
  table: [link, Array.from({ length: 250 }).reduce((next, _, n) => new Link(n, next), null)],
  versions: [
    registry(MapTile, {
      args: ["x", "y"],
      fields: { x: t.int, y: t.int },
      version: 2,
      migrations: { 1: same },
    }).register("RIVER", RiverTile, {
      fields: { flow },
      version: 3,
      migrations: { 1: same, 2: same },
    }),
    river(),
  ],
};
