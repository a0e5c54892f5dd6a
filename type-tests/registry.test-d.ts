import { registry, type Schema, type SealedRegistry, t } from "tagwire";
import { expectError, expectType } from "tsd";
import { flow, GrassTile, load, MapTile, noTiles, place, RiverTile, tiles } from "./model.js";

expectType<MapTile>(load(tiles));
expectType<Schema<MapTile | null>>(tiles.nullable());
expectType<readonly (string | number)[]>(tiles.tags);
expectType<boolean>(tiles.has("GRASS"));
expectType<(new (...args: never) => MapTile) | undefined>(tiles.classOf("GRASS"));
expectType<Schema<RiverTile>>(tiles.of(RiverTile));
expectError(tiles.of(Date));

// Another module adds to a registry through its type.
function addMod(host: typeof noTiles): void {
  host.register("GRASS", GrassTile);
}
addMod(noTiles);
addMod(tiles);

// Sealing
const sealed = tiles.seal();
expectType<SealedRegistry<GrassTile | RiverTile, "GRASS" | "RIVER">>(sealed);
expectType<Schema<(GrassTile | RiverTile)[]>>(t.array(sealed));
expectType<Schema<MapTile>>(sealed.of(MapTile));
expectType<SealedRegistry<MapTile>>(noTiles.seal());
expectError(sealed.register("GRASS", GrassTile));
const tile = load(sealed);
switch (tile.type) {
  case "GRASS":
    expectType<GrassTile>(tile);
    break;
  case "RIVER":
    expectType<RiverTile>(tile);
    break;
  default:
    expectType<never>(tile);
}

// Rejections
class Stranger {
  readonly type = "STRANGER";
}
expectError(registry(MapTile));
expectError(registry(MapTile, { fields: { x: t.int, y: t.string } }));
expectError(registry(MapTile, { fields: { ...place, type: t.string } }));
expectError(registry(MapTile, { args: ["x", "z"], fields: place }));
expectError(registry(MapTile, { fields: place }).register("GRASS", GrassTile));
expectError(noTiles.register("RIVER", RiverTile));
expectError(noTiles.register("RIVER", RiverTile, { fields: { flow: t.string } }));
expectError(noTiles.register("RIVER", RiverTile, { fields: { flow, x: t.int } }));
expectError(noTiles.register("STRANGER", Stranger, { args: [] }));
expectError(noTiles.register("GRAS", GrassTile));
expectError(noTiles.register("BASE", MapTile));
expectError(tiles.register("GRASS", GrassTile));

// A member inherits args unless it gives args or create.
class Town extends MapTile {
  readonly type = "TOWN";
  constructor(
    readonly name: string,
    x: number,
    y: number,
  ) {
    super(x, y);
  }
}
tiles.register("TOWN", Town, { args: ["name", "x", "y"], fields: { name: t.string } });
tiles.register("TOWN", Town, {
  fields: { name: t.string },
  create(fields) {
    expectType<{ x: number; y: number; name: string }>(fields);
    return new Town(fields.name, fields.x, fields.y);
  },
  afterLoad: (town) => expectType<Town>(town),
});
expectError(tiles.register("TOWN", Town, { fields: { name: t.string } }));

// The registry's create builds every member, whatever its constructor takes.
const built = registry(MapTile, {
  fields: place,
  create(fields, context, { tag, Class }) {
    expectType<{ x: number; y: number }>(fields);
    expectType<unknown>(context);
    expectType<string | number>(tag);
    return new Class(fields);
  },
});
expectType<Town>(load(built.register("TOWN", Town, { fields: { name: t.string } }).seal()));
expectError(built.register("TOWN", Town, { args: ["x"], fields: { name: t.string } }));
expectError(registry(MapTile, { fields: place, create: () => new Stranger() }));
registry(MapTile, {
  args: ["type", "x"],
  fields: place,
  create(fields, _, { Class }) {
    expectType<{ type: string; x: number }>(fields);
    return new Class(fields.x);
  },
});

// Several tags on one class, and the tag as an argument
class Ore {
  constructor(readonly kind: "IRON" | "GOLD") {}
}
const ores = registry(Ore, { tag: "kind", args: ["kind"] });
expectType<SealedRegistry<Ore, "IRON" | "GOLD">>(ores.register("IRON", Ore).register("GOLD", Ore).seal());
for (const kind of ["IRON", "GOLD"] as const) ores.register(kind, Ore);
expectError(ores.register("TIN", Ore));

// Numbers, enum members and strings known only at run time as tags
enum Op {
  Move = 1,
  Wait = 2,
}
abstract class Command {}
class Move extends Command {
  readonly op = Op.Move;
}
class Quit extends Command {}
const commands = registry(Command, { tag: "op", content: "data" }).register(Op.Move, Move).register(9, Quit);
expectType<readonly (Op.Move | 9)[]>(commands.seal().tags);
expectError(commands.register(Op.Wait, Move));
expectError(commands.register(9, Quit));
declare const modTag: string;
expectType<readonly string[]>(
  registry(Command, { layout: "external" }).register(modTag, Quit).register("quit", Quit).seal().tags,
);

// What the registry ignores or leaves out, members need not list, but may.
abstract class Sprite {
  texture = "";
  alpha = 1;
}
class Ship extends Sprite {
  speed = 0;
}
const sprites = registry(Sprite, { partial: true });
sprites.register("ship", Ship, { fields: { speed: t.number, alpha: t.number } });
registry(Sprite, { fields: { texture: t.ignore, alpha: t.ignore } }).register("ship", Ship, {
  fields: { speed: t.number, alpha: t.number },
});
expectError(sprites.register("ship", Ship));

// Recursion
abstract class Layer {
  parent: Layer | null = null;
}
class Group extends Layer {
  layers: Layer[] = [];
}
const layer = t.lazy((): Schema<Layer> => layers);
const layers = registry(Layer, { fields: { parent: layer.nullable() } }).register("group", Group, {
  fields: { layers: t.array(layer) },
});
expectType<Group>(load(layers.seal()));
