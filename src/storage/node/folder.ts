import fs from "node:fs";
import { join, resolve } from "node:path";
import { utf8 } from "../../json/encoding.js";
import { resolveLimits } from "../../json/limits.js";
import { codeOf } from "../failure.js";
import type { Backend } from "../store/backend.js";
import { asyncIo, run } from "./io.js";
import { inTurn } from "./order.js";
import { type Place, placeOf } from "./place.js";
import { readDocument } from "./read.js";
import { replaceFile } from "./write.js";

/** Keeps a store's slots as files in a folder, written as safely as `saveFile` writes. */
export function folderBackend(path: string | URL): Backend {
  const folder = resolve(placeOf(path).file);
  const onFile = <T>(
    key: string,
    job: (place: Place, isOvertaken: () => boolean) => Promise<T>,
  ): Promise<T> => {
    const place = placeOf(join(folder, key));
    return inTurn(place.target, (isOvertaken) => job(place, isOvertaken));
  };
  return {
    getItemRaw: (key, { limits }) =>
      onFile(key, (place) =>
        run(readDocument(asyncIo, place, resolveLimits(limits))).then(({ bytes }) => bytes, ifMissing(null)),
      ),
    setItemRaw: (key, text) =>
      onFile(key, (place, isOvertaken) =>
        run(replaceFile(asyncIo, place, utf8.encode(text), { isOvertaken })),
      ),
    hasItem: (key) =>
      onFile(key, ({ target }) => fs.promises.stat(target).then(() => true, ifMissing(false))),
    removeItem: (key) => onFile(key, ({ file }) => fs.promises.rm(file, { force: true })),
    getKeys: () => fs.promises.readdir(folder).catch(ifMissing([])),
  };
}

function ifMissing<T>(value: T): (error: unknown) => T {
  return (error) => {
    if (codeOf(error) === "ENOENT" || codeOf(error) === "not_found") return value;
    throw error;
  };
}
