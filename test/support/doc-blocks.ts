import { readFileSync } from "node:fs";

/** The code of the block that a page of the docs marks with `file=name`. */
export function docBlock(page: string, name: string): string {
  const text = readFileSync(new URL(`../../docs/${page}`, import.meta.url), "utf8");
  const blocks = [...text.matchAll(/^```\w+ file=(\S+).*\n([\s\S]*?)^```/gm)];
  const block = blocks.find(([, file]) => file === name);
  if (!block) throw new Error(`${page} has no block for ${name}`);
  return block[2];
}
