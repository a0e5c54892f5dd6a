import { isPeer, obstacle } from "../contenders/index.js";
import { ROWS } from "../rows.js";
import { median } from "./median.js";
import { flagsFor, startChild } from "./process.js";

const TIMING_JOB = new URL("timing-job.js", import.meta.url);

/** Peers whose single call takes longer than this run in every third round, to keep the run short. */
const SLOW_SAMPLE_MS = 300;

/** A process that is ready to time one contender on one row. */
export async function startRunner(node, contender, rowName, size) {
  const child = await startChild(node, TIMING_JOB, flagsFor(ROWS[rowName]));
  return { ...child, contender, facts: await child.call("prepare", contender, rowName, size) };
}

/**
 * Times one operation in all runners, one at a time, in an order that rotates from round to round.
 * A speed is relative to the first runner's in the same round, which cancels the machine's drift.
 */
export async function race(runners, operation, rounds, maySitOut = () => false) {
  const lanes = [];
  for (const runner of runners) {
    const isSlow = (await runner.call("warmUp", operation)) > SLOW_SAMPLE_MS;
    lanes.push({ runner, stride: isSlow && maySitOut(runner.contender) ? 3 : 1, times: new Map() });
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

/** By contender: its output size, and for each operation its figures or the reason that it has none. */
export async function measureRow(node, rowName, { contenders, rounds }) {
  const row = ROWS[rowName];
  const operations = Object.keys(row.floors);
  const results = {};
  const runners = [];
  try {
    for (const name of contenders) {
      results[name] = Object.fromEntries(
        operations.map((each) => [each, { cannot: obstacle(name, row, each) }]),
      );
      if (operations.every((each) => results[name][each].cannot)) continue;
      runners.push(await startRunner(node, name, rowName));
      Object.assign(results[name], runners.at(-1).facts);
    }
    for (const operation of operations) {
      const able = runners.filter(({ contender }) => !results[contender][operation].cannot);
      const figures = await race(able, operation, rounds, isPeer);
      for (const [index, { contender }] of able.entries()) results[contender][operation] = figures[index];
    }
  } finally {
    await Promise.all(runners.map((runner) => runner.stop()));
  }
  return results;
}
