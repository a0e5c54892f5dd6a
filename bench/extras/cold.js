import { join } from "node:path";
import { median } from "../measure/median.js";
import { callFresh } from "../measure/process.js";
import { withScratchFolder } from "../measure/scratch.js";
import { ROWS } from "../rows.js";

export const COLD_JOB = new URL("cold-job.js", import.meta.url);

/** The first call in a fresh process, as when a game loads once at startup: `{ title, ms, speed }` each. */
export function timeColdCalls(node, rounds) {
  return withScratchFolder(async (folder) => {
    const figures = [];
    for (const rowName of ["world", "entities"]) {
      for (const operation of ["write", "read"]) {
        const time = (name) => callFresh(node, COLD_JOB, [], operation, name, rowName, join(folder, name));
        const pairs = [];
        while (pairs.length < rounds) pairs.push([await time("baseline"), await time("tagwire")]);
        figures.push({
          title: `${ROWS[rowName].title}, ${operation}`,
          ms: median(pairs.map(([, own]) => own)),
          speed: median(pairs.map(([baseline, own]) => baseline / own)),
        });
      }
    }
    return figures;
  });
}
