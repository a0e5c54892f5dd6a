import { loadFile, saveFile } from "tagwire/node";
import { type map, roundTrip as throughText, world } from "./in-memory.js";

export async function roundTrip(path: string): Promise<typeof map> {
  await saveFile(path, world, throughText());
  return loadFile(path, world);
}
