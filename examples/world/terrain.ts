import {
  type Direction,
  ForestTile,
  GrassTile,
  HomeSettlementTile,
  LakeTile,
  type MapTile,
  RiverTile,
  WorldMap,
} from "./model.js";

const OPPOSITE = { UP: "DOWN", DOWN: "UP", LEFT: "RIGHT", RIGHT: "LEFT" } as const;

/** The same seed gives the same world. */
export function generateWorld(width: number, height: number, seed = 1): WorldMap {
  let state = seed;
  const random = (): number => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  const map = new WorldMap(width, height);
  const [phaseX, phaseY] = [random() * 6, random() * 6];
  for (let y = 0; y < height; y++) {
    map.tiles.push([]);
    for (let x = 0; x < width; x++) {
      const wooded = Math.sin(x / 3 + phaseX) + Math.cos(y / 2 + phaseY) + random() > 1.1;
      map.tiles[y].push(wooded ? new ForestTile(x, y) : new GrassTile(x, y));
    }
  }
  const mouth = carveRiver(map, random);
  for (let y = mouth.y; y < Math.min(height, mouth.y + 3); y++) {
    for (let x = Math.max(0, mouth.x - 2); x < Math.min(width, mouth.x + 3); x++) {
      if (!(map.tiles[y][x] instanceof LakeTile)) place(map, new LakeTile(x, y));
    }
  }
  const dry = map.tiles[Math.floor(height / 3)].filter(
    (tile) => !tile.inDirection && !(tile instanceof LakeTile),
  );
  const site = dry[Math.floor(dry.length / 3)];
  if (site) place(map, new HomeSettlementTile(site.x, site.y));
  return map;
}

/** A day passes: the settlers clear the forest tile nearest to home. */
export function advanceDay(map: WorldMap): void {
  map.day++;
  const all = map.tiles.flat();
  const home = all.find((tile) => tile instanceof HomeSettlementTile) ?? all[0];
  const distance = (tile: MapTile): number => Math.hypot(tile.x - home.x, tile.y - home.y);
  const [nearest] = all
    .filter((tile) => tile instanceof ForestTile)
    .sort((a, b) => distance(a) - distance(b));
  if (nearest) place(map, new GrassTile(nearest.x, nearest.y));
}

function place<T extends MapTile>(map: WorldMap, tile: T): T {
  map.tiles[tile.y][tile.x] = tile;
  return tile;
}

function carveRiver(map: WorldMap, random: () => number): MapTile {
  let [x, y] = [Math.floor(map.width / 2), 0];
  let from = "UP" as Direction;
  while (y < map.height - 4) {
    const sideways: Direction = random() < 0.5 ? "LEFT" : "RIGHT";
    const nextX = x + (sideways === "LEFT" ? -1 : 1);
    const bends: boolean = random() < 0.7 && sideways !== from && nextX >= 0 && nextX < map.width;
    const tile = place(map, new RiverTile(x, y));
    tile.inDirection = from;
    tile.outDirection = bends ? sideways : "DOWN";
    map.river.push(tile);
    from = OPPOSITE[tile.outDirection];
    [x, y] = bends ? [nextX, y] : [x, y + 1];
  }
  const mouth = place(map, new LakeTile(x, y));
  mouth.inDirection = from;
  map.river.push(mouth);
  return mouth;
}
