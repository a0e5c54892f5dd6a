import type { Schema } from "../../schema/schema.js";
import { loadOrRecover } from "../backups.js";
import { parseDocument } from "../document.js";
import { readOptions } from "../options.js";
import { run, runSync, type Task } from "../task.js";
import { backupsOf, vouchFor } from "./backups.js";
import { asyncIo, type Io } from "./io.js";
import { syncIo } from "./io-sync.js";
import type { LoadFileOptions } from "./options.js";
import { inTurn } from "./order.js";
import { type Place, placeOf } from "./place.js";
import { readDocument } from "./read.js";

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
  options?: LoadFileOptions,
): Promise<T> {
  const place = placeOf(path);
  const task = load(asyncIo, place, schema, { ...options });
  return inTurn(place.target, () => run(task));
}

/** Like `loadFile`, but blocks, and so reads the file as it is now. */
export function loadFileSync<T>(path: string | URL, schema: Schema<T>, options?: LoadFileOptions): T {
  return runSync(load(syncIo, placeOf(path), schema, { ...options }));
}

function load<T>(io: Io, place: Place, schema: Schema<T>, options: LoadFileOptions): Task<T> {
  const limits = readOptions(options);
  function* loadFrom(backup?: string): Task<T> {
    const from = backup ? { file: backup, target: backup } : place;
    const { bytes } = yield* readDocument(io, from, limits);
    const value = parseDocument(bytes, from.file, schema, options);
    if (options.recover && !backup) vouchFor(place.target, bytes);
    return value;
  }
  return loadOrRecover(options.recover, loadFrom, () => backupsOf(io, place.target));
}
