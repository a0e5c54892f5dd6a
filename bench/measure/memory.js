import { join } from "node:path";
import { obstacle } from "../contenders/index.js";
import { ROWS } from "../rows.js";
import { callFresh, flagsFor } from "./process.js";
import { withScratchFolder } from "./scratch.js";

export const MEMORY_JOB = new URL("memory-job.js", import.meta.url);

/** The peak resident size of a process that writes once, and of one that reads once. */
export function measurePeaks(node, contender, rowName, size) {
  const row = ROWS[rowName];
  return withScratchFolder(async (folder) => {
    const peak = (name) =>
      callFresh(node, MEMORY_JOB, flagsFor(row), name, contender, rowName, join(folder, "input"), size);
    const write = await peak("peakOfWrite");
    return { write, read: obstacle(contender, row, "read") ? undefined : await peak("peakOfRead") };
  });
}
