import { realPath } from "./place.js";

interface Lane {
  last?: Promise<unknown>;
  /** Files that Sync saves replaced while this lane was busy. */
  readonly overtaken: string[];
}

/** Keyed in lower case, since many file systems ignore case. Sharing a lane needlessly only delays. */
const lanes = new Map<string, Lane>();

/** Runs a job once the earlier ones for its file have settled. */
export function inTurn<T>(target: string, job: (isOvertaken: () => boolean) => Promise<T>): Promise<T> {
  const key = target.toLowerCase();
  const lane = lanes.get(key) ?? { overtaken: [] };
  const since = lane.overtaken.length;
  const start = (): Promise<T> => job(() => lane.overtaken.includes(realPath(target), since));
  const turn: Promise<T> = Promise.resolve(lane.last)
    .then(start, start)
    .finally(() => lane.last === turn && lanes.delete(key));
  lanes.set(key, lane);
  lane.last = turn;
  // A promise of its own, or the next job's wait would hide a rejection that the caller ignores.
  return turn.then();
}

/** A Sync save cannot wait its turn, so the saves called before it must not land after it. */
export function overtake(target: string): void {
  lanes.get(target.toLowerCase())?.overtaken.push(realPath(target));
}
