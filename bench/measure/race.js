import { isPeer } from "../contenders/index.js";
import { ROWS } from "../rows.js";
import { median } from "./median.js";
import { flagsFor, startChild } from "./process.js";

const TIMING_JOB = new URL("timing-job.js", import.meta.url);

/** Peers slower than this run in every third round, to keep the run short. */
const SLOW_SAMPLE_MS = 200;

async function startRunner(node, rowName, { contender, size }) {
  const child = await startChild(node, TIMING_JOB, flagsFor(ROWS[rowName]));
  return { ...child, contender, facts: await child.call("prepare", contender, rowName, size) };
}

/** Gives `use` one process for each `{ contender, size }`, ready to be timed on the row. */
export async function withRunners(node, rowName, entrants, use) {
  const runners = await Promise.all(entrants.map((entrant) => startRunner(node, rowName, entrant)));
  const result = await use(runners);
  await Promise.all(runners.map((runner) => runner.stop()));
  return result;
}

/**
 * Times one operation in all runners, one at a time, in an order that rotates from round to round.
 * A speed is relative to the first runner's in the same round, which cancels the machine's drift.
 */
export async function race(runners, operation, rounds) {
  const lanes = [];
  for (const runner of runners) {
    const isSlow = (await runner.call("warmUp", operation)) > SLOW_SAMPLE_MS;
    lanes.push({ runner, stride: isSlow && isPeer(runner.contender) ? 3 : 1, times: new Map() });
  }
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < lanes.length; turn++) {
      const { runner, stride, times } = lanes[(round + turn) % lanes.length];
      if (round % stride === 0) times.set(round, await runner.call("sample", operation));
    }
  }
  return lanes.map(({ times }) => ({
    ms: median([...times.values()]),
    speed: median([...times].map(([round, ms]) => lanes[0].times.get(round) / ms)),
  }));
}
