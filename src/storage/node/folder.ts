import fs from "node:fs";
import { join, resolve } from "node:path";
import { resolveLimits } from "../../json/limits.js";
import { unpack } from "../document.js";
import { codeOf } from "../failure.js";
import { type Backend, type Medium, withMedium } from "../store/backend.js";
import { type Eventually, run, runSync, type Task, wait } from "../task.js";
import { asyncIo, type Io } from "./io.js";
import { syncIo } from "./io-sync.js";
import { inTurn } from "./order.js";
import { type Place, placeOf } from "./place.js";
import { readStored } from "./read.js";
import { watchFile } from "./shelf.js";
import { replaceFile } from "./write.js";

type Job<T> = (place: Place, isOvertaken?: () => boolean) => Task<T>;

/**
 * Keeps a store's slots as files in a folder, written as safely as `saveFile` writes.
 *
 * @example
 * const saves = createStore(game, folderBackend("saves"));
 */
export function folderBackend(path: string | URL): Backend {
  const { file, target } = placeOf(path);
  const folder = resolve(file);
  const placeFor = (key: string): Place => placeOf(join(folder, key));
  const waiting = filesIn(folder, asyncIo, (key, job) => {
    const place = placeFor(key);
    return inTurn(place.target, (isOvertaken) => run(job(place, isOvertaken)));
  });
  const blocking = filesIn(folder, syncIo, (key, job) => runSync(job(placeFor(key))));
  const medium = (io: Io): Medium => ({
    name: `folder ${target}`,
    takesBytes: true,
    codec: io,
    watch: (key) => watchFile(join(folder, key)),
  });
  return withMedium(waiting, { ...medium(asyncIo), blocking: withMedium(blocking, medium(syncIo)) });
}

function filesIn(folder: string, io: Io, onFile: <T>(key: string, job: Job<T>) => Eventually<T>): Backend {
  return {
    getItemRaw: (key, options) =>
      onFile(key, function* (place) {
        const limits = resolveLimits(options?.limits);
        try {
          const stored = yield* readStored(io, place, limits);
          // A store unpacks for itself, since its backups are copies of what is stored.
          return "asStored" in (options ?? {}) ? stored : yield* unpack(io, stored, limits);
        } catch (error) {
          return ifMissing(error, null);
        }
      }),
    setItemRaw: (key, content, check?: () => void) =>
      onFile(key, (place, isOvertaken) => replaceFile(io, place, content, { isOvertaken, check })),
    hasItem: (key) => onFile(key, ({ target }) => wait(!!fs.statSync(target, { throwIfNoEntry: false }))),
    removeItem: (key) => onFile(key, ({ file }) => wait(fs.rmSync(file, { force: true }))),
    getKeys: () => fs.promises.readdir(folder).catch((error) => ifMissing(error, [])),
  };
}

function ifMissing<T>(error: unknown, value: T): T {
  if (codeOf(error) === "ENOENT" || codeOf(error) === "not_found") return value;
  throw error;
}
