import { describe } from "../../errors/describe.js";
import { quote, TagwireError } from "../../errors/error.js";
import { callOrThrow } from "../callback.js";
import { type Content, isSame } from "../document.js";
import { storageError } from "../failure.js";
import { watchPage, watchProcess } from "./leaving.js";

/** What `autosave` saves, and when. */
export interface AutosaveOptions<T> {
  /** Gives the value to save, or undefined while there is none, as in the main menu. */
  readonly state: () => T | undefined;
  /** Milliseconds from the end of one save to the start of the next. */
  readonly interval: number;
  /** Is told of each failed save, after which autosaving goes on. Default: `console.error`. */
  readonly onError?: (error: TagwireError) => void;
}

/** A running autosave. */
export interface Autosave {
  /** Saves now, or right after the save that is under way. A failure rejects, and does not go to `onError`. */
  flush(): Promise<void>;
  /** Ends autosaving without another save, and resolves once none is under way. */
  stop(): Promise<void>;
}

/** A value that is serialized, and waits to be written. */
export interface Snapshot {
  /** Everything that would be stored, to tell whether it has changed. */
  readonly contents: (Content | undefined)[];
  save(): Promise<void>;
  /** Saves before it returns, superseding earlier saves, or gives false if the storage cannot do that. */
  saveNow(): boolean;
}

/** A file or a slot. */
export interface Destination<T> {
  readonly name: string;
  capture(value: T): Snapshot;
  release?(): void;
}

/** Timers fire at once when they are given more. */
const LONGEST_TIMER = 2 ** 31 - 1;

export function checkAutosave({ state, interval, onError }: AutosaveOptions<unknown>): void {
  const refuse = (reason: string): never => {
    throw new TagwireError("invalid_argument", reason);
  };
  if (typeof state !== "function")
    refuse(`state must be a function that gives the value, got ${describe(state)}`);
  if (typeof interval !== "number" || !(interval > 0))
    refuse(`interval must be above 0, got ${quote(interval)}`);
  if (onError !== undefined && typeof onError !== "function") refuse("onError must be a function");
}

export function startAutosave<T>(options: AutosaveOptions<T>, destination: Destination<T>): Autosave {
  checkAutosave(options);
  const { state, interval, onError = console.error } = options;
  /** What the storage is known to hold. Saving it again would only push out the backups. */
  let stored: Snapshot["contents"] | undefined;
  let running: Promise<void> | undefined;
  /** The save that follows the running one. Every call in the meantime shares it. */
  let next: Promise<void> | undefined;
  let isNextForced = false;
  /** Whether `saveNow` has run during the running save, so that either may be the one that is stored. */
  let isOvertaken = false;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isStopped = false;

  const failure = (thrown: unknown): TagwireError => storageError(thrown, destination.name, "not saved");

  function report(thrown: unknown): void {
    try {
      onError(failure(thrown));
    } catch (error) {
      // A handler that throws must not end autosaving, or keep other autosaves from their last save.
      console.error(error);
    }
  }

  function capture(isForced: boolean): Snapshot | undefined {
    const value = callOrThrow("state", state);
    if (value === undefined) return undefined;
    const snapshot = destination.capture(value);
    const isStored = !isForced && stored?.every((content, at) => isSame(content, snapshot.contents[at]));
    return isStored ? undefined : snapshot;
  }

  async function write(isForced: boolean): Promise<void> {
    const snapshot = capture(isForced);
    if (!snapshot) return;
    [stored, isOvertaken] = [undefined, false];
    await snapshot.save();
    if (!isOvertaken) stored = snapshot.contents;
  }

  function save(isForced: boolean): Promise<void> {
    if (!running && !next) return begin(isForced);
    isNextForced ||= isForced;
    next ??= settled(running).then(() => {
      const wasForced = isNextForced;
      [next, isNextForced] = [undefined, false];
      return begin(wasForced);
    });
    return next;
  }

  function begin(isForced: boolean): Promise<void> {
    clearTimeout(timer);
    running = write(isForced)
      .catch((thrown) => Promise.reject(failure(thrown)))
      .finally(() => {
        running = undefined;
        schedule();
      });
    return running;
  }

  const saveAndReport = (): Promise<void> => save(false).catch(report);

  function schedule(): void {
    if (isStopped) return;
    timer = setTimeout(saveAndReport, Math.min(interval, LONGEST_TIMER));
    // A program that has nothing else to do may end.
    timer.unref?.();
  }

  function saveNow(): boolean {
    try {
      const snapshot = capture(false);
      if (!snapshot) return true;
      stored = undefined;
      if (!snapshot.saveNow()) return false;
      if (running) isOvertaken = true;
      else stored = snapshot.contents;
    } catch (thrown) {
      report(thrown);
    }
    return true;
  }

  const saver = { save: saveAndReport, saveNow, report };
  const endings = [watchPage(saver), watchProcess(saver), destination.release];
  schedule();
  return {
    flush: () => save(true),
    stop() {
      isStopped = true;
      clearTimeout(timer);
      for (const end of endings) end?.();
      return settled(next ?? running);
    },
  };
}

async function settled(work: Promise<void> | undefined): Promise<void> {
  await Promise.allSettled([work]);
}
