import { single } from "./classes.js";
import { array, grid, int, lazy } from "./types.js";

const cell = single("Cell", ["x", "y"], { x: int, y: int, neighbours: array(lazy(() => cell)) });

export const root = single("Board", [], { cells: grid(cell) });

const around = (cells, x, y) =>
  [cells[y - 1]?.[x], cells[y][x + 1], cells[y + 1]?.[x], cells[y][x - 1]].filter(Boolean);

export function createValue(side) {
  const line = (make) => Array.from({ length: side }, (_, index) => make(index));
  const cells = line((y) => line((x) => new cell.Class(x, y)));
  for (const each of cells.flat()) each.neighbours = around(cells, each.x, each.y);
  return Object.assign(new root.Class(), { cells });
}

/** The general comparison would follow the cycles. */
export function verify({ cells }, expected) {
  const isRight = ({ x, y }) => {
    const [found, neighbours] = [cells[y][x], around(cells, x, y)];
    const isLinked = neighbours.every((each, index) => each === found.neighbours[index]);
    return found instanceof cell.Class && found.x === x && found.y === y && isLinked;
  };
  if (!expected.cells.every((row) => row.every(isRight))) throw new Error("the restored grid differs");
}
