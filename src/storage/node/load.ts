import type { Schema } from "../../schema/schema.js";
import { unpack } from "../document.js";
import { storageError } from "../failure.js";
import { fingerprintOf } from "../fingerprint.js";
import { loadSave, type Source } from "../loading.js";
import { readOptions } from "../options.js";
import { run, runSync, type Task } from "../task.js";
import { asyncIo, type Io } from "./io.js";
import { syncIo } from "./io-sync.js";
import type { LoadFileOptions } from "./options.js";
import { inTurn } from "./order.js";
import { type Place, placeOf } from "./place.js";
import { readStored } from "./read.js";
import { backupsOf, historyOf } from "./shelf.js";

/**
 * Restores the value in a file, gzipped or not. It waits for earlier saves to that file. A missing file
 * gives the code `not_found`.
 *
 * @example
 * const map = await loadFile("slot1.json", world);
 */
export async function loadFile<T>(
  path: string | URL,
  schema: Schema<T>,
  options?: LoadFileOptions<NoInfer<T>>,
): Promise<T> {
  const place = placeOf(path);
  const task = load(asyncIo, place, schema, { ...options });
  return (await inTurn(place.target, () => run(task)))[0];
}

/** Like `loadFile`, but blocks, and so reads the file as it is now. */
export function loadFileSync<T>(
  path: string | URL,
  schema: Schema<T>,
  options?: LoadFileOptions<NoInfer<T>>,
): T {
  return runSync(load(syncIo, placeOf(path), schema, { ...options }))[0];
}

function load<T>(io: Io, place: Place, schema: Schema<T>, options: LoadFileOptions<T>): Task<[T]> {
  const limits = readOptions(options);
  const source: Source = {
    name: place.file,
    blocks: io === syncIo,
    history: historyOf(place, schema),
    *open(backup) {
      const from = backup ? { file: backup, target: backup } : place;
      const stored = yield* readStored(io, from, limits);
      try {
        const document = yield* unpack(io, stored, limits);
        return { document, fingerprint: yield* fingerprintOf(stored), isPlain: document === stored };
      } catch (cause) {
        throw storageError(cause, from.file, "not loaded");
      }
    },
    backups: () => backupsOf(io, place.target),
  };
  return loadSave(source, schema, options);
}
