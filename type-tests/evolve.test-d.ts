import { type Json, type JsonObject, registry, type Schema, t, type UnknownVariant } from "tagwire";
import { expectError, expectNotAssignable, expectType } from "tsd";
import { GrassTile, load, MapTile, noTiles, place, type RiverTile, tiles, WorldMap } from "./model.js";

// Migrations
type Version2 = { health: number };
expectType<{ hp: number }>(
  load(
    t.object(
      { hp: t.int },
      {
        version: 3,
        migrations: {
          1(old) {
            expectType<JsonObject>(old);
            return { health: old.life };
          },
          2: ({ health }: Version2) => ({ hp: health }),
        },
      },
    ),
  ),
);
registry(MapTile, { fields: place, version: 2, migrations: { 1: (old) => ({ ...old, y: 0 }) } });
noTiles.register("GRASS", GrassTile, { aliases: ["LAWN", 7], version: 2, migrations: { 1: (old) => old } });
expectError(t.object({}, { version: "2" }));
expectError(t.object({}, { version: 2, migrations: { 1: () => {} } }));
expectError(t.object({}, { version: 2, migrations: { one: () => ({}) } }));

// The placeholder is in the type exactly when unknown tags are kept.
const modded = registry(MapTile, { args: ["x", "y"], fields: place, unknownTags: "keep" }).register(
  "GRASS",
  GrassTile,
);
expectType<MapTile | UnknownVariant>(load(modded));
expectType<Schema<(MapTile | UnknownVariant)[][]>>(t.grid(modded));
expectType<GrassTile | UnknownVariant>(load(modded.seal()));
expectType<Schema<GrassTile | UnknownVariant>>(modded.of(GrassTile));
expectType<(new (...args: never) => MapTile) | undefined>(modded.classOf("GRASS"));
expectType<MapTile>(load(registry(MapTile, { fields: place, unknownTags: "error" })));
expectNotAssignable<UnknownVariant>({ tag: "LAVA", data: {} });
expectError(registry(MapTile, { fields: place, unknownTags: "ignore" }));
expectError(
  t.class(WorldMap, { create: () => new WorldMap(0, 0), partial: true, fields: { tiles: t.grid(modded) } }),
);

const replacing = registry(MapTile, {
  fields: place,
  unknownTags(unknown, context) {
    expectType<string | number>(unknown.tag);
    expectType<Json>(unknown.data);
    expectType<unknown>(context);
    return new GrassTile(0, 0);
  },
});
expectType<MapTile>(load(replacing));
expectType<MapTile>(load(registry(MapTile, { fields: place, unknownTags: () => new GrassTile(0, 0) })));
expectType<MapTile>(load(registry(MapTile, { fields: place, unknownTags: (_, spare: GrassTile) => spare })));
expectError(registry(MapTile, { fields: place, unknownTags: () => null }));

// replace takes a used tag, and checks all else as register does. Old instances still save.
class NewGrass extends MapTile {
  readonly type = "GRASS";
  height = 0;
}
expectType<GrassTile | RiverTile | NewGrass>(
  load(tiles.replace("GRASS", NewGrass, { fields: { height: t.int } }).seal()),
);
expectError(tiles.replace("GRASS", NewGrass));
expectError(tiles.replace("RIVER", NewGrass, { fields: { height: t.int } }));
