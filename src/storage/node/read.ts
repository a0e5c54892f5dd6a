import fs from "node:fs";
import { TagwireError } from "../../errors/error.js";
import { limitReason } from "../../errors/fault.js";
import { isGzip } from "../../json/encoding.js";
import { type Limits, type ResolvedLimits, resolveLimits } from "../../json/limits.js";
import { codeOf, storageError } from "../failure.js";
import { type Io, type Task, wait } from "./io.js";
import { runSync, syncIo } from "./io-sync.js";
import { type Place, placeOf } from "./place.js";

export interface StoredDocument {
  /** Unpacked, if the file is gzipped. */
  readonly bytes: Uint8Array;
  readonly gzipped: boolean;
}

export function readDocumentSync(path: string | URL, limits?: Limits): StoredDocument {
  return runSync(readDocument(syncIo, placeOf(path), resolveLimits(limits)));
}

export function* readDocument(io: Io, { file, target }: Place, limits: ResolvedLimits): Task<StoredDocument> {
  try {
    const stored = yield* readUpTo(io, target, limits.bytes);
    if (!stored) throw tooLarge(limits, false);
    const gzipped = isGzip(stored);
    const bytes = gzipped ? yield* wait(io.gunzip(stored, limits.decompressedBytes)) : stored;
    if (!bytes) throw tooLarge(limits, true);
    return { bytes, gzipped };
  } catch (cause) {
    const known = REFUSALS[codeOf(cause)];
    throw known ? new TagwireError(...known, { file, cause }) : storageError(cause, file, "not loaded");
  }
}

const REFUSALS: Record<
  string,
  ["not_found" | "storage_failed" | "truncated" | "bad_gzip", string] | undefined
> = {
  ENOENT: ["not_found", "the file does not exist"],
  EISDIR: ["storage_failed", "this is a folder; name a file"],
  Z_BUF_ERROR: ["truncated", "the gzip data is cut short; restore a backup"],
  Z_DATA_ERROR: ["bad_gzip", "the gzip data is damaged; restore a backup"],
};

export function tooLarge(limits: ResolvedLimits, unpacked: boolean): TagwireError {
  const limit = unpacked ? "decompressedBytes" : "bytes";
  return new TagwireError("limit_exceeded", limitReason("the size", limit, limits[limit]));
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
