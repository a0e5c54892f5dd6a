import { defaultMapper } from "../../mapper/mapper.js";
import type { Schema } from "../../schema/schema.js";
import { checkBackups } from "../backups.js";
import { isLoadable, ofAnySize, tooLarge } from "../document.js";
import { storageError } from "../failure.js";
import { readOptions } from "../options.js";
import { optionally, run, runSync, type Task, wait } from "../task.js";
import { isVouchedFor, keepFile, vouchFor } from "./backups.js";
import { asyncIo, type Io } from "./io.js";
import { syncIo } from "./io-sync.js";
import type { SaveFileOptions } from "./options.js";
import { inTurn } from "./order.js";
import { type Place, placeOf } from "./place.js";
import { readDocument } from "./read.js";
import { replaceFile } from "./write.js";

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
  return writeInTurn(capture(placeOf(path), schema, value, { ...options }));
}

/** Like `saveFile`, but blocks, for exit handlers. It supersedes the saves to the file that are under way. */
export function saveFileSync<T>(
  path: string | URL,
  schema: Schema<T>,
  value: NoInfer<T>,
  options?: SaveFileOptions,
): void {
  runSync(capture(placeOf(path), schema, value, { ...options }).write(syncIo));
}

/** A value that is serialized, and waits to be written. */
export interface CapturedFile {
  readonly place: Place;
  readonly bytes: Uint8Array;
  write(io: Io, isOvertaken?: () => boolean): Task;
}

export function writeInTurn({ place, write }: CapturedFile): Promise<void> {
  return inTurn(place.target, (isOvertaken) => run(write(asyncIo, isOvertaken)));
}

export function capture<T>(
  place: Place,
  schema: Schema<T>,
  value: T,
  options: SaveFileOptions,
): CapturedFile {
  const { file, target } = place;
  const { mapper = defaultMapper, gzip = /\.gz$/i.test(file), backups = 0 } = options;
  const limits = readOptions(options);
  const refuse = (thrown: unknown): Error => storageError(thrown, file, "not saved");
  let bytes: Uint8Array;
  try {
    checkBackups(backups);
    bytes = mapper.toBytes(schema, value, gzip ? ofAnySize(options) : options);
    if (gzip && bytes.length > limits.decompressedBytes) throw tooLarge(limits, true);
  } catch (thrown) {
    throw refuse(thrown);
  }
  function* write(io: Io, isOvertaken?: () => boolean): Task {
    const stored = gzip ? yield* wait(io.gzip(bytes)) : bytes;
    if (stored.length > limits.bytes) throw refuse(tooLarge(limits, false));
    function* keep(spare: string): ReturnType<typeof keepFile> {
      const old = yield* optionally(readDocument(io, place, limits));
      const loads = !!old && (isVouchedFor(target, old.bytes) || isLoadable(old.bytes, schema, options));
      return yield* keepFile(io, target, spare, backups, loads);
    }
    yield* replaceFile(io, place, stored, { isOvertaken, keep: backups ? keep : undefined });
    if (backups && !isOvertaken?.()) vouchFor(target, bytes);
  }
  return { place, bytes, write };
}
