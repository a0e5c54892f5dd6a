// The classes and fields of examples/world.
import { family, single } from "./classes.js";
import { createRandom } from "./random.js";
import { grid, int, list, nullable, oneOf } from "./types.js";

const direction = nullable(oneOf("UP", "DOWN", "LEFT", "RIGHT"));

const tile = family(
  "MapTile",
  ["x", "y"],
  { x: int, y: int, inDirection: direction, outDirection: direction },
  [
    { name: "GrassTile", tag: "GRASS" },
    { name: "ForestTile", tag: "FOREST" },
    { name: "RiverTile", tag: "RIVER" },
    { name: "LakeTile", tag: "LAKE" },
    { name: "HomeSettlementTile", tag: "HOME_SETTLEMENT" },
  ],
);

export const root = single("WorldMap", ["width", "height"], {
  width: int,
  height: int,
  day: int,
  tiles: grid(tile),
  river: list(tile),
});

const [Grass, Forest, River, Lake, Settlement] = tile.members.map((member) => member.Class);

function landClass(share) {
  if (share < 0.55) return Grass;
  if (share < 0.9) return Forest;
  return share < 0.99 ? Lake : Settlement;
}

/** From the top edge to the bottom, with at most one sideways step in a row. */
function addRiver(map, random) {
  const flow = (x, y, inDirection, outDirection) => {
    map.tiles[y][x] = Object.assign(new River(x, y), { inDirection, outDirection });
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

export function createValue(side = 256) {
  const random = createRandom(0x5eed1);
  const map = new root.Class(side, side);
  map.day = 12;
  for (let y = 0; y < side; y++) {
    const row = [];
    for (let x = 0; x < side; x++) row.push(new (landClass(random.fraction()))(x, y));
    map.tiles.push(row);
  }
  addRiver(map, random);
  return map;
}

export function keepsIdentity(map) {
  return [...map.river].every((riverTile) => riverTile === map.tiles[riverTile.y][riverTile.x]);
}
