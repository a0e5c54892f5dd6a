import fs from "node:fs";
import { dirname } from "node:path";
import { codeOf, storageError } from "../failure.js";
import { attempt, type Io, namesIn, type Task, wait } from "./io.js";
import { runSync, syncIo } from "./io-sync.js";
import { overtake } from "./order.js";
import { type Place, placeOf } from "./place.js";
import { discard, sweep, temporaryPath } from "./temporary.js";

export type Move = [from: string, to: string];

export interface WriteSteps {
  /** Whether a later save has landed already, so that this one must not. */
  readonly isOvertaken?: (() => boolean) | undefined;
  /** Preserves the file about to be replaced, using the temporary name `spare`. Gives the renames left to do. */
  readonly keep?: ((spare: string) => Task<Move[]>) | undefined;
}

export function writeDocumentSync(path: string | URL, bytes: Uint8Array, options: { gzip?: boolean }): void {
  const stored = options.gzip ? (syncIo.gzip(bytes) as Uint8Array) : bytes;
  runSync(replaceFile(syncIo, placeOf(path), stored, {}));
}

/** At every moment, and after a power cut, the file is either the old one or the new one. */
export function* replaceFile(io: Io, { file, target }: Place, bytes: Uint8Array, steps: WriteSteps): Task {
  const folder = dirname(target);
  const [temporary, spare] = [temporaryPath(folder), temporaryPath(folder)];
  let outcome = "not saved";
  try {
    const firstCreated = fs.mkdirSync(folder, { recursive: true });
    sweep(folder, yield* namesIn(io, folder));
    const old = fs.statSync(target, { throwIfNoEntry: false });
    // A rename would put a plain file in the place of a device or a pipe.
    if (old && !old.isFile()) throw new Error("the path is not a regular file");
    yield* createFile(io, temporary, bytes, old);
    const moves = old && steps.keep ? yield* steps.keep(spare) : [];
    if (!(yield* rename(io, [temporary, target], steps.isOvertaken))) return;
    if (!steps.isOvertaken) overtake(target);
    // Backups move last, so that a save that keeps failing does not use them up.
    outcome = "saved, but not backed up or flushed";
    for (const move of moves) yield* moveBackup(io, move);
    // A new folder is an entry in its parent, which needs flushing too.
    for (let changed = folder; ; changed = dirname(changed)) {
      yield* flushFolder(io, changed);
      if (!firstCreated || changed.length < firstCreated.length || changed === dirname(changed)) break;
    }
  } catch (thrown) {
    throw storageError(thrown, file, outcome);
  } finally {
    discard(temporary);
    discard(spare);
  }
}

/** Writes and flushes a new file, with the mode and, where allowed, the owner of `like`. */
export function* createFile(io: Io, path: string, bytes: Uint8Array, like: fs.Stats | undefined): Task {
  const fd = fs.openSync(path, "wx", like?.mode);
  try {
    if (like) {
      attempt(() => fs.fchownSync(fd, like.uid, like.gid));
      // The umask may have narrowed the mode. File systems without modes refuse this.
      attempt(() => fs.fchmodSync(fd, like.mode));
    }
    yield* wait(io.write(fd, bytes));
    yield* wait(io.flush(fd));
  } finally {
    fs.closeSync(fd);
  }
}

/** Blocks for the rename itself, so that no Sync save can come between it and the check. */
function* rename(io: Io, move: Move, isOvertaken?: () => boolean): Task<boolean> {
  for (let pause = 10; !isOvertaken?.(); pause *= 2) {
    try {
      fs.renameSync(...move);
      return true;
    } catch (error) {
      // Windows refuses while a virus scanner or an indexer has either file open.
      if (pause > 2000 || !/^E(PERM|ACCES|BUSY)$/.test(codeOf(error))) throw error;
      yield io.sleep(pause);
    }
  }
  return false;
}

function* moveBackup(io: Io, move: Move): Task {
  try {
    yield* rename(io, move);
  } catch (error) {
    // Another process that saves to the same file has moved it.
    if (codeOf(error) !== "ENOENT") throw error;
  }
}

function* flushFolder(io: Io, folder: string): Task {
  let fd: number | undefined;
  try {
    fd = fs.openSync(folder, "r");
    yield* wait(io.flush(fd));
  } catch (error) {
    // Windows and some network file systems cannot flush a folder, and each has its own code for that.
    if (/^E(IO|NOSPC)$/.test(codeOf(error))) throw error;
  } finally {
    if (fd !== undefined) fs.closeSync(fd);
  }
}
