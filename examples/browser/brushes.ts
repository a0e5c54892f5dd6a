import { LinkedList } from "tagwire";
import {
  ForestTile,
  GrassTile,
  HomeSettlementTile,
  LakeTile,
  type MapTile,
  RiverTile,
  type WorldMap,
} from "../world/model.js";

export interface Brush {
  readonly title: string;
  readonly colour: string;
  readonly glyph: string;
  readonly Tile: new (x: number, y: number) => MapTile;
}

/** By tag. */
export const BRUSHES: Record<string, Brush> = {
  GRASS: { title: "Grass", colour: "#699a45", glyph: "", Tile: GrassTile },
  FOREST: { title: "Forest", colour: "#2f6b3a", glyph: "▲", Tile: ForestTile },
  RIVER: { title: "River", colour: "#3b8ccb", glyph: "~", Tile: RiverTile },
  LAKE: { title: "Lake", colour: "#24598f", glyph: "≈", Tile: LakeTile },
  HOME_SETTLEMENT: { title: "Home", colour: "#c2622d", glyph: "⌂", Tile: HomeSettlementTile },
};

/** Keeps the river a list of the grid's own tiles. */
export function paint(map: WorldMap, x: number, y: number, { Tile }: Brush): void {
  const old = map.tiles[y]?.[x];
  if (!old || old instanceof Tile) return;
  const tile = new Tile(x, y);
  map.tiles[y][x] = tile;
  map.river = new LinkedList([...map.river].filter((other) => other !== old));
  if (tile instanceof RiverTile) map.river.push(tile);
}
