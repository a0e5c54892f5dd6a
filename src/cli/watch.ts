import { existsSync, type FSWatcher, watch as watchFolder } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { foldersIn, isFolder } from "../codegen/files/source.js";
import { report, say } from "./terminal.js";

/** Editors save in several steps, and a checkout changes many files. */
const QUIET_MILLISECONDS = 100;

const INPUT_FILE = /\.([cm]?ts|tsx)$|^tsconfig.*\.json$/;

/**
 * Runs `build` now and after each change, whether or not it fails. Folders are watched rather than
 * files, since editors save by replacing a file, and one at a time, to stay out of node_modules.
 */
export function watch(
  paths: readonly string[],
  out: string,
  build: (onInput: (file: string) => void) => void,
): void {
  const watchers = new Map<string, FSWatcher>();
  let timer: NodeJS.Timeout | undefined;
  const schedule = (): void => {
    clearTimeout(timer);
    timer = setTimeout(run, QUIET_MILLISECONDS);
  };
  const forget = (folder: string): void => {
    watchers.get(folder)?.close();
    watchers.delete(folder);
  };
  const follow = (folder: string): void => {
    if (watchers.has(folder) || !isFolder(folder)) return;
    const watcher = watchFolder(folder, (_, name) => {
      const path = join(folder, name ?? "");
      const isFolderEvent = watchers.has(path) || isFolder(path);
      // A folder that is removed and made again needs a new watcher.
      forget(path);
      // The output changes with each build, so only its removal is news.
      if (path === resolve(out) ? !existsSync(path) : isFolderEvent || !name || INPUT_FILE.test(name))
        schedule();
    });
    watchers.set(
      folder,
      watcher.on("error", () => forget(folder)),
    );
  };
  const run = (): void => {
    try {
      for (const path of paths.length > 0 ? paths : ["."]) {
        const root = resolve(path.replace(/[^/\\]*\*.*$/, ""));
        for (const folder of [dirname(root), ...(isFolder(root) ? foldersIn(root) : [])]) follow(folder);
      }
      build((file) => follow(dirname(resolve(file))));
    } catch (error) {
      report(error);
    }
  };
  run();
  if (watchers.size === 0) process.exitCode = 1;
  else say("watching for changes; stop with Ctrl+C");
}
