import { LinkedList, registry, t } from "tagwire";

export abstract class MapTile {
  abstract readonly type: string;
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}
}
export class GrassTile extends MapTile {
  readonly type = "GRASS";
}
export class RiverTile extends MapTile {
  readonly type: string = "RIVER";
  flow = null;
}
export class WorldMap {
  tiles = [];
  river = new LinkedList();
  constructor(
    readonly width: number,
    readonly height: number,
  ) {}
}

export const flow = t.enum(["UP", "DOWN", "LEFT", "RIGHT"]).nullable();

export const tileRegistry = (options = {}) =>
  registry(MapTile, { args: ["x", "y"], fields: { x: t.int, y: t.int }, ...options })
    .register("GRASS", GrassTile)
    .register("RIVER", RiverTile, { fields: { flow } });

export const worldOf = (tiles) =>
  t.class(WorldMap, {
    args: ["width", "height"],
    fields: { width: t.int, height: t.int, tiles: t.grid(tiles), river: t.linkedList(tiles) },
  });

export const tiles = tileRegistry();
export const world = worldOf(tiles);

export function smallWorld() {
  const map = new WorldMap(2, 1);
  map.tiles = [[new GrassTile(0, 0), Object.assign(new RiverTile(1, 0), { flow: "UP" })]];
  map.river.push(map.tiles[0][1]);
  return map;
}

export const SMALL_WORLD =
  '{"width":2,"height":1,"tiles":[[{"type":"GRASS","x":0,"y":0},{"$id":"1","type":"RIVER","x":1,"y":0,"flow":"UP"}]],"river":[{"$ref":"1"}]}';
