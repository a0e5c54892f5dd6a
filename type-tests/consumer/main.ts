// Uses every entry point, and exports what it gets without importing the names of those types.
import { openDocument, parse, safeParse, stringify, toBytes } from "tagwire";
import { generate } from "tagwire/codegen";
import { toJsonSchema } from "tagwire/json-schema";
import { loadFile, saveFile } from "tagwire/node";
import { createStore, memoryBackend } from "tagwire/store";
import {
  modded,
  note,
  type Reply,
  reply,
  response,
  sealed,
  shape,
  type Tile,
  tiles,
  type World,
  world,
} from "./schemas.js";

export const remark = note.key("remark");
export const mods = modded.seal();
export const result = safeParse(shape, "{}");
export const root = openDocument("{}");
export const store = createStore(world, memoryBackend());
export const jsonSchema = toJsonSchema(world);
export const generated = (...args: Parameters<typeof generate>) => generate(...args);

export async function copy(): Promise<Blob> {
  const loaded: World = await loadFile("a.json", world);
  await saveFile("b.json", world, loaded, { gzip: true });
  return new Blob([toBytes(world, loaded)]);
}

export function flowOf(text: string): "UP" | "DOWN" | null {
  const tile = parse(sealed, text);
  switch (tile.type) {
    case "GRASS":
      return null;
    case "RIVER":
      return tile.flow;
  }
}

export const plain: { data: Tile | null; note?: string } = parse(response(tiles), "{}");
export const wrapped: Reply<Tile> = parse(reply(tiles), "{}");
export const text = stringify(response(tiles), { data: null });
