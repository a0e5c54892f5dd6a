import { clone, parse, stringify, t } from "tagwire";
import { describe, expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { refuses, reorder, roundTrip, shapeOf } from "../../support/helpers.js";
import { GrassTile, RiverTile, SMALL_WORLD, tiles, world } from "../../support/tiles.js";

function expectRestored(schema, value) {
  const text = stringify(schema, value);
  for (const copy of [parse(schema, text), parse(schema, reorder(text)), clone(schema, value)]) {
    expect(shapeOf(copy)).toEqual(shapeOf(value));
  }
  return text;
}

it("keeps one instance across a grid, Map keys and Set members", () => {
  const [tile, twin] = [new GrassTile(0, 0), new GrassTile(0, 0)];
  const schema = t.object({ set: t.set(tiles), map: t.map(tiles, tiles), grid: t.grid(tiles) });
  expectRestored(schema, { set: new Set([tile, twin]), map: new Map([[tile, twin]]), grid: [[twin, tile]] });
});

describe("a child that takes its parent as a constructor argument", () => {
  class Parent {
    name = "";
    children = [];
  }
  class Child {
    constructor(readonly parent) {
      this.greeting = `child of ${parent.name}`;
      parent.children.push(this);
    }
  }
  const parent = t.class(Parent, { fields: { children: t.array(t.lazy(() => child)), name: t.string } });
  const child = t.class(Child, { args: ["parent"], fields: { parent, greeting: t.ignore } });
  const family = Object.assign(new Parent(), { name: "P" });
  const [, younger] = [new Child(family), new Child(family)];

  it("is restored from the parent", () => void expectRestored(parent, family));
  it("is restored from the child", () => void expectRestored(child, younger));
});

it("hands a constructor finished arguments, also through forward references", () => {
  class Leaf {}
  class Branch {}
  class Trunk {
    constructor(branch) {
      this.branch = branch;
      this.seen = branch.leaf.colour;
    }
  }
  const leaf = t.class(Leaf, { fields: { colour: t.string } });
  const branch = t.class(Branch, { fields: { leaf } });
  const schema = t.tuple([t.class(Trunk, { args: ["branch"], fields: { branch } }), branch, leaf]);
  const text = '[{"branch":{"$ref":"b"}},{"$id":"b","leaf":{"$ref":"l"}},{"$id":"l","colour":"red"}]';
  expect(parse(schema, text)[0].seen).toBe("red");
});

describe("a cycle of constructor arguments", () => {
  class Twin {
    constructor(public other) {}
  }
  const twin = t.class(Twin, { args: ["other"], fields: { other: t.lazy(() => twin) } });

  it("is not saved", () => {
    const first = new Twin(null);
    first.other = new Twin(first);
    refuses(() => stringify(twin, first), "cycle", ["other", "other"], /args/);
  });

  it("is not loaded", () => {
    refuses(() => parse(twin, '{"$id":"1","other":{"$ref":"1"}}'), "cycle", ["other"]);
  });
});

describe("t.shared", () => {
  it("gives a plain object identity", () => {
    const node = t.shared(t.object({ self: t.lazy(() => node), n: t.int }));
    const value = { self: null, n: 1 };
    value.self = value;
    expect(expectRestored(node, value)).toBe('{"$id":"1","self":{"$ref":"1"},"n":1}');
    expect(Object.keys(roundTrip(node, value))).toEqual(["self", "n"]);
  });

  it("wraps a container only when it is reached twice", () => {
    allowFallback();
    const [once, twice] = [[1], [2]];
    const list = () => t.shared(t.array(t.int));
    expect(expectRestored(t.tuple([list(), list(), list()]), [once, twice, twice])).toBe(
      '[[1],{"$id":"1","$value":[2]},{"$ref":"1"}]',
    );
  });

  it("lets containers hold themselves", () => {
    allowFallback();
    const set = t.shared(
      t.set(
        t.map(
          t.lazy(() => set),
          t.int,
        ),
      ),
    );
    const value = new Set();
    expectRestored(set, value.add(new Map([[value, 1]])));
  });

  it("wraps data whose keys are the format's", () => {
    allowFallback();
    const data = { $ref: "1", $value: "x" };
    expect(expectRestored(t.array(t.shared(t.record(t.string))), [data, data])).toBe(
      '[{"$id":"2","$value":{"$ref":"1","$value":"x"}},{"$ref":"2"}]',
    );
  });

  it("refuses one object under two different schemas", () => {
    const [numbers, strings] = [t.shared(t.array(t.int)), t.shared(t.array(t.string))];
    const empty = [];
    refuses(() => stringify(t.tuple([numbers, strings]), [empty, empty]), "wrong_ref", [1]);
    refuses(
      () => parse(t.tuple([numbers, strings]), '[{"$id":"1","$value":[1]},{"$ref":"1"}]'),
      "wrong_ref",
      [1],
    );
  });

  it("is needed for a cycle or a long chain of plain objects", () => {
    const node = t.object({ next: t.lazy(() => node).nullable() });
    const loop = { next: { next: null } };
    loop.next.next = loop;
    refuses(() => stringify(node, loop), "cycle", ["next", "next"], /t\.shared/);
    let chain = null;
    for (let n = 0; n < 300; n++) chain = { next: chain };
    refuses(() => stringify(node, chain), "limit_exceeded", Array(256).fill("next"), /t\.shared/);
  });
});

it("keeps identity through a union of classes", () => {
  allowFallback();
  const [grass, river] = [new GrassTile(0, 0), new RiverTile(1, 1)];
  expectRestored(t.array(t.union([t.string, tiles.of(GrassTile), tiles.of(RiverTile)])), [
    river,
    "a",
    grass,
    river,
    grass,
  ]);
});

it("refuses references that are wrong", () => {
  refuses(() => parse(world, SMALL_WORLD.replace('"$ref":"1"', '"$ref":"2"')), "dangling_ref", ["river", 0]);
  refuses(() => parse(world, SMALL_WORLD.replace('{"type"', '{"$id":"1","type"')), "duplicate_id", [
    "tiles",
    0,
    1,
  ]);
  refuses(() => parse(world, SMALL_WORLD.replace('"$ref":"1"', '"$ref":"1","x":1')), "wrong_ref", [
    "river",
    0,
    "$ref",
  ]);
  const toWorld = SMALL_WORLD.replace("{", '{"$id":"w",').replace('"$ref":"1"', '"$ref":"w"');
  refuses(() => parse(world, toWorld), "wrong_ref", ["river", 0], /WorldMap.*MapTile/);
  const narrowed = t.tuple([tiles, tiles.of(RiverTile)]);
  refuses(() => parse(narrowed, '[{"$id":"1","type":"GRASS","x":0,"y":0},{"$ref":"1"}]'), "wrong_ref", [1]);
});

it("refuses a flat table that is wrong", () => {
  const entry = '{"$id":"1","type":"GRASS","x":0,"y":0}';
  const load = (root, objects) => () => parse(tiles, `{"$root":${root},"$objects":[${objects}]}`);
  refuses(load('{"$ref":"1"}', [entry, entry]), "duplicate_id", ["$objects", 1]);
  refuses(load(entry, [entry]), "duplicate_id", ["$root"]);
  refuses(load('{"$ref":"1"}', [entry.replace("0", "[]")]), "wrong_type", ["$objects", 0, "x"]);
  refuses(load('{"$ref":"1"}', ["{}"]), "wrong_type", ["$objects", 0]);
});
