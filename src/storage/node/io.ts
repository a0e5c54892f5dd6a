import fs from "node:fs";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";
import zlib from "node:zlib";

type Eventually<T> = T | Promise<T>;

/** The slow steps of saving and loading. Quick ones, such as `open` and `rename`, always block. */
export interface Io {
  read(fd: number, into: Uint8Array): Eventually<number>;
  write(fd: number, bytes: Uint8Array): Eventually<void>;
  flush(fd: number): Eventually<void>;
  list(folder: string): Eventually<string[]>;
  gzip(bytes: Uint8Array): Eventually<Uint8Array>;
  /** Gives nothing if the result would be larger than `maxBytes`. */
  gunzip(bytes: Uint8Array, maxBytes: number): Eventually<Uint8Array | undefined>;
  sleep(milliseconds: number): Eventually<unknown>;
}

/** A procedure that yields each result of an `Io`, so that one text serves a function and its Sync twin. */
export type Task<T = void> = Generator<unknown, T, unknown>;

export function* wait<T>(result: Eventually<T>): Task<T> {
  return (yield result) as T;
}

export async function run<T>(task: Task<T>): Promise<T> {
  let step = task.next();
  while (!step.done) {
    step = await Promise.resolve(step.value).then(
      (result) => task.next(result),
      (error) => task.throw(error),
    );
  }
  return step.value;
}

/** For steps whose failure is expected or harmless. */
export function attempt<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}

/** A folder that is missing, or may be written to but not listed, shows no names. */
export function* namesIn(io: Io, folder: string): Task<string[]> {
  try {
    return yield* wait(io.list(folder));
  } catch {
    return [];
  }
}

const DEFLATE_BEST_RATIO = 1032;

export const asyncIo: Io = {
  read: async (fd, into) => (await promisify(fs.readv)(fd, [into])).bytesRead,
  write: (fd, bytes) => promisify(fs.writeFile)(fd, bytes),
  flush: (fd) => promisify(fs.fsync)(fd),
  list: (folder) => fs.promises.readdir(folder),
  gzip: (bytes) => promisify(zlib.gzip)(bytes),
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
