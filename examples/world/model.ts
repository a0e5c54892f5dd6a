import { LinkedList } from "tagwire";

export const DIRECTIONS = ["UP", "DOWN", "LEFT", "RIGHT"] as const;
export type Direction = (typeof DIRECTIONS)[number];

export abstract class MapTile {
  abstract readonly type: string;
  /** The sides at which water enters and leaves. */
  inDirection: Direction | null = null;
  outDirection: Direction | null = null;

  constructor(
    readonly x: number,
    readonly y: number,
  ) {}
}

export class GrassTile extends MapTile {
  readonly type = "GRASS";
}

export class ForestTile extends MapTile {
  readonly type = "FOREST";
}

export class RiverTile extends MapTile {
  readonly type = "RIVER";
}

export class LakeTile extends MapTile {
  readonly type = "LAKE";
}

export class HomeSettlementTile extends MapTile {
  readonly type = "HOME_SETTLEMENT";
}

export class WorldMap {
  day = 1;
  tiles: MapTile[][] = [];
  /** The grid's own tiles, from the spring to the lake. */
  river = new LinkedList<MapTile>();

  constructor(
    readonly width: number,
    readonly height: number,
  ) {}
}
