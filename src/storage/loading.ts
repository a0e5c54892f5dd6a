// The rules for a load and for recovery, which files and slots share.
import { TagwireError } from "../errors/error.js";
import { setupOf } from "../mapper/mapper.js";
import { checkInput } from "../mapper/read.js";
import type { Schema } from "../schema/schema.js";
import type { Content } from "./content.js";
import { type LoadOptions, ofAnySize, parseDocument, parseForPromise } from "./document.js";
import { codeOf } from "./failure.js";
import { fingerprintOf } from "./fingerprint.js";
import type { History } from "./history.js";
import type { Task } from "./task.js";

/**
 * Asks for the newest backup that loads if the save is damaged or missing, and is told when one is used:
 * `error` is what was wrong with the save, and `backup` is the path or key that was loaded in its place.
 * Throw from it to decline.
 */
export type Recover = (report: { error: TagwireError; backup: string }) => void;

export interface Opened {
  readonly document: Content;
  /** That of the save as it is stored. */
  readonly fingerprint: string;
  /** Whether that is the document's own too. */
  readonly isPlain: boolean;
}

/** A file or a slot. Its methods throw nothing but a `TagwireError`. */
export interface Source {
  readonly name: string;
  readonly history: History;
  /** Whether the caller gets the value at once, and not through a promise. */
  readonly blocks?: boolean;
  open(backup?: string): Task<Opened>;
  backups(): Task<string[]>;
}

/**
 * Refusals that blame the program, its settings or the system. The save may well be whole and newer than its
 * backups, so going back to one would lose the player's progress.
 */
const NOT_DAMAGE =
  /^(newer_version|unknown_(tag|field)|limit_exceeded|callback_failed|data_loss|invalid_(definition|argument)|storage_.*)$/;

/** Loads the save or else, with `recover`, a backup. The value is in an array, where no promise calls its `then`. */
export function* loadSave<T>(
  source: Source,
  schema: Schema<T>,
  { recover, ...options }: LoadOptions<T> & { readonly recover?: Recover | undefined },
): Task<[T]> {
  if (recover && typeof recover !== "function") {
    throw new TagwireError("invalid_argument", "recover must be a function");
  }
  const parse = source.blocks ? parseDocument : parseForPromise;
  function asDamage(error: unknown): TagwireError {
    if (!recover || NOT_DAMAGE.test(codeOf(error))) throw error;
    return error as TagwireError;
  }

  let error: TagwireError;
  let damaged: string | undefined;
  try {
    const { document, fingerprint, isPlain } = yield* source.open();
    damaged = fingerprint;
    const ofDocument = isPlain ? fingerprint : yield* fingerprintOf(document);
    // Nothing waits from here on, so no autosave finds the state loaded and the load not yet noted.
    const value = parse(document, source.name, schema, options);
    source.history.loaded(value, fingerprint, ofDocument);
    return [value];
  } catch (thrown) {
    source.history.failedToLoad(codeOf(thrown));
    error = asDamage(thrown);
  }

  for (const backup of yield* source.backups()) {
    let load: () => T;
    try {
      const { document } = yield* source.open(backup);
      load = () => parse(document, backup, schema, options);
      if (options.into === undefined) {
        const value = load();
        load = () => value;
      } else {
        // `recover` may decline, so a running game is filled only after it has been asked.
        const refusal = checkInput(setupOf(options.mapper), schema, document, {
          ...ofAnySize(options),
          file: backup,
        });
        if (refusal) throw refusal;
      }
    } catch (thrown) {
      asDamage(thrown);
      continue;
    }
    recover?.({ error, backup });
    const value = load();
    source.history.recoveredFrom(damaged);
    return [value];
  }
  throw error;
}
