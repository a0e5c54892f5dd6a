import type { Schema } from "../../schema/schema.js";
import type { Snapshot } from "../autosave/writer.js";
import { checkBackups } from "../backups.js";
import { refusalOf } from "../check.js";
import { tooLarge } from "../document.js";
import { type Autosaving, captureDraft, type Draft, Entry } from "../draft.js";
import { codeOf, storageError } from "../failure.js";
import { fingerprintOf } from "../fingerprint.js";
import { readOptions } from "../options.js";
import { run, runSync, type Task, wait } from "../task.js";
import { asyncIo, type Io } from "./io.js";
import { syncIo } from "./io-sync.js";
import type { SaveFileOptions } from "./options.js";
import { inTurn } from "./order.js";
import { type Place, placeOf } from "./place.js";
import { fileShelf, historyOf } from "./shelf.js";

/**
 * Saves the value as it is now. The file is replaced whole or not at all, and saves to one file land in the
 * order of their calls.
 *
 * @example
 * await saveFile("slot1.json", world, map, { backups: 2 });
 */
export async function saveFile<T>(
  path: string | URL,
  schema: Schema<T>,
  value: NoInfer<T>,
  options?: SaveFileOptions,
): Promise<void> {
  return capture(placeOf(path), schema, value, { ...options }).save();
}

/** Like `saveFile`, but blocks, for exit handlers. It supersedes the saves to the file that are under way. */
export function saveFileSync<T>(
  path: string | URL,
  schema: Schema<T>,
  value: NoInfer<T>,
  options?: SaveFileOptions,
): void {
  capture(placeOf(path), schema, value, { ...options }, true).saveNow();
}

export function capture<T>(
  place: Place,
  schema: Schema<T>,
  value: T,
  options: SaveFileOptions,
  atOnce = false,
): Snapshot {
  const { gzip = /\.gz$/i.test(place.file), backups = 0 } = options;
  const limits = readOptions(options);
  const refuse = (thrown: unknown): Error => storageError(thrown, place.file, "not saved");
  let drafting: Task<Draft>;
  try {
    checkBackups(backups);
    drafting = captureDraft(schema, value, options, { asBytes: true, gzip, limits, atOnce });
  } catch (thrown) {
    throw refuse(thrown);
  }
  function* write(io: Io, autosaving?: Autosaving, isOvertaken?: () => boolean): Task {
    try {
      const draft = yield* drafting;
      if (autosaving && !autosaving.wants(draft.fingerprint)) return;
      const content = gzip ? yield* wait(io.gzip(draft.document)) : draft.document;
      if (content.length > limits.bytes) throw tooLarge(limits, false);
      const shelf = fileShelf(io, place, {
        content,
        fingerprint: gzip ? yield* fingerprintOf(content) : draft.fingerprint,
        limits,
        isOvertaken,
        refusalOf: (open) => refusalOf(open, schema, options, atOnce),
      });
      if (!isOvertaken?.())
        yield* new Entry(historyOf(place, schema), value, backups, autosaving).place(shelf, draft);
    } catch (thrown) {
      // A Sync save that has come meanwhile looks like another program's.
      if (!(isOvertaken?.() && codeOf(thrown) === "conflict")) throw refuse(thrown);
    }
  }
  return {
    shown: "",
    draft: drafting,
    save: (autosaving) =>
      inTurn(place.target, (isOvertaken) =>
        run(write(asyncIo, autosaving, () => isOvertaken() || !!autosaving?.isOvertaken())),
      ),
    saveNow(autosaving) {
      runSync(write(syncIo, autosaving));
      return true;
    },
  };
}
