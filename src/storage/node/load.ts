import { TagwireError } from "../../errors/error.js";
import { defaultMapper, setupOf } from "../../mapper/mapper.js";
import type { Schema } from "../../schema/schema.js";
import { codeOf } from "../failure.js";
import { backupNumbers, backupPath, vouchFor } from "./backups.js";
import { asyncIo, type Io, run, type Task } from "./io.js";
import { runSync, syncIo } from "./io-sync.js";
import type { LoadFileOptions } from "./options.js";
import { inTurn } from "./order.js";
import { type Place, placeOf } from "./place.js";
import { readDocument, type StoredDocument } from "./read.js";

/** Restores the value in a file, gzipped or not, once the saves to it that were called earlier have landed. */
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

/**
 * Refusals that blame the program, its settings or the system. The file may well be whole and newer than its
 * backups, so going back to one would lose the player's progress.
 */
const NOT_DAMAGE =
  /^(newer_version|unknown_(tag|field)|limit_exceeded|callback_failed|invalid_(definition|argument)|storage_.*)$/;

function* load<T>(io: Io, place: Place, schema: Schema<T>, options: LoadFileOptions): Task<T> {
  const { recover, mapper } = options;
  const limits = setupOf(mapper).limits(options);
  if (recover && typeof recover !== "function") {
    throw new TagwireError("invalid_argument", "recover must be a function");
  }
  function* loadFrom(from: Place): Task<[value: T] | TagwireError> {
    try {
      const document = yield* readDocument(io, from, limits);
      const value = parseDocument(document, from.file, schema, options);
      if (recover && from === place) vouchFor(place.target, document.bytes);
      return [value];
    } catch (error) {
      if (!recover || NOT_DAMAGE.test(codeOf(error))) throw error;
      return error as TagwireError;
    }
  }
  const result = yield* loadFrom(place);
  if (Array.isArray(result)) return result[0];
  for (const number of yield* backupNumbers(io, place.target)) {
    const backup = backupPath(place.target, number);
    const recovered = yield* loadFrom({ file: backup, target: backup });
    if (Array.isArray(recovered)) {
      recover?.({ error: result, backup });
      return recovered[0];
    }
  }
  throw result;
}

export function parseDocument<T>(
  { bytes }: StoredDocument,
  file: string,
  schema: Schema<T>,
  options: LoadFileOptions,
): T {
  // Reading has applied the size limit that fits the file.
  const limits = { ...options.limits, bytes: Infinity };
  return (options.mapper ?? defaultMapper).parse(schema, bytes, { ...options, limits, file });
}
