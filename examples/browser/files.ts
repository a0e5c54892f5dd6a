import { toBytes } from "tagwire";
import { importSave } from "tagwire/store";
import type { WorldMap } from "../world/model.js";
import { world } from "../world/schema.js";

export function download(map: WorldMap, name: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([toBytes(world, map)], { type: "application/json" }));
  link.download = name;
  link.click();
  // Some browsers start the download only after the click has returned.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export async function open(file: File): Promise<WorldMap> {
  // Bytes, since the file may be gzipped, and `file.text()` would replace a damaged character without a word.
  return importSave(world, await file.arrayBuffer(), { file: file.name });
}
