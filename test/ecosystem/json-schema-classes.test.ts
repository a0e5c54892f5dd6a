import { encode, parse, registry, t } from "tagwire";
import { toJsonSchema } from "tagwire/json-schema";
import { describe, expect, it } from "vitest";
import { flow, MapTile, RiverTile, SMALL_WORLD, tileRegistry, world } from "../support/tiles.js";
import { expectVerdicts, validatorOf } from "./ajv.js";

const place = { x: 0, y: 0 };
const river = { ...place, flow: "UP" };

class Rapids extends RiverTile {
  readonly type = "RAPIDS";
}

it("names classes in $defs, and leads an error to the field at fault", () => {
  expect(Object.keys(toJsonSchema(world).$defs).sort()).toEqual([
    "GrassTile",
    "MapTile",
    "RiverTile",
    "WorldMap",
    "reference",
  ]);
  const validate = validatorOf(world);
  expect(validate(JSON.parse(SMALL_WORLD))).toBe(true);
  expect(validate(JSON.parse(SMALL_WORLD.replace('"x":1', '"x":true')))).toBe(false);
  expect(validate.errors[0]).toMatchObject({ instancePath: "/tiles/0/1/x", keyword: "type" });
});

describe.each([
  ["internal", {}, (type, data) => ({ type, ...data })],
  ["adjacent", { tag: "ctor", content: "data" }, (ctor, data) => ({ ctor, data })],
  ["external", { layout: "external" }, (tag, data) => ({ [tag]: data })],
])("the %s layout", (_, layout, tile) => {
  const tilesWith = (options = {}) =>
    tileRegistry({ ...layout, ...options }).register("RAPIDS", Rapids, {
      fields: { flow },
      aliases: ["FALLS", 7],
    });
  const grass = tile("GRASS", place);

  it("checks the fields that the tag asks for", () => {
    expectVerdicts(tilesWith(), {
      good: [grass, tile("RIVER", river), tile("FALLS", river), tile(7, river)],
      bad: [
        {},
        null,
        place,
        tile("LAVA", place),
        tile("GRASS", river),
        tile("RIVER", place),
        tile("GRASS", undefined),
        { ...grass, RIVER: river },
      ],
    });
  });

  it("takes $id anywhere and $schema at the root", () => {
    const named = { $id: "1", ...grass };
    expectVerdicts(tilesWith(), {
      good: [
        { $schema: "a", ...grass },
        { $schema: "a", ...named },
      ],
      bad: [{ $schema: "a", $id: "1" }],
    });
    expectVerdicts(t.array(tilesWith()), {
      good: [[{ $ref: "1" }, named]],
      bad: [[{ $schema: "a", ...grass }], [{ ...grass, $id: 1 }], [named, { $ref: "1", ...grass }]],
    });
  });

  it.each(["keep", () => new Rapids(0, 0)])(
    "takes unknown tags, and still checks known ones (%s)",
    (unknownTags) => {
      const tiles = tilesWith({ unknownTags });
      expectVerdicts(tiles, { good: [grass, tile("LAVA", { heat: 1 })], bad: [{}, tile("RIVER", place)] });
      expectVerdicts(tiles.of(RiverTile), { good: [tile("LAVA", {})], bad: [grass] });
    },
  );

  it("takes unknown fields when the registry does", () => {
    expectVerdicts(tilesWith({ unknownFields: "keep" }), {
      good: [tile("GRASS", river)],
      bad: [tile("GRASS", {})],
    });
  });

  it("narrows with .of", () => {
    expectVerdicts(tilesWith().of(RiverTile), {
      good: [tile("RIVER", river), tile("RAPIDS", river)],
      bad: [grass],
    });
  });

  it("asks for both version markers", () => {
    const versioned = { version: 2, migrations: { 1: (old) => old } };
    const tiles = tileRegistry({ ...layout, ...versioned }).register("RAPIDS", Rapids, versioned);
    const current = { ...place, $baseVersion: 2, $version: 2 };
    expectVerdicts(tiles, {
      good: [tile("RAPIDS", current)],
      bad: [tile("GRASS", current), tile("RAPIDS", { ...current, $baseVersion: 3 })],
    });
  });

  it("takes any object for a class with its own JSON methods", () => {
    class Cave extends MapTile {
      toJSON() {
        return { depth: 1 };
      }
      static fromJSON() {
        return new Cave(0, 0);
      }
    }
    expectVerdicts(tilesWith().register("CAVE", Cave), { good: [tile("CAVE", { depth: 1 })] });
    expectVerdicts(t.array(t.class(Cave)), { good: [["deep", { $id: "1", $value: 1 }]], bad: [[null]] });
  });

  it("takes nothing while the registry is empty, and needs no content without fields", () => {
    class Empty {}
    const all = registry(Empty, layout);
    expectVerdicts(all, { bad: [{}, tile("a", {})] });
    expectVerdicts(all.register("a", Empty), { good: [tile("a", layout.content ? undefined : {})] });
  });

  it("keeps odd tags, keys and class names as text", () => {
    const names = ["a/b~c", "a b~c", "%2F#", "世界", '"\\', "constructor", "reference"];
    class Base {}
    const all = registry(Base, layout);
    for (const name of names) {
      all.register(name, Object.defineProperty(class extends Base {}, "name", { value: name }), {
        fields: { value: t.literal(name).key(name) },
      });
    }
    expectVerdicts(all, {
      good: names.map((name) => tile(name, { [name]: name })),
      bad: names.map((name) => tile(name, { [name]: "other" })),
    });
  });
});

it("describes t.tagged, which has no identity", () => {
  const shapes = t.tagged("kind", { circle: t.object({ r: t.number }), dot: t.object({}) });
  expectVerdicts(t.array(shapes), {
    good: [[{ kind: "circle", r: 1 }, { kind: "dot" }]],
    bad: [[{ kind: "dot", r: 1 }], [{ kind: "circle" }], [{ kind: "dot", $id: "1" }]],
  });
});

it("stores a key named __proto__ as data", () => {
  const { properties } = toJsonSchema(t.object({ parent: t.string.key("__proto__") }));
  expect(Object.entries(properties).at(-1)).toEqual(["__proto__", { type: "string" }]);
});

describe("the envelope", () => {
  class Link {
    next = null;
  }
  const chainOf = (length) => (length ? Object.assign(new Link(), { next: chainOf(length - 1) }) : null);
  const link = t.class(Link, { fields: { next: t.lazy(() => link).nullable() } });

  it("is checked down to the objects in its table", () => {
    const json = encode(link, chainOf(250));
    const [first, ...rest] = json.$objects;
    expectVerdicts(link, {
      good: [json, { $schema: "a", ...json }],
      bad: [
        { ...json, extra: 1 },
        { ...json, $root: {} },
        { ...json, $objects: {} },
        { ...json, $objects: [{ ...first, next: 1 }, ...rest] },
        { ...json, $objects: [...json.$objects, { next: null }] },
      ],
    });
  });

  it("may hold objects that only kept JSON refers to", () => {
    const schema = t.object({}, { unknownFields: "keep" });
    const text = '{"$root":{"mod":{"$ref":"1"}},"$objects":[{"$id":"1","heat":9}]}';
    expectVerdicts(schema, { good: [encode(schema, parse(schema, text))] });
  });
});
