import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const cwd = fileURLToPath(new URL("../..", import.meta.url));

/** Arguments that make Node run a program on the built package, with `path` and `game` at hand. */
export const program = (path: string, body: string) => [
  "--input-type=module",
  "--eval",
  `import fs from "node:fs";
   import { t } from "tagwire";
   import * as files from "tagwire/node";
   import { createStore } from "tagwire/store";
   const game = t.object({ turn: t.int, notes: t.string.optional() });
   const path = process.argv[1];
   ${body}`,
  path,
];

export const runNode = (path: string, body: string, flags: string[] = []) =>
  spawnSync(process.execPath, [...flags, ...program(path, body)], { cwd, encoding: "utf8" });

/** `script` runs the program as "$@". */
export const runInShell = (script: string, path: string, body: string) =>
  spawnSync("sh", ["-c", script, "sh", process.execPath, ...program(path, body)], { cwd, encoding: "utf8" });
