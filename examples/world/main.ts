import { TagwireError } from "tagwire";
import { loadFile, saveFile } from "tagwire/node";
import { draw } from "./draw.js";
import type { WorldMap } from "./model.js";
import { world } from "./schema.js";
import { advanceDay, generateWorld } from "./terrain.js";

const path = process.argv[2] ?? "examples/world/saves/world.json";

async function continueOrStart(): Promise<WorldMap> {
  try {
    const map = await loadFile(path, world);
    console.log(`Continuing from day ${map.day} in ${path}.`);
    advanceDay(map);
    return map;
  } catch (error) {
    // Only a missing save starts a new world: a damaged one must not be overwritten.
    if (!(error instanceof TagwireError) || error.code !== "not_found") throw error;
    console.log(`No save in ${path}; generating a world.`);
    return generateWorld(36, 16, Date.now());
  }
}

try {
  await saveFile(path, world, await continueOrStart(), { layout: "diff" });
  const restored = await loadFile(path, world);
  const shared = [...restored.river].filter((tile) => tile === restored.tiles[tile.y][tile.x]);
  console.log(draw(restored, !process.env.NO_COLOR));
  console.log(`Day ${restored.day} saved and restored.`);
  console.log(`${shared.length} of ${restored.river.size} river tiles are the grid's own tiles.`);
} catch (error) {
  if (!(error instanceof TagwireError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
