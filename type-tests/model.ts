import { LinkedList, registry, type Schema, t } from "tagwire";

/** The value of a schema, so that a test can state its exact type. */
export declare function load<T>(schema: Schema<T>): T;

export type Direction = "UP" | "DOWN";

export abstract class MapTile {
  abstract readonly type: string;
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}
  describe(): string {
    return this.type;
  }
}
export class GrassTile extends MapTile {
  readonly type = "GRASS";
}
export class RiverTile extends MapTile {
  readonly type = "RIVER";
  flow: Direction | null = null;
}
export class WorldMap {
  tiles: MapTile[][] = [];
  river = new LinkedList<MapTile>();
  constructor(
    readonly width: number,
    readonly height: number,
  ) {}
}

export const flow = t.enum(["UP", "DOWN"]).nullable();
export const place = { x: t.int, y: t.int };
export const noTiles = registry(MapTile, { tag: "type", args: ["x", "y"], fields: place });
export const tiles = noTiles.register("GRASS", GrassTile).register("RIVER", RiverTile, { fields: { flow } });
export const world = t.class(WorldMap, {
  args: ["width", "height"],
  fields: { width: t.int, height: t.int, tiles: t.grid(tiles), river: t.linkedList(tiles) },
});
