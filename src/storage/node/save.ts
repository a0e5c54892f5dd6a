import { quote, TagwireError } from "../../errors/error.js";
import { defaultMapper, setupOf } from "../../mapper/mapper.js";
import type { Schema } from "../../schema/schema.js";
import { storageError } from "../failure.js";
import { isVouchedFor, keepFile, vouchFor } from "./backups.js";
import { asyncIo, type Io, run, type Task, wait } from "./io.js";
import { runSync, syncIo } from "./io-sync.js";
import { parseDocument } from "./load.js";
import type { SaveFileOptions } from "./options.js";
import { inTurn } from "./order.js";
import { type Place, placeOf } from "./place.js";
import { readDocument, tooLarge } from "./read.js";
import { replaceFile } from "./write.js";

/**
 * Saves the value as it is now. The file is replaced whole or not at all, and saves to one file land in the
 * order of their calls.
 */
export async function saveFile<T>(
  path: string | URL,
  schema: Schema<T>,
  value: NoInfer<T>,
  options?: SaveFileOptions,
): Promise<void> {
  const place = placeOf(path);
  const save = capture(place, schema, value, { ...options });
  return inTurn(place.target, (isOvertaken) => run(save(asyncIo, isOvertaken)));
}

/** Like `saveFile`, but blocks, for exit handlers. It supersedes the saves to the file that are under way. */
export function saveFileSync<T>(
  path: string | URL,
  schema: Schema<T>,
  value: NoInfer<T>,
  options?: SaveFileOptions,
): void {
  runSync(capture(placeOf(path), schema, value, { ...options })(syncIo));
}

/** Serializes at once, and gives the rest of the work as a task. */
function capture<T>(
  place: Place,
  schema: Schema<T>,
  value: T,
  options: SaveFileOptions,
): (io: Io, isOvertaken?: () => boolean) => Task {
  const { file, target } = place;
  const { mapper = defaultMapper, gzip = /\.gz$/i.test(file), backups = 0 } = options;
  const limits = setupOf(mapper).limits(options);
  const refuse = (thrown: unknown): TagwireError => storageError(thrown, file, "not saved");
  let bytes: Uint8Array;
  try {
    if (!Number.isInteger(backups) || backups < 0) {
      throw new TagwireError("invalid_argument", `backups must be 0 or more, got ${quote(backups)}`);
    }
    const unlimited = { ...options, limits: { ...options.limits, bytes: Infinity } };
    bytes = mapper.toBytes(schema, value, gzip ? unlimited : options);
    if (gzip && bytes.length > limits.decompressedBytes) throw tooLarge(limits, true);
  } catch (thrown) {
    throw refuse(thrown);
  }
  function* trialLoad(io: Io): Task {
    const old = yield* readDocument(io, place, limits);
    if (!isVouchedFor(target, old.bytes)) parseDocument(old, file, schema, options);
  }
  return function* (io, isOvertaken) {
    const stored = gzip ? yield* wait(io.gzip(bytes)) : bytes;
    if (stored.length > limits.bytes) throw refuse(tooLarge(limits, false));
    const keep = backups ? (spare: string) => keepFile(io, target, spare, backups, trialLoad(io)) : undefined;
    yield* replaceFile(io, place, stored, { isOvertaken, keep });
    if (backups && !isOvertaken?.()) vouchFor(target, bytes);
  };
}
