import { decode, parse, registry, stringify, t } from "tagwire";
import { beforeEach, expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { refuses, reorder } from "../../support/helpers.js";
import { flow, GrassTile, MapTile, RiverTile, tiles } from "../../support/tiles.js";

// Objects of an old version are left to the reference engine.
beforeEach(allowFallback);

class Hero {}
const toV2 = ({ hp, ...rest }) => ({ ...rest, health: hp });
const toV3 = (old) => ({ ...old, health: { now: old.health } });
const heroOf = (migrations = { 1: toV2, 2: toV3 }) => {
  const hero = t.class(Hero, {
    version: 3,
    migrations,
    fields: { health: t.object({ now: t.int }), next: t.lazy(() => hero).optional() },
  });
  return hero;
};

it.each([
  '{"hp":5}',
  '{"$version":1,"hp":5}',
  '{"health":5,"$version":2}',
  '{"$version":3,"health":{"now":5}}',
])("brings %s up to date", (text) => {
  expect(stringify(heroOf(), parse(heroOf(), text))).toBe('{"$version":3,"health":{"now":5}}');
});

it("refuses a newer save, naming both versions", () => {
  refuses(() => parse(heroOf(), '{"$version":4}'), "newer_version", ["$version"], /version 4.*version 3/);
  refuses(() => parse(tiles, '{"type":"GRASS","$baseVersion":2}'), "newer_version", ["$baseVersion"]);
  refuses(() => parse(heroOf(), '{"$version":"2"}'), "invalid_value", ["$version"]);
});

it("refuses a broken chain at definition", () => {
  refuses(() => heroOf({ 1: toV2 }), "invalid_definition", [], /from 2 to 3/);
  refuses(() => heroOf({ 1: toV2, 2: toV3, 3: toV3 }), "invalid_definition", [], /migration 3/);
});

it("refuses a step that returns nothing", () => {
  refuses(() => parse(heroOf({ 1: () => {}, 2: toV3 }), "{}"), "callback_failed", [], /returned undefined/);
});

it("counts a registry's version apart from its members'", () => {
  const all = registry(MapTile, {
    args: ["x", "y"],
    fields: { x: t.int, y: t.int },
    version: 2,
    migrations: { 1: ({ at, ...rest }) => ({ ...rest, x: at[0], y: at[1] }) },
  }).register("RIVER", RiverTile, {
    fields: { flow },
    aliases: ["STREAM"],
    version: 2,
    migrations: { 1: (old) => ({ ...old, flow: old.x > 0 ? "UP" : null }) },
  });
  const current = '{"type":"RIVER","$baseVersion":2,"$version":2,"x":1,"y":2,"flow":"UP"}';
  for (const old of [
    '{"type":"STREAM","at":[1,2]}',
    '{"type":"RIVER","$baseVersion":2,"x":1,"y":2}',
    current,
  ]) {
    expect(stringify(all, parse(all, old))).toBe(current);
  }
});

it("migrates each object once: nested, shared, in the table or in a union", () => {
  const seen = [];
  const hero = heroOf({ 1: (old) => seen.push(old.hp) && toV2(old), 2: toV3 });
  const text =
    '{"$root":[{"$ref":"a"},{"$id":"a","hp":1,"next":{"hp":2,"next":{"$ref":"b"}}},{"$ref":"b"}],"$objects":[{"$id":"b","hp":3}]}';
  const [first, second, third] = parse(t.array(t.union([t.int, hero])), text);
  expect(seen.sort()).toEqual([1, 2, 3]);
  expect(first).toBe(second);
  expect(first.next.next).toBe(third);
});

it("leaves decode's input unchanged when a step works in place", () => {
  const json = { stats: { hp: 1 } };
  const step = (old) => {
    old.stats.hp++;
    return old;
  };
  expect(decode(t.object({ stats: t.record(t.int) }, { version: 2, migrations: { 1: step } }), json)).toEqual(
    { stats: { hp: 2 } },
  );
  expect(json).toEqual({ stats: { hp: 1 } });
});

const grass = '{"$id":"1","type":"GRASS","x":1,"y":2}';

it.each([
  ["drops", ({ home, ...rest }) => rest, {}],
  [
    "moves",
    ({ home, ...rest }) => ({ ...rest, places: [structuredClone(home.tile)] }),
    { places: t.array(tiles) },
  ],
  [
    "copies",
    ({ home, ...rest }) => ({ ...rest, places: [home.tile, home.tile] }),
    { places: t.array(tiles) },
  ],
])("keeps references to an object first written in a field that a step %s", (_, step, fields) => {
  const save = t.object({
    owner: t.object(fields, { version: 2, migrations: { 1: step } }),
    camp: tiles,
    spawn: tiles,
  });
  const text = `{"owner":{"home":{"tile":${grass}}},"camp":{"$ref":"1"},"spawn":{"$ref":"1"}}`;
  for (const { owner, camp, spawn } of [parse(save, text), parse(save, reorder(text))]) {
    expect(camp).toStrictEqual(new GrassTile(1, 2));
    expect(new Set([camp, spawn, ...(owner.places ?? [])]).size).toBe(1);
  }
});

it("builds an object once when it and the dropped object around it are both referred to", () => {
  class Camp {}
  const save = t.object(
    { tile: tiles, camp: t.class(Camp, { fields: { tile: tiles } }) },
    { version: 2, migrations: { 1: ({ old, ...rest }) => rest } },
  );
  const { tile, camp } = parse(
    save,
    `{"old":{"$id":"2","tile":${grass}},"tile":{"$ref":"1"},"camp":{"$ref":"2"}}`,
  );
  expect(camp.tile).toBe(tile);
});

it("still refuses a duplicate id inside a migrated object", () => {
  const save = t.object({ list: t.array(tiles) }, { version: 2, migrations: { 1: (old) => old } });
  refuses(() => parse(save, `{"list":[${grass},${grass}]}`), "duplicate_id", ["list", 1]);
});

it("refuses a table entry's id inside a migrated object", () => {
  const save = t.object({ tile: tiles }, { version: 2, migrations: { 1: (old) => old } });
  refuses(() => parse(save, `{"$root":{"tile":${grass}},"$objects":[${grass}]}`), "duplicate_id", [
    "$root",
    "tile",
  ]);
});

it("migrates each place of an object that an outer step repeats or supplies", () => {
  const scale = (old) => {
    old.pos.x *= 32;
    return old;
  };
  const point = t.object({ pos: t.object({ x: t.int }) }, { version: 2, migrations: { 1: scale } });
  const home = { pos: { x: 1 } };
  const hero = t.object(
    { at: point, spawn: point, home: point },
    { version: 2, migrations: { 1: (old) => ({ ...old, spawn: old.at, home }) } },
  );
  expect(Object.values(parse(hero, '{"at":{"pos":{"x":1}}}')).map(({ pos }) => pos.x)).toEqual([32, 32, 32]);
  expect(home.pos.x).toBe(1);
});

it("lets a union's later option be at a later version", () => {
  const union = t.union([
    t.object({ a: t.int }),
    t.object({ b: t.int }, { version: 2, migrations: { 1: (old) => old } }),
  ]);
  expect(parse(union, stringify(union, { b: 1 }))).toEqual({ b: 1 });
  refuses(() => parse(union, '{"$version":3,"b":1}'), "newer_version", ["$version"]);
});
