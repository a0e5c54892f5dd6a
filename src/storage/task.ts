import { breathe } from "./breathe.js";

export type Eventually<T> = T | Promise<T>;

/** A procedure that yields whatever it waits for, so that one text serves a function and its Sync twin. */
export type Task<T = void> = Generator<unknown, T, unknown>;

/** `await`, inside a task. */
export function* wait<T>(result: Eventually<T>): Task<T> {
  return (yield result) as T;
}

/** Yielded between pieces of long work. `run` may let the game go on there, and `runSync` never does. */
export const PAUSE = Symbol("pause");

/** How many bytes or characters take well under a millisecond to go through. */
export const PIECE = 1 << 15;

/** Works through a length piece by piece. A short one never pauses, so a small save waits for nothing. */
export function* inPieces(length: number, work: (from: number, to: number) => void): Task {
  for (let from = 0; from < length; from += PIECE) {
    if (from) yield PAUSE;
    work(from, Math.min(from + PIECE, length));
  }
}

/** A result that may be the user's value goes in an array, since a promise would call its `then`. */
export async function run<T>(task: Task<T>): Promise<T> {
  let step = task.next();
  while (!step.done) {
    step = await Promise.resolve(step.value === PAUSE ? breathe() : step.value).then(
      (result) => task.next(result),
      (error) => task.throw(error),
    );
  }
  return step.value;
}

/** For a task that is given only steps that block. */
export function runSync<T>(task: Task<T>): T {
  let step = task.next();
  while (!step.done) step = task.next(step.value);
  return step.value;
}

/** For steps whose failure is expected or harmless. */
export function attempt<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}

/** `attempt`, for a task. */
export function* optionally<T>(task: Task<T>): Task<T | undefined> {
  try {
    return yield* task;
  } catch {
    return undefined;
  }
}
