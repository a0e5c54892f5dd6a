import fs from "node:fs";
import { TagwireError } from "../../errors/error.js";
import { isGzip } from "../../json/encoding.js";
import { type Limits, type ResolvedLimits, resolveLimits } from "../../json/limits.js";
import { tooLarge, unpack } from "../document.js";
import { codeOf, storageError } from "../failure.js";
import { runSync, type Task, wait } from "../task.js";
import type { Io } from "./io.js";
import { syncIo } from "./io-sync.js";
import { type Place, placeOf } from "./place.js";

export interface StoredDocument {
  /** Unpacked, if the file is gzipped. */
  readonly bytes: Uint8Array;
  readonly gzipped: boolean;
}

export function readDocumentSync(path: string | URL, limits?: Limits): StoredDocument {
  return runSync(readDocument(syncIo, placeOf(path), resolveLimits(limits)));
}

function* readDocument(io: Io, place: Place, limits: ResolvedLimits): Task<StoredDocument> {
  const stored = yield* readStored(io, place, limits);
  try {
    return { bytes: yield* unpack(io, stored, limits), gzipped: isGzip(stored) };
  } catch (cause) {
    throw storageError(cause, place.file, "not loaded");
  }
}

/** The file's bytes as they are, gzipped or not. */
export function* readStored(io: Io, { file, target }: Place, limits: ResolvedLimits): Task<Uint8Array> {
  try {
    const stored = yield* readUpTo(io, target, limits.bytes);
    if (!stored) throw tooLarge(limits, false);
    return stored;
  } catch (cause) {
    const details = { file, cause };
    if (codeOf(cause) === "ENOENT") throw new TagwireError("not_found", "the file does not exist", details);
    if (codeOf(cause) === "EISDIR")
      throw new TagwireError("storage_failed", "this is a folder; name a file", details);
    throw storageError(cause, file, "not loaded");
  }
}

function* readUpTo(io: Io, path: string, maxBytes: number): Task<Uint8Array | undefined> {
  const fd = fs.openSync(path, "r");
  try {
    // Only a first guess: a pipe has no size, and a file may grow.
    let size = fs.fstatSync(fd).size;
    let buffer = new Uint8Array();
    for (let filled = 0; size <= maxBytes; size = filled) {
      if (filled === buffer.length) {
        const larger = new Uint8Array(Math.min(size + filled, maxBytes) + 1);
        larger.set(buffer);
        buffer = larger;
      }
      const count = yield* wait(io.read(fd, buffer.subarray(filled)));
      if (!count) return buffer.subarray(0, filled);
      filled += count;
    }
    return undefined;
  } finally {
    fs.closeSync(fd);
  }
}
