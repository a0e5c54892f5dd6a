// The classes and fields of examples/world.
import { family, single } from "./classes.js";
import { createRandom } from "./random.js";
import { grid, int, list, nullable, oneOf } from "./types.js";

const direction = nullable(oneOf("UP", "DOWN", "LEFT", "RIGHT"));

const TILE_FIELDS = { x: int, y: int, inDirection: direction, outDirection: direction };

const TILES = [
  { name: "GrassTile", tag: "GRASS" },
  { name: "ForestTile", tag: "FOREST" },
  { name: "LakeTile", tag: "LAKE" },
  { name: "HomeSettlementTile", tag: "HOME_SETTLEMENT" },
  { name: "RiverTile", tag: "RIVER" },
];

/** The running total of the land's shares, in the order of `TILES`. */
const LAND_SHARES = [0.55, 0.9, 0.99, 1];

/** From the top edge to the bottom, with at most one sideways step in a row. */
function addRiver(map, RiverTile, random) {
  const flow = (x, y, inDirection, outDirection) => {
    map.tiles[y][x] = Object.assign(new RiverTile(x, y), { inDirection, outDirection });
    map.river.push(map.tiles[y][x]);
  };
  let x = map.width >> 1;
  for (let y = 0; y < map.height; y++) {
    const step = random.pick([-1, 0, 1]);
    if (step === 0 || !map.tiles[y][x + step]) {
      flow(x, y, "UP", "DOWN");
      continue;
    }
    flow(x, y, "UP", step < 0 ? "LEFT" : "RIGHT");
    x += step;
    flow(x, y, step < 0 ? "RIGHT" : "LEFT", "DOWN");
  }
}

export function keepsIdentity(map) {
  return [...map.river].every((tile) => tile === map.tiles[tile.y][tile.x]);
}

const tile = family("MapTile", ["x", "y"], TILE_FIELDS, TILES);
const fields = { width: int, height: int, day: int, tiles: grid(tile), river: list(tile) };
export const root = single("WorldMap", ["width", "height"], fields);
const classes = tile.members.map((member) => member.Class);

export function createValue(side) {
  const random = createRandom(0x5eed1);
  const map = new root.Class(side, side);
  map.day = 12;
  for (let y = 0; y < side; y++) {
    const row = [];
    for (let x = 0; x < side; x++) {
      const draw = random.fraction();
      row.push(new classes[LAND_SHARES.findIndex((share) => draw < share)](x, y));
    }
    map.tiles.push(row);
  }
  addRiver(map, classes.at(-1), random);
  return map;
}
