import { parse, registry, stringify, t } from "tagwire";
import { describe, expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { refuses, reorder, roundTrip } from "../../support/helpers.js";
import {
  flow,
  GrassTile,
  MapTile,
  RiverTile,
  SMALL_WORLD,
  smallWorld,
  tileRegistry,
  tiles,
  world,
} from "../../support/tiles.js";

class Rapids extends RiverTile {
  readonly type = "RAPIDS";
}

it.each([
  [{}, '{"$id":"1","type":"GRASS","x":1,"y":2}'],
  [{ tag: "ctor", content: "data" }, '{"$id":"1","ctor":"GRASS","data":{"x":1,"y":2}}'],
  [{ layout: "external" }, '{"$id":"1","GRASS":{"x":1,"y":2}}'],
])("writes and reads the layout %j", (layout, text) => {
  const schema = t.array(tileRegistry(layout));
  const tile = new GrassTile(1, 2);
  // Under another tag key, the tile's own `type` is an unlisted property.
  expect(stringify(schema, [tile, tile], { onLoss: "ignore" })).toBe(`[${text},{"$ref":"1"}]`);
  const [first, second] = parse(
    schema,
    reorder(`[{"$ref":"1"},${text}]`, (keys) => keys.reverse()),
  );
  expect(first).toStrictEqual(tile);
  expect(second).toBe(first);
});

it("takes numbers as tags, apart from their strings", () => {
  class Base {}
  class One extends Base {}
  expect(stringify(registry(Base).register(1, One), new One())).toBe('{"type":1}');
  refuses(
    () => parse(registry(Base).register(1, One), '{"type":"1"}'),
    "unknown_tag",
    ["type"],
    /did you mean 1\?/,
  );
  expect(parse(registry(Base, { layout: "external" }).register(1, One), '{"1":{}}')).toStrictEqual(new One());
});

it.each([[["kind"]], [[]]])("lets tags share a class that holds its tag (args %j)", (args) => {
  class Ore {
    constructor(public kind) {}
  }
  const ores = t.array(registry(Ore, { tag: "kind", args }).register("IRON", Ore).register("GOLD", Ore));
  expect(roundTrip(ores, [new Ore("GOLD"), new Ore("IRON")])).toStrictEqual([
    new Ore("GOLD"),
    new Ore("IRON"),
  ]);
  refuses(() => stringify(ores, [new Ore("TIN")]), "tag_mismatch", [0, "kind"]);
  refuses(() => stringify(ores, [new Ore(undefined)]), "tag_mismatch", [0, "kind"]);
});

it("tells its tags and classes", () => {
  const all = tileRegistry().register("RAPIDS", Rapids, { fields: { flow }, aliases: ["FALLS"] });
  expect(all.tags).toEqual(["GRASS", "RIVER", "RAPIDS"]);
  expect([all.has("RIVER"), all.has("FALLS"), all.has("toString")]).toEqual([true, true, false]);
  expect([all.classOf("FALLS"), all.classOf("constructor")]).toEqual([Rapids, undefined]);
});

it("takes registrations after first use, until it is sealed", () => {
  const all = tileRegistry();
  const text = '{"type":"RAPIDS","x":0,"y":0,"flow":null}';
  roundTrip(all, new GrassTile(0, 0));
  refuses(() => parse(all, text), "unknown_tag", ["type"]);
  refuses(() => stringify(all, new Rapids(0, 0)), "unregistered_class", [], /Rapids/);
  all.register("RAPIDS", Rapids, { fields: { flow } });
  expect(stringify(all.seal(), parse(all, text))).toBe(text);
  refuses(() => all.register("LATE", class Late extends MapTile {}), "invalid_definition", [], /sealed/);
});

it("narrows to a subclass and its descendants, which keep their tags", () => {
  const rivers = tileRegistry().register("RAPIDS", Rapids, { fields: { flow } }).of(RiverTile);
  expect(stringify(rivers, new RiverTile(0, 0))).toBe('{"type":"RIVER","x":0,"y":0,"flow":null}');
  expect(roundTrip(rivers, new Rapids(0, 0))).toBeInstanceOf(Rapids);
  refuses(() => stringify(rivers, new GrassTile(0, 0)), "wrong_type", []);
  refuses(() => parse(t.array(rivers), '[{"type":"GRASS","x":0,"y":0}]'), "wrong_type", [0, "type"]);
});

describe("hot reloading", () => {
  it("ignores a repeated registration", () => {
    expect(tileRegistry().register("GRASS", GrassTile).tags).toEqual(["GRASS", "RIVER"]);
  });

  it("replaces a class, and still saves its old instances", () => {
    allowFallback();
    const all = tileRegistry();
    const grass = all.of(GrassTile);
    const text = stringify(grass, parse(grass, '{"type":"GRASS","x":1,"y":2}'));
    class NewGrass extends MapTile {
      readonly type = "GRASS";
    }
    all.replace("GRASS", NewGrass);
    expect(parse(grass, text)).toStrictEqual(new NewGrass(1, 2));
    expect(stringify(all, new GrassTile(1, 2))).toBe(text);
    expect(all.tags).toEqual(["GRASS", "RIVER"]);
  });
});

describe("refusals", () => {
  it.each([
    [
      '"RIVER"',
      '"RIVR"',
      "unknown_tag",
      ["type"],
      'tiles[0][1].type: unknown tag "RIVR"; did you mean "RIVER"?',
    ],
    ['"RIVER"', '"constructor"', "unknown_tag", ["type"], /known: "GRASS", "RIVER"/],
    ['"RIVER"', '"__proto__"', "unknown_tag", ["type"], /register it/],
    ['"RIVER"', '["RIVER"]', "unknown_tag", ["type"], /an array/],
    ['"type":"RIVER",', "", "missing_tag", ["type"], /missing tag "type"/],
    ['"x":1', '"x":true', "wrong_type", ["x"], /expected an integer, got true/],
    [',"flow":"UP"', "", "missing_field", ["flow"], /missing field "flow"/],
    ['"flow"', '"__proto__"', "unknown_field", ["__proto__"], /unknown field/],
  ])("name the place when %s becomes %s", (from, to, code, path, message) => {
    refuses(() => parse(world, SMALL_WORLD.replace(from, to)), code, ["tiles", 0, 1, ...path], message);
  });

  it("cover an instance whose tag disagrees", () => {
    const map = smallWorld();
    map.tiles[0][0].type = "RIVER";
    refuses(() => stringify(world, map), "tag_mismatch", ["tiles", 0, 0, "type"], /holds "RIVER".*"GRASS"/);
  });

  it("never fall back to a parent class", () => {
    class Meadow extends GrassTile {}
    refuses(() => stringify(t.array(tiles), [new Meadow(0, 0)]), "unregistered_class", [0]);
    refuses(() => stringify(t.class(GrassTile), new Meadow(0, 0)), "unregistered_class", []);
    refuses(() => stringify(tiles, { type: "GRASS", x: 0, y: 0 }), "wrong_type", []);
  });

  it("leave a duplicate key to the last one, as JSON.parse does", () => {
    allowFallback();
    expect(parse(tiles, '{"type":"RIVER","x":1,"x":2,"y":0,"type":"GRASS"}')).toStrictEqual(
      new GrassTile(2, 0),
    );
  });
});

class WithGetter {
  get area() {
    return 1;
  }
}

it.each([
  [() => tileRegistry().register("GRASS", Rapids), /"GRASS" is used by both GrassTile and Rapids/],
  [() => tileRegistry().register("RAPIDS", Rapids, { aliases: ["RIVER"] }), /both RiverTile and Rapids/],
  [
    () => tileRegistry().register("RAPIDS", Rapids, { fields: { flow: flow.key("x") } }),
    /"x" of MapTile and field "flow" of Rapids/,
  ],
  [
    () => tileRegistry().register("RAPIDS", Rapids, { fields: { x: t.int } }),
    /"x" of Rapids is already a field of MapTile/,
  ],
  [
    () => tileRegistry().register("RAPIDS", Rapids, { fields: { flow: flow.key("type") } }),
    /the tag and field "flow"/,
  ],
  [() => tileRegistry().register("OTHER", WithGetter), /WithGetter does not extend MapTile/],
  [() => registry(MapTile, { fields: { type: t.string } }), /the tag and field "type" of MapTile/],
  [() => registry(MapTile, { tag: "$id" }), /reserved/],
  [() => t.object({ id: t.int.key("$id") }), /own \$id and field "id"/],
  [() => t.object({ a: t.int, b: t.int.aliases("a") }), /field "a".*field "b"/],
  [() => t.object({ a: undefined }), /field "a".*t\.lazy/],
  [() => t.tagged("kind", { a: t.object({ kind: t.string }) }), /clashes with the tag/],
  [() => t.class(GrassTile, { args: ["X"], fields: { x: t.int } }), /did you mean "x"/],
  [() => t.class(WithGetter, { fields: { area: t.int } }), /no setter/],
  [() => t.union(t.int, t.string), /in one array/],
  [() => t.enum(null), /a list or an enum/],
  [() => t.class(undefined), /circular import/],
  [() => t.object({}, { unknownFields: "Keep" }), /did you mean "keep"/],
])("throws at definition %#", (define, message) => {
  refuses(define, "invalid_definition", [], message);
});
