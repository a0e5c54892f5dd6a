import { single } from "./classes.js";
import { grid, int, lazy } from "./types.js";

const HEIGHT = 640;

const tile = single("Tile", ["x", "y"], { x: int, y: int, world: lazy(() => root) });

export const root = single("World", [], { tiles: grid(tile) });

export function createValue(width) {
  const world = new root.Class();
  const row = (y) => Array.from({ length: width }, (_, x) => Object.assign(new tile.Class(x, y), { world }));
  world.tiles = Array.from({ length: HEIGHT }, (_, y) => row(y));
  return world;
}

/** The general comparison would follow the cycles. */
export function verify(world, expected) {
  const isRight = ({ x, y }) => {
    const found = world.tiles[y][x];
    return found instanceof tile.Class && found.x === x && found.y === y && found.world === world;
  };
  if (!expected.tiles.every((row) => row.every(isRight))) throw new Error("the restored world differs");
}
