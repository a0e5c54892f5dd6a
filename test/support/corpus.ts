import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "vitest";

const root = process.env.TAGWIRE_CORPUS;

export const corpusPath = (...parts: string[]) => join(root ?? "", ...parts);
export const readCorpus = (...parts: string[]) => readFileSync(corpusPath(...parts));
export const corpusFiles = (folder: string) =>
  readdirSync(corpusPath(folder)).filter((name) => name !== "SOURCES.md");

/** A suite on files that other programs wrote, which are not part of the project. */
export function describeCorpus(name: string, suite: () => void) {
  if (root) describe(name, suite);
  else {
    console.warn(`Skipping "${name}": TAGWIRE_CORPUS is not set.`);
    describe.skip(name, () => it("needs TAGWIRE_CORPUS"));
  }
}
