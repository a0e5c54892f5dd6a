// The README's example, as the entry point whose bundle is weighed.
import { LinkedList, parse, registry, stringify, t } from "tagwire";

type Direction = "UP" | "DOWN" | "LEFT" | "RIGHT";

abstract class MapTile {
  abstract readonly type: string;
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}
}
class GrassTile extends MapTile {
  readonly type = "GRASS";
}
class RiverTile extends MapTile {
  readonly type = "RIVER";
  flow: Direction | null = null;
}

class WorldMap {
  tiles: MapTile[][] = [];
  river = new LinkedList<MapTile>();
  constructor(
    readonly width: number,
    readonly height: number,
  ) {}
}

const direction = t.enum(["UP", "DOWN", "LEFT", "RIGHT"]);

const tiles = registry(MapTile, { tag: "type", args: ["x", "y"], fields: { x: t.int, y: t.int } })
  .register("GRASS", GrassTile)
  .register("RIVER", RiverTile, { fields: { flow: direction.nullable() } });

export const world = t.class(WorldMap, {
  args: ["width", "height"],
  fields: { width: t.int, height: t.int, tiles: t.grid(tiles), river: t.linkedList(tiles) },
});

export const map = new WorldMap(2, 1);
map.tiles = [[new GrassTile(0, 0), new RiverTile(1, 0)]];
map.river.push(map.tiles[0][1]);

export function roundTrip(): WorldMap {
  return parse(world, stringify(world, map));
}
