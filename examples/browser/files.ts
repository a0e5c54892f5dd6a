import { parse, toBytes } from "tagwire";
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
  const [first, second] = new Uint8Array(await file.slice(0, 2).arrayBuffer());
  const content = first === 0x1f && second === 0x8b ? await gunzip(file) : file;
  // Bytes, since `file.text()` would replace a damaged character without a word.
  return parse(world, await content.arrayBuffer(), { file: file.name });
}

async function gunzip(file: File): Promise<Blob> {
  const chunks: BlobPart[] = [];
  const collect = new WritableStream({ write: (chunk) => void chunks.push(chunk) });
  try {
    await file.stream().pipeThrough(new DecompressionStream("gzip")).pipeTo(collect);
  } catch (cause) {
    throw new Error(`${file.name}: the gzip data is damaged`, { cause });
  }
  return new Blob(chunks);
}
