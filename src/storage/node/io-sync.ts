import { constants } from "node:buffer";
import fs from "node:fs";
import zlib from "node:zlib";
import { codeOf } from "../failure.js";
import type { Io, Task } from "./io.js";

export function runSync<T>(task: Task<T>): T {
  let step = task.next();
  while (!step.done) step = task.next(step.value);
  return step.value;
}

export const syncIo: Io = {
  read: (fd, into) => fs.readvSync(fd, [into]),
  write: (fd, bytes) => fs.writeFileSync(fd, bytes),
  flush: (fd) => fs.fsyncSync(fd),
  list: (folder) => fs.readdirSync(folder),
  gzip: (bytes) => zlib.gzipSync(bytes),
  gunzip: (bytes, maxBytes) => (isPlainlyLarger(bytes, maxBytes) ? undefined : gunzipUpTo(bytes, maxBytes)),
  sleep: (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds),
};

const SAMPLED_SHARE = 32;

/**
 * zlib cannot measure without keeping the output unless it may be asynchronous. gzip ends with its
 * unpacked size, but a file cut short ends with noise, so the file's opening has to bear the claim out.
 */
function isPlainlyLarger(bytes: Uint8Array, maxBytes: number): boolean {
  const claimed = Buffer.from(bytes.subarray(-4));
  if (claimed.length < 4 || claimed.readUInt32LE() <= maxBytes) return false;
  const opening = bytes.subarray(0, bytes.length / SAMPLED_SHARE);
  return !gunzipUpTo(opening, maxBytes / SAMPLED_SHARE, zlib.constants.Z_SYNC_FLUSH);
}

function gunzipUpTo(bytes: Uint8Array, maxBytes: number, finishFlush?: number): Uint8Array | undefined {
  const maxOutputLength = Math.min(Math.floor(maxBytes) + 1, constants.MAX_LENGTH);
  try {
    const unpacked = zlib.gunzipSync(bytes, { maxOutputLength, finishFlush });
    return unpacked.length > maxBytes ? undefined : unpacked;
  } catch (error) {
    if (codeOf(error) === "ERR_BUFFER_TOO_LARGE") return undefined;
    throw error;
  }
}
