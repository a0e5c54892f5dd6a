import { createHash } from "node:crypto";
import fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { asideName, backupName, backupsAmong, rotation } from "../backups.js";
import { type Task, wait } from "../task.js";
import { type Io, namesIn } from "./io.js";
import { createFile, type Kept, type Move } from "./write.js";

/** A hash of what each file held when this process last saved or loaded it. */
const knownGood = new Map<string, string>();

const digest = (document: Uint8Array): string => createHash("sha1").update(document).digest("hex");

/** Spares the next save a check of this document, which takes longer than a hash. */
export function vouchFor(target: string, document: Uint8Array): void {
  knownGood.set(target, digest(document));
}

export function isVouchedFor(target: string, document: Uint8Array): boolean {
  return knownGood.get(target) === digest(document);
}

/** The paths of a file's backups, newest first. */
export function* backupsOf(io: Io, target: string): Task<string[]> {
  const folder = dirname(target);
  return backupsAmong(yield* namesIn(io, folder), basename(target)).map((name) => join(folder, name));
}

/** Keeps the file that a save is about to replace: as a backup if it loads, and otherwise set aside. */
export function* keepFile(io: Io, target: string, spare: string, count: number, loads: boolean): Task<Kept> {
  const name = basename(target);
  const beside = (other: string): string => join(dirname(target), other);
  const exists = (other: string): Task<boolean> => wait(fs.existsSync(beside(other)));
  try {
    fs.linkSync(target, spare);
  } catch {
    // FAT and some network file systems have no hard links.
    yield* createFile(io, spare, fs.readFileSync(target), fs.statSync(target));
  }
  if (!loads) return { aside: beside(yield* asideName(name, exists)), moves: [] };
  const moves = (yield* rotation(name, count, exists)).map(([from, to]): Move => [beside(from), beside(to)]);
  return { moves: [...moves, [spare, beside(backupName(name, 1))]] };
}
