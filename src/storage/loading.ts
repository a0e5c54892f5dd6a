// The rules for a load, which files and slots share.
import { loadOrRecover, type Recover } from "./backups.js";
import type { Content } from "./content.js";
import { codeOf } from "./failure.js";
import { fingerprintOf } from "./fingerprint.js";
import type { History } from "./history.js";
import type { Task } from "./task.js";

export interface Opened {
  readonly document: Content;
  /** That of the save as it is stored. */
  readonly fingerprint: string;
  /** Whether that is the document's own too. */
  readonly isPlain: boolean;
}

/** A file or a slot. Its methods throw nothing but a `TagwireError`. */
export interface Source<T> {
  readonly history: History;
  open(backup?: string): Task<Opened>;
  parse(document: Content, backup?: string): T;
  backups(): Task<string[]>;
}

/** Gives the value in an array, where no promise can take it for another. */
export function* loadSave<T>(source: Source<T>, recover: Recover | undefined): Task<[T]> {
  function* load(backup?: string): Task<T> {
    try {
      const { document, fingerprint, isPlain } = yield* source.open(backup);
      const ofDocument = isPlain || backup ? fingerprint : yield* fingerprintOf(document);
      // Nothing waits from here on, so no autosave finds the state loaded and the load not yet noted.
      const value = source.parse(document, backup);
      if (!backup) source.history.loaded(value, fingerprint, ofDocument);
      return value;
    } catch (error) {
      if (!backup) source.history.failedToLoad(codeOf(error));
      throw error;
    }
  }
  return [yield* loadOrRecover(recover, load, source.backups)];
}
