import { constants } from "node:buffer";
import fs from "node:fs";
import zlib from "node:zlib";
import { DEFLATE_BEST_RATIO } from "../document.js";
import { codeOf } from "../failure.js";
import { unpacksToMoreThan } from "./gzip-size.js";
import type { Io } from "./io.js";

/** Up to this size, keeping the output of a file that is then refused costs less than measuring every file. */
const UNMEASURED_BYTES = 32_000_000;

export const syncIo: Io = {
  read: (fd, into) => fs.readvSync(fd, [into]),
  write: (fd, content) => fs.writeFileSync(fd, content),
  flush: (fd) => fs.fsyncSync(fd),
  list: (folder) => fs.readdirSync(folder),
  gzip: (content) => zlib.gzipSync(content),
  gunzip(bytes, maxBytes) {
    if (maxBytes <= UNMEASURED_BYTES || bytes.length * DEFLATE_BEST_RATIO <= maxBytes)
      return gunzipUpTo(bytes, maxBytes);
    return (
      gunzipUpTo(bytes, UNMEASURED_BYTES) ??
      (unpacksToMoreThan(bytes, maxBytes) ? undefined : gunzipUpTo(bytes, maxBytes))
    );
  },
  sleep: (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds),
};

function gunzipUpTo(bytes: Uint8Array, maxBytes: number): Uint8Array | undefined {
  const maxOutputLength = Math.min(Math.floor(maxBytes) + 1, constants.MAX_LENGTH);
  try {
    const unpacked = zlib.gunzipSync(bytes, { maxOutputLength });
    return unpacked.length > maxBytes ? undefined : unpacked;
  } catch (error) {
    if (codeOf(error) === "ERR_BUFFER_TOO_LARGE") return undefined;
    throw error;
  }
}
