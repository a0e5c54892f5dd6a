import fc from "fast-check";
import { clone, parse, registry, stringify, t, UnknownVariant } from "tagwire";
import { beforeEach, describe, expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { refuses, reorder, roundTrip, shapeOf } from "../../support/helpers.js";
import { GrassTile, MapTile, tileRegistry, tiles } from "../../support/tiles.js";

// Kept JSON with links in it is left to the reference engine.
beforeEach(allowFallback);

class Portal extends MapTile {
  readonly type = "PORTAL";
  exits = [];
  note = null;
}

function schemas(layout = {}) {
  const modded = tileRegistry(layout);
  modded.register("PORTAL", Portal, { fields: { exits: t.array(modded), note: t.json } });
  return [t.array(modded), t.array(tileRegistry({ ...layout, unknownTags: "keep" }))];
}

it("shows an unknown object's tag and data, and writes it back as it was", () => {
  const [, plain] = schemas();
  const text = '[{"type":"LAVA","$version":2,"heat":[1,{"a":null}]}]';
  const [lava] = parse(plain, text);
  expect(lava).toStrictEqual(new UnknownVariant("LAVA", { $version: 2, heat: [1, { a: null }] }));
  expect(stringify(plain, clone(plain, [lava]))).toBe(text);
  refuses(() => stringify(tiles, lava), "wrong_type", []);
});

describe.each([{}, { content: "data" }, { layout: "external" }])("in the layout %j", (layout) => {
  const [modded, plain] = schemas(layout);
  const pick = fc.noBias(fc.nat(999));
  const anyTiles = fc
    .array(fc.option(fc.array(pick, { maxLength: 3 }), { freq: 3 }), {
      minLength: 1,
      maxLength: 250,
      size: "max",
    })
    .map((plans) => {
      const all = plans.map((exits, x) => (exits ? new Portal(x, 0) : new GrassTile(x, 0)));
      plans.forEach((exits, x) => {
        if (exits) all[x].exits = exits.map((n) => all[n % all.length]);
      });
      return all;
    });

  it("loses nothing when a save is loaded, changed and saved without its mod", () => {
    fc.assert(
      fc.property(
        anyTiles,
        fc.array(pick, { maxLength: 6 }),
        fc.array(pick, { maxLength: 6 }),
        (all, saved, left) => {
          const before = [all[0], ...saved.map((n) => all[n % all.length])];
          const change = (list) => {
            const added = new GrassTile(-1, -1);
            return [added, added, ...left.map((n) => list[n % list.length])];
          };
          const withoutMod = change(parse(plain, reorder(stringify(modded, before))));
          const text = stringify(plain, roundTrip(plain, withoutMod));
          expect(shapeOf(parse(modded, text))).toEqual(shapeOf(change(before)));
        },
      ),
      { numRuns: 150 },
    );
  });
});

it("carries a change to a known object that only the mod's object refers to", () => {
  const [modded, plain] = schemas();
  const grass = new GrassTile(1, 1);
  const [portal, known] = parse(
    plain,
    stringify(modded, [Object.assign(new Portal(0, 0), { exits: [grass] }), grass]),
  );
  known.x = 9;
  expect(parse(modded, stringify(plain, [portal]))[0].exits).toStrictEqual([new GrassTile(9, 1)]);
});

it("does not take the mod's plain data for links", () => {
  const [modded, plain] = schemas();
  const note = [{ $ref: "1" }, { $ref: "2" }, { $id: "2", a: 1 }, { $id: "3" }, { $id: "3" }];
  const [grass, added] = [new GrassTile(1, 1), new GrassTile(2, 2)];
  const loaded = parse(plain, stringify(modded, [Object.assign(new Portal(0, 0), { note }), grass, grass]));
  expect(parse(modded, stringify(plain, [added, added, ...loaded]))[2].note).toEqual(note);
});

it("keeps the objects of two saves apart when they are joined", () => {
  const [modded, plain] = schemas();
  const loaded = [1, 2].flatMap((x) => {
    const inner = new Portal(x, 0);
    return parse(plain, stringify(modded, [Object.assign(new Portal(0, 0), { exits: [inner, inner] })]));
  });
  expect(parse(modded, stringify(plain, loaded)).map(({ exits }) => exits.map((exit) => exit.x))).toEqual([
    [1, 1],
    [2, 2],
  ]);
});

it("lets a fallback replace unknown objects, once each", () => {
  const seen = [];
  const unknownTags = ({ tag, data }, context) => seen.push([tag, context]) && new GrassTile(data.x, 0);
  const [first, second] = parse(
    t.array(tileRegistry({ unknownTags })),
    '[{"$ref":"1"},{"$id":"1","type":"LAVA","x":4}]',
    { context: "c" },
  );
  expect([first, seen]).toStrictEqual([new GrassTile(4, 0), [["LAVA", "c"]]]);
  expect(second).toBe(first);
  refuses(() => parse(tileRegistry({ unknownTags: () => null }), '{"type":"LAVA"}'), "callback_failed", []);
});

describe("unknown fields", () => {
  const schemaWith = (unknownFields) => t.object({ camp: tiles }, { unknownFields });
  const text = '{"pet":{"$id":"7","type":"GRASS","x":1,"y":2},"camp":{"$ref":"7"},"__proto__":{"a":1}}';

  it("are kept out of sight, with their references", () => {
    const value = parse(schemaWith("keep"), text);
    expect(Reflect.ownKeys(value)).toEqual(["camp"]);
    expect(stringify(schemaWith("keep"), value)).toBe(
      '{"camp":{"$id":"1","type":"GRASS","x":1,"y":2},"pet":{"$ref":"1"},"__proto__":{"a":1}}',
    );
  });

  it("are dropped when ignored, though references still lead into them", () => {
    expect(stringify(schemaWith("ignore"), parse(schemaWith("ignore"), text))).toBe(
      '{"camp":{"type":"GRASS","x":1,"y":2}}',
    );
  });

  it("are kept on both levels of the adjacent layout", () => {
    class Item {}
    const items = registry(Item, { content: "data", unknownFields: "keep" }).register("a", Item);
    const adjacent = '{"type":"a","data":{"inner":1},"outer":2}';
    expect(stringify(items, parse(items, adjacent))).toBe(adjacent);
  });
});
