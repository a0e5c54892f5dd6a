import { existsSync, mkdtempSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { pathToFileURL } from "node:url";

const STATUS = "/proc/self/status";

function peakMemory() {
  // On Linux `maxRSS` starts from the parent's figure, so the kernel's own mark is read instead.
  const mark = existsSync(STATUS) ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8")) : null;
  return 1024 * Number(mark?.[1] ?? process.resourceUsage().maxRSS);
}

/** Gives the job its runtime: the package in the folder `build`, and the files of the folder `scratch`. */
export function setHost(build, scratch) {
  globalThis.host = {
    build: pathToFileURL(join(build, "dist/index.js")).href,
    load: (name) => readFileSync(join(scratch, name)),
    peakMemory,
    nextTurn: setImmediate,
    async newBackend() {
      const { folderBackend } = await import(pathToFileURL(join(build, "dist/node.js")));
      return folderBackend(mkdtempSync(join(scratch, "slots-")));
    },
  };
}
