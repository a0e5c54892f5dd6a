import { readdirSync, statSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { TagwireError } from "../../errors/error.js";
import { toError } from "../../errors/fault.js";
import { admit, isGzip, toText } from "../../json/encoding.js";
import { resolveLimits } from "../../json/limits.js";
import { inFile } from "../../json/locate.js";
import { readDocumentSync } from "../../storage/node/read.js";
import { unpack } from "./unpack.js";

/** A path, or text with the file name that messages and imports use for it. */
export type Source = string | { readonly name: string; readonly text: string | Uint8Array };

export interface SourceText {
  readonly name: string;
  readonly text: string;
  readonly gzipped: boolean;
}

export function readSource(source: Source): SourceText {
  const name = typeof source === "string" ? source : source.name;
  try {
    if (typeof source === "string") {
      const { bytes, gzipped } = readDocumentSync(source);
      return { name, text: toText(bytes), gzipped };
    }
    const input = admit(source.text, resolveLimits().bytes);
    const gzipped = typeof input !== "string" && isGzip(input);
    return { name, text: toText(gzipped ? unpack(input) : input), gzipped };
  } catch (thrown) {
    throw inFile(toError(thrown), name);
  }
}

export function listOf(sources: Source | readonly Source[]): readonly Source[] {
  return typeof sources === "string" || "text" in sources ? [sources] : sources;
}

export function isFolder(source: Source): source is string {
  return typeof source === "string" && statSync(source, { throwIfNoEntry: false })?.isDirectory() === true;
}

/** The folder and those below it, without dependencies and hidden ones, in a fixed order. */
export function foldersIn(folder: string): string[] {
  const below = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name))
    .map(({ name }) => join(folder, name));
  return [folder, ...below.sort().flatMap(foldersIn)];
}

/** The files in or below a folder whose names match. There must be some. */
export function filesIn(folder: string, wanted: RegExp, what: string): string[] {
  const files = foldersIn(folder).flatMap((each) =>
    readdirSync(each)
      .filter((name) => wanted.test(name))
      .sort()
      .map((name) => join(each, name)),
  );
  if (files.length === 0) throw new TagwireError("not_found", `the folder has no ${what}`, { file: folder });
  return files.filter((file) => !isFolder(file));
}

/** A path as messages show it. */
export function shownPath(path: string): string {
  const near = relative(".", path);
  return near.startsWith("..") ? resolve(path) : near;
}
