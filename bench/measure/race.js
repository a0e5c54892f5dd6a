import { PEERS } from "../contenders/index.js";

/** A peer stops once it has used this much time, process starts included, and has a few samples. */
const PEER_BUDGET_MS = 5000;
/** Two processes can differ by half for all of their lives, so one alone would decide a figure by luck. */
const SAMPLES_PER_PROCESS = 3;

const wantsMore = ({ name, samples, spent }) =>
  !PEERS.includes(name) || samples.length < SAMPLES_PER_PROCESS || spent < PEER_BUDGET_MS;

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
  async function takeSample(lane) {
    if (call === "first") return callFresh(open, lane.name, "timeFirst", row, lane.name, operation);
    return lane.worker.call("timeRepeated");
  }
  async function restart(lane) {
    await lane.worker?.close();
    lane.worker = await open(lane.name);
    await lane.worker.call("warmUp", row, lane.name, operation);
  }
  async function timed(lane, job) {
    const start = performance.now();
    const result = await job(lane);
    lane.spent += performance.now() - start;
    return result;
  }
  try {
    for (let round = 0; round < rounds; round++) {
      const running = [lanes[0], ...lanes.slice(1).filter(wantsMore)];
      if (running.length === 1 && lanes.length > 1) break;
      if (call === "repeated" && round % SAMPLES_PER_PROCESS === 0) {
        for (const lane of running) await timed(lane, restart);
      }
      for (let turn = 0; turn < running.length; turn++) {
        const lane = running[(round + turn) % running.length];
        lane.samples.push(await timed(lane, takeSample));
      }
    }
  } finally {
    for (const { worker } of lanes) await worker?.close();
  }
  return Object.fromEntries(lanes.map(({ name, samples }) => [name, samples]));
}
