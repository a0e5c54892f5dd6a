import { singleton } from "../singleton.js";
import { enqueue, type Turns } from "../turns.js";
import { realPath } from "./place.js";

const fileTurns = (): Turns => singleton("fileTurns", () => new Map());
/** For each job that waits or runs: the files that Sync saves have replaced since it was called. */
const watchers = (): Set<Set<string>> => singleton("fileWatchers", () => new Set());

/** Runs a job once the earlier ones for its file have settled. */
export function inTurn<T>(target: string, job: (isOvertaken: () => boolean) => Promise<T>): Promise<T> {
  const replaced = new Set<string>();
  watchers().add(replaced);
  // Many file systems ignore case. On the others, two files that share a queue only wait for each other.
  return enqueue(fileTurns(), target.toLowerCase(), () =>
    job(() => replaced.has(realPath(target))).finally(() => watchers().delete(replaced)),
  );
}

/** A Sync save cannot wait its turn, so the saves called before it must not land after it. */
export function overtake(target: string): void {
  const real = realPath(target);
  for (const replaced of watchers()) replaced.add(real);
}
