import { registry, t } from "tagwire";
import {
  DIRECTIONS,
  ForestTile,
  GrassTile,
  HomeSettlementTile,
  LakeTile,
  MapTile,
  RiverTile,
  WorldMap,
} from "./model.js";

const direction = t.enum(DIRECTIONS).nullable();

export const tiles = registry(MapTile, {
  args: ["x", "y"],
  fields: { x: t.int, y: t.int, inDirection: direction, outDirection: direction },
})
  .register("GRASS", GrassTile)
  .register("FOREST", ForestTile)
  .register("RIVER", RiverTile)
  .register("LAKE", LakeTile)
  .register("HOME_SETTLEMENT", HomeSettlementTile);

export const world = t.class(WorldMap, {
  args: ["width", "height"],
  omitDefaults: true,
  fields: {
    width: t.int,
    height: t.int,
    day: t.int.default(1),
    tiles: t.grid(tiles),
    river: t.linkedList(tiles),
  },
});
