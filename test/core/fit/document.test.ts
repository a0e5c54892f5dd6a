import { createMapper, openDocument, t } from "tagwire";
import { expect, it } from "vitest";
import { refuses } from "../../support/helpers.js";
import { RiverTile, SMALL_WORLD, tiles } from "../../support/tiles.js";

const text = '{"names":[["a"],["b",3]],\n"scores":[{"max_hp":1}],"none":null}';
const root = openDocument(text);

it("reads a node by key, index or path", () => {
  expect(root.get("names").get(0).read(t.array(t.string))).toEqual(["a"]);
  expect(root.get("names", 1, 1).read(t.int)).toBe(3);
  expect(root.get("scores").read(t.array(t.record(t.number)))).toEqual([{ max_hp: 1 }]);
});

it("tells a node's key, kind and children", () => {
  expect(root.children.map(({ key, kind }) => [key, kind])).toEqual([
    ["names", "array"],
    ["scores", "array"],
    ["none", "null"],
  ]);
  expect(root.get("names", 1).children.map(({ path, kind }) => [path, kind])).toEqual([
    [["names", 1, 0], "string"],
    [["names", 1, 1], "number"],
  ]);
  expect([root.has("none"), root.has("toString"), root.get("names").has("length")]).toEqual([
    true,
    false,
    false,
  ]);
});

it("gives the full path of a fault", () => {
  refuses(() => root.get("names").read(t.array(t.array(t.string))), "wrong_type", ["names", 1, 1]);
  refuses(() => root.get("score"), "missing_field", ["score"], /did you mean "scores"/);
  refuses(() => root.get("names", 2), "missing_field", ["names", 2], /2 items/);
  refuses(() => root.get("none", "a"), "wrong_type", ["none"]);
  refuses(
    () => openDocument(text, { file: "a.json" }).get("scores", 0).read(t.int),
    "wrong_type",
    ["scores", 0],
    /^a\.json:2:11: /,
  );
});

it("follows references out of the node", () => {
  expect(openDocument(SMALL_WORLD).get("river", 0).read(tiles)).toBeInstanceOf(RiverTile);
});

it("uses a mapper's settings", () => {
  const mapper = createMapper({ naming: "snake_case" });
  expect(
    openDocument(text, { mapper })
      .get("scores", 0)
      .read(t.object({ maxHp: t.int })),
  ).toEqual({ maxHp: 1 });
});

it("opens a save with a flat table at its real root", () => {
  const save = openDocument(
    '{"$root":{"tile":{"$ref":"1"}},"$objects":[{"$id":"1","type":"GRASS","x":4,"y":0}]}',
  );
  expect(save.get("tile").read(tiles).x).toBe(4);
  expect(save.read(t.object({ tile: tiles })).tile.x).toBe(4);
  refuses(() => save.get("tile").read(t.int), "wrong_type", ["$root", "tile"]);
  refuses(() => save.read(t.object({ tile: t.int })), "wrong_type", ["$root", "tile"]);
});
