// A file and what is kept beside it, as the rules for saves see them.
import fs from "node:fs";
import { basename, dirname, join } from "node:path";
import type { ErrorCode } from "../../errors/error.js";
import type { ResolvedLimits } from "../../json/limits.js";
import { backupName, backupsAmong, rotation } from "../backups.js";
import type { Content } from "../content.js";
import { type Copy, copiesAmong, copyName, freeCopyId } from "../copies.js";
import { unpack } from "../document.js";
import { fingerprintOf } from "../fingerprint.js";
import { type Histories, History } from "../history.js";
import { changed, type Keeping, type Old, type Shelf } from "../replacing.js";
import { singleton } from "../singleton.js";
import { attempt, optionally, type Task, wait } from "../task.js";
import { type Io, namesIn } from "./io.js";
import type { Place } from "./place.js";
import { readStored } from "./read.js";
import { type Move, replaceFile } from "./write.js";

export function historyOf({ target }: Place, schema: object): History {
  const histories = singleton("fileHistories", (): Histories => new Map());
  return new History(histories, target, histories, Object(schema));
}

/** The paths of a file's backups, newest first. */
export function* backupsOf(io: Io, target: string): Task<string[]> {
  const folder = dirname(target);
  return backupsAmong(yield* namesIn(io, folder), basename(target)).map((name) => join(folder, name));
}

/** Changes whenever the file does. */
function versionOf(path: string): string | undefined {
  const stats = attempt(() => fs.statSync(path));
  return stats?.isFile() ? `${stats.ino} ${stats.size} ${stats.mtimeMs}` : undefined;
}

/** Gives a function that throws if the file has changed since now. */
export function watchFile(path: string): () => void {
  const version = versionOf(path);
  return () => versionOf(path) === version || changed();
}

/** The file as it is stored. One that cannot be read can still be set aside, and is known by its version. */
export function* readOld(
  io: Io,
  place: Place,
  limits: ResolvedLimits,
): Task<{ fingerprint: string; stored?: Uint8Array } | undefined> {
  const version = versionOf(place.target);
  if (!version) return undefined;
  const stored = yield* optionally(readStored(io, place, limits));
  return { stored, fingerprint: yield* fingerprintOf(stored ?? version) };
}

export interface NewFile {
  readonly content: Content;
  readonly fingerprint: string;
  readonly limits: ResolvedLimits;
  readonly isOvertaken: (() => boolean) | undefined;
  refusalOf(open: Task<Content>): Task<ErrorCode | undefined>;
}

export function fileShelf(io: Io, place: Place, save: NewFile): Shelf {
  const { content, fingerprint, limits, isOvertaken } = save;
  const [folder, name] = [dirname(place.target), basename(place.target)];
  const pathOf = (id: string): string => join(folder, copyName(name, id));
  const exists = (other: string): Task<boolean> => wait(fs.existsSync(join(folder, other)));
  return {
    fingerprint,
    watch: () => watchFile(place.target),
    *old(): Task<Old | undefined> {
      const old = yield* readOld(io, place, limits);
      const refusal = (): Task<ErrorCode | undefined> =>
        old?.stored ? save.refusalOf(unpack(io, old.stored, limits)) : wait<ErrorCode>("storage_failed");
      return old && { fingerprint: old.fingerprint, refusal };
    },
    *replace({ aside, backups, check }: Keeping, onSaved) {
      const id = aside && (yield* freeCopyId(aside, Date.now(), (id) => exists(copyName(name, id))));
      function* backUp(spare: string): Task<Move[]> {
        const moves = yield* rotation(name, backups, exists);
        return [
          ...moves.map(([from, to]): Move => [join(folder, from), join(folder, to)]),
          [spare, join(folder, backupName(name, 1))],
        ];
      }
      yield* replaceFile(io, place, content, {
        isOvertaken,
        aside: id && pathOf(id),
        backUp: backups ? backUp : undefined,
        check,
        onSaved: () => onSaved(id),
      });
    },
    *saveAs(id) {
      const like = attempt(() => fs.statSync(place.target));
      yield* replaceFile(io, { file: place.file, target: pathOf(id) }, content, { isOvertaken, like });
      return pathOf(id);
    },
    *copies(): Task<Copy[]> {
      return copiesAmong(yield* namesIn(io, folder), name).map((copy) => ({
        ...copy,
        time: fs.statSync(pathOf(copy.id)).mtimeMs,
      }));
    },
    *removeCopy(id) {
      yield fs.rmSync(pathOf(id), { force: true });
    },
  };
}
