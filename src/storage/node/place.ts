import fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { describe } from "../../errors/describe.js";
import { TagwireError } from "../../errors/error.js";
import { attempt } from "../task.js";

export interface Place {
  /** The path as the caller gave it, for messages. */
  readonly file: string;
  /** The same for every path that leads to one file, and untouched by a later `chdir`. */
  readonly target: string;
}

export function placeOf(path: string | URL): Place {
  const file = /^file:\//.test(String(path)) ? attempt(() => fileURLToPath(path)) : path;
  if (!file || typeof file !== "string") {
    throw new TagwireError("invalid_argument", `expected a path or a file URL, got ${describe(path)}`);
  }
  return { file, target: realPath(file) };
}

/** Follows symbolic links, also to a file or folder that does not exist yet. */
export function realPath(path: string, linksLeft = 40): string {
  const real = attempt(() => fs.realpathSync.native(path));
  // A pipe such as /dev/stdin exists, and yet has no real path.
  if (real || attempt(() => fs.existsSync(path)) || dirname(path) === path) return real ?? resolve(path);
  const folder = realPath(dirname(path), linksLeft);
  // A loop of links ends here, and the system names it when the file is opened.
  const link = linksLeft && attempt(() => fs.readlinkSync(path));
  return link ? realPath(resolve(folder, link), linksLeft - 1) : join(folder, basename(path));
}
