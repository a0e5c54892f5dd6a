/** The last job for each key that has any. */
export type Turns = Map<string, Promise<unknown>>;

/** Runs a job once the earlier ones for its key have settled. Callers are `async`, so no rejection is hidden. */
export function enqueue<T>(turns: Turns, key: string, job: () => T | Promise<T>): Promise<T> {
  const turn: Promise<T> = Promise.resolve(turns.get(key))
    .then(job, job)
    .finally(() => turns.get(key) === turn && turns.delete(key));
  turns.set(key, turn);
  return turn;
}
