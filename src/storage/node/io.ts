import fs from "node:fs";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";
import zlib from "node:zlib";
import type { Content } from "../content.js";
import { DEFLATE_BEST_RATIO, type Gzip } from "../document.js";
import { type Eventually, type Task, wait } from "../task.js";

/** The slow steps of saving and loading. Quick ones, such as `open` and `rename`, always block. */
export interface Io extends Gzip {
  read(fd: number, into: Uint8Array): Eventually<number>;
  write(fd: number, content: Content): Eventually<void>;
  flush(fd: number): Eventually<void>;
  list(folder: string): Eventually<string[]>;
  sleep(milliseconds: number): Eventually<unknown>;
}

/** A folder that is missing, or may be written to but not listed, shows no names. */
export function* namesIn(io: Io, folder: string): Task<string[]> {
  try {
    return yield* wait(io.list(folder));
  } catch {
    return [];
  }
}

export const asyncIo: Io = {
  read: async (fd, into) => (await promisify(fs.readv)(fd, [into])).bytesRead,
  write: (fd, content) => promisify(fs.writeFile)(fd, content),
  flush: (fd) => promisify(fs.fsync)(fd),
  list: (folder) => fs.promises.readdir(folder),
  gzip: (content) => promisify(zlib.gzip)(content),
  async gunzip(bytes, maxBytes) {
    const options = { chunkSize: 1 << 18 };
    // Measuring first keeps none of the output, so a refusal takes little memory.
    if (bytes.length * DEFLATE_BEST_RATIO > maxBytes) {
      let size = 0;
      for await (const chunk of zlib.createGunzip(options).end(bytes)) {
        size += chunk.length;
        if (size > maxBytes) return undefined;
      }
    }
    return promisify(zlib.gunzip)(bytes, options);
  },
  sleep: setTimeout,
};
