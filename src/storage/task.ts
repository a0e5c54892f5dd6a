export type Eventually<T> = T | Promise<T>;

/** A procedure that yields whatever it waits for, so that one text serves a function and its Sync twin. */
export type Task<T = void> = Generator<unknown, T, unknown>;

/** `await`, inside a task. */
export function* wait<T>(result: Eventually<T>): Task<T> {
  return (yield result) as T;
}

export async function run<T>(task: Task<T>): Promise<T> {
  let step = task.next();
  while (!step.done) {
    step = await Promise.resolve(step.value).then(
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
