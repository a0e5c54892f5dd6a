import { describe } from "../../errors/describe.js";
import { quote, TagwireError } from "../../errors/error.js";
import { storageError } from "../failure.js";
import { type Saver, watchPage, watchProcess } from "./leaving.js";
import { AUTOMATIC, type Destination, FLUSHED, FORCED, Writer } from "./writer.js";

/** What `autosave` saves, and when. */
export interface AutosaveOptions<T> {
  /** Gives the value to save, or undefined while there is none, as in the main menu. */
  readonly state: () => T | undefined;
  /** Milliseconds from the end of one save to the start of the next. */
  readonly interval: number;
  /** Is told of each failed save, and once of a `conflict`, after which autosaving goes on. Default: `console.error`. */
  readonly onError?: (error: TagwireError) => void;
}

/** A running autosave. */
export interface Autosave {
  /** With `force`, takes the slot or file over after a `conflict`, and keeps the other save as a copy. */
  flush(options: { readonly force?: boolean }): Promise<void>;
  /** Saves now, or right after the save that is under way. A failure rejects, and does not go to `onError`. */
  flush(): Promise<void>;
  /** Ends autosaving without another save, and resolves once none is under way. */
  stop(): Promise<void>;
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
  let running: Promise<void> | undefined;
  /** The save that follows the running one. Every call in the meantime shares it. */
  let next: Promise<void> | undefined;
  let nextUrge = AUTOMATIC;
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

  const writer = new Writer(state, destination, report);

  function save(urge: number): Promise<void> {
    if (!running && !next) return begin(urge);
    nextUrge = Math.max(nextUrge, urge);
    next ??= settled(running).then(() => {
      const strongest = nextUrge;
      [next, nextUrge] = [undefined, AUTOMATIC];
      return begin(strongest);
    });
    return next;
  }

  function begin(urge: number): Promise<void> {
    clearTimeout(timer);
    saver.isSuspect = false;
    running = writer
      .save(urge)
      .catch((thrown) => Promise.reject(failure(thrown)))
      .finally(() => {
        running = undefined;
        schedule();
      });
    return running;
  }

  const saveAndReport = (): Promise<void> => save(AUTOMATIC).catch(report);

  function schedule(): void {
    if (isStopped) return;
    timer = setTimeout(saveAndReport, Math.min(interval, LONGEST_TIMER));
    // A program that has nothing else to do may end.
    timer.unref?.();
  }

  function saveNow(): boolean {
    try {
      return writer.saveNow();
    } catch (thrown) {
      report(thrown);
      return true;
    }
  }

  const saver: Saver = { save: saveAndReport, saveNow, report };
  const endings = [watchPage(saver), watchProcess(saver), destination.release];
  schedule();
  return {
    flush: (given?: { readonly force?: boolean }) => save(given?.force === true ? FORCED : FLUSHED),
    stop() {
      isStopped = true;
      clearTimeout(timer);
      const last = (next ?? running) && settled(next ?? running);
      writer.stop(last);
      for (const end of endings) end?.();
      return last ?? Promise.resolve();
    },
  };
}

async function settled(work: Promise<void> | undefined): Promise<void> {
  await Promise.allSettled([work]);
}
