import fs from "node:fs";
import { dirname } from "node:path";
import type { Content } from "../content.js";
import { codeOf, storageError } from "../failure.js";
import { attempt, runSync, type Task, wait } from "../task.js";
import { type Io, namesIn } from "./io.js";
import { syncIo } from "./io-sync.js";
import { overtake } from "./order.js";
import { type Place, placeOf } from "./place.js";
import { discard, sweep, temporaryPath } from "./temporary.js";

export type Move = [from: string, to: string];

export interface WriteSteps {
  /** Whether a later save has landed already, so that this one must not. A Sync save has none. */
  readonly isOvertaken?: (() => boolean) | undefined;
  /** The path that the old file must also have before it is replaced. */
  readonly aside?: string | undefined;
  /** The renames that make a copy of the old file, at `spare`, a backup. */
  readonly backUp?: ((spare: string) => Task<Move[]>) | undefined;
  /** May throw, at the last moment before the file is replaced. */
  readonly check?: (() => void) | undefined;
  readonly onSaved?: () => void;
  /** Gives a new file its mode and owner. */
  readonly like?: fs.Stats | undefined;
}

export function writeDocumentSync(path: string | URL, bytes: Uint8Array, options: { gzip?: boolean }): void {
  const stored = options.gzip ? (syncIo.gzip(bytes) as Uint8Array) : bytes;
  runSync(replaceFile(syncIo, placeOf(path), stored, {}));
}

/** At every moment, and after a power cut, the file is either the old one or the new one. */
export function* replaceFile(
  io: Io,
  place: Place,
  content: Content,
  steps: WriteSteps,
  isRetry = false,
): Task {
  const { file, target } = place;
  const folder = dirname(target);
  const [temporary, spare] = [temporaryPath(folder, isRetry), temporaryPath(folder, isRetry)];
  let isSetAside = false;
  let isSaved = false;
  try {
    // On Windows, making a drive's root fails although it exists.
    const firstCreated = fs.existsSync(folder) ? undefined : fs.mkdirSync(folder, { recursive: true });
    sweep(folder, yield* namesIn(io, folder));
    const old = fs.statSync(target, { throwIfNoEntry: false });
    if (old) checkReplaceable(target, old);
    yield* createFile(io, temporary, content, old ?? steps.like);
    if (old && steps.aside) {
      yield* duplicate(io, target, spare);
      isSetAside = yield* rename(io, [spare, steps.aside], { isOvertaken: steps.isOvertaken });
    }
    if (old && steps.backUp) yield* duplicate(io, target, spare);
    const moves = old && steps.backUp ? yield* steps.backUp(spare) : [];
    isSaved = yield* rename(io, [temporary, target], steps);
    if (!isSaved) return;
    if (!steps.isOvertaken) overtake(target);
    steps.onSaved?.();
    // Backups move last, so that a save that keeps failing does not use them up.
    for (const move of moves) yield* moveBackup(io, move);
    // A new folder is an entry in its parent, which needs flushing too.
    for (let changed = folder; ; changed = dirname(changed)) {
      yield* flushFolder(io, changed);
      if (!firstCreated || changed.length < firstCreated.length || changed === dirname(changed)) break;
    }
    return;
  } catch (thrown) {
    if (isSaved || isRetry || codeOf(thrown) !== "ENOENT") {
      throw storageError(thrown, file, isSaved ? "saved, but not backed up or flushed" : "not saved");
    }
  } finally {
    discard(temporary);
    discard(spare);
    if (isSetAside && !isSaved && !steps.isOvertaken?.()) discard(steps.aside as string);
  }
  // Another process took the temporary file for an abandoned one, as after a long sleep or with a wrong clock.
  yield* replaceFile(io, place, content, steps, true);
}

function* duplicate(io: Io, from: string, to: string): Task {
  try {
    fs.linkSync(from, to);
  } catch {
    // FAT and some network file systems have no hard links.
    yield* createFile(io, to, fs.readFileSync(from), fs.statSync(from));
  }
}

/** A rename asks only the folder, so it would replace a device, a pipe or a file that may not be written. */
function checkReplaceable(path: string, stats: fs.Stats): void {
  if (!stats.isFile()) throw new Error("the path is not a regular file");
  // The system lets root write anything, but the player's wish is plain.
  if (stats.mode & 0o222 && !isDenied(path)) return;
  const reason = "the file is read-only; make it writable, or save under another name";
  throw Object.assign(new Error(reason), { code: "EACCES" });
}

function isDenied(path: string): boolean {
  try {
    // Deno would ask the player for leave to read the user's id.
    if (!("Deno" in globalThis)) fs.accessSync(path, fs.constants.W_OK);
    return false;
  } catch (error) {
    return /^E(ACCES|PERM)$/.test(codeOf(error));
  }
}

/** Writes and flushes a new file, with the mode and, where allowed, the owner of `like`. */
function* createFile(io: Io, path: string, content: Content, like: fs.Stats | undefined): Task {
  const { O_WRONLY, O_CREAT, O_EXCL, O_SYNC = 0 } = fs.constants;
  // Node's permission model disables fsync, fchown and fchmod. With O_SYNC, each write flushes itself.
  const isConfined = Boolean((process as { permission?: unknown }).permission);
  const fd = fs.openSync(path, isConfined ? O_WRONLY | O_CREAT | O_EXCL | O_SYNC : "wx", like?.mode);
  try {
    if (like) {
      attempt(() =>
        isConfined ? fs.chownSync(path, like.uid, like.gid) : fs.fchownSync(fd, like.uid, like.gid),
      );
      // The umask may have narrowed the mode. File systems without modes refuse this.
      attempt(() => (isConfined ? fs.chmodSync(path, like.mode) : fs.fchmodSync(fd, like.mode)));
    }
    yield* wait(io.write(fd, content));
    try {
      yield* wait(io.flush(fd));
    } catch (error) {
      if (codeOf(error) !== "ERR_ACCESS_DENIED") throw error;
    }
  } finally {
    fs.closeSync(fd);
  }
}

/** Blocks for the rename itself, so that no Sync save can come between it and the check. */
function* rename(io: Io, move: Move, { isOvertaken, check }: WriteSteps = {}): Task<boolean> {
  for (let pause = 10; !isOvertaken?.(); pause *= 2) {
    check?.();
    try {
      fs.renameSync(...move);
      return true;
    } catch (error) {
      const isLastTry = pause > 2000;
      if (codeOf(error) === "EBUSY" && (isLastTry || isMountPoint(move[1]))) {
        const cause = isLastTry ? "is held open by another program or is" : "is";
        (error as Error).message =
          `EBUSY: the file ${cause} a mount point, which cannot be replaced safely; mount its folder, not the file`;
        throw error;
      }
      // Windows refuses while a virus scanner or an indexer has either file open.
      if (isLastTry || !/^E(PERM|ACCES|BUSY)$/.test(codeOf(error))) throw error;
      yield io.sleep(pause);
    }
  }
  return false;
}

/** No hard link leads out of a mount, even where both sides are on one device. */
function isMountPoint(path: string): boolean {
  const link = temporaryPath(dirname(path));
  try {
    fs.linkSync(path, link);
    discard(link);
    return false;
  } catch (error) {
    return codeOf(error) === "EXDEV";
  }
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
