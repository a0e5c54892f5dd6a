import { PEERS } from "../contenders/index.js";

/** A contender stops once it has used this much time, process starts included, and has enough samples. */
const BUDGET_MS = 2000;
const enoughSamples = (contender) => (PEERS.includes(contender) ? 3 : 5);

/** One call in a process or page of its own. */
export async function callFresh(open, contender, ...call) {
  const worker = await open(contender);
  try {
    return await worker.call(...call);
  } finally {
    await worker.close();
  }
}

/**
 * The samples of each contender. They take turns in an order that rotates, so that the ratio between
 * two samples of one round cancels the machine's drift. The first contender runs in every round.
 */
export async function runRace(open, { row, call, operation, contenders }, rounds) {
  const lanes = contenders.map((name) => ({ name, samples: [], spent: 0 }));
  const wantsMore = ({ name, samples, spent }) => samples.length < enoughSamples(name) || spent < BUDGET_MS;
  try {
    for (const lane of call === "repeated" ? lanes : []) {
      lane.worker = await open(lane.name);
      await lane.worker.call("warmUp", row, lane.name, operation);
    }
    for (let round = 0; round < rounds; round++) {
      const running = [lanes[0], ...lanes.slice(1).filter(wantsMore)];
      if (running.length === 1 && lanes.length > 1) break;
      for (let turn = 0; turn < running.length; turn++) {
        const lane = running[(round + turn) % running.length];
        const start = performance.now();
        const sample = lane.worker
          ? lane.worker.call("timeRepeated")
          : callFresh(open, lane.name, "timeFirst", row, lane.name, operation);
        lane.samples.push(await sample);
        lane.spent += performance.now() - start;
      }
    }
  } finally {
    for (const { worker } of lanes) await worker?.close();
  }
  return Object.fromEntries(lanes.map(({ name, samples }) => [name, samples]));
}
