import { createHash } from "node:crypto";
import fs from "node:fs";
import { basename, dirname } from "node:path";
import { codeOf } from "../failure.js";
import { type Io, namesIn, type Task } from "./io.js";
import { createFile, type Move } from "./write.js";

/** A hash of what each file held when this process last saved or loaded it. */
const knownGood = new Map<string, string>();

const digest = (document: Uint8Array): string => createHash("sha1").update(document).digest("hex");

/** Spares the next save a trial load of this document, which would run the user's constructors. */
export function vouchFor(target: string, document: Uint8Array): void {
  knownGood.set(target, digest(document));
}

export function isVouchedFor(target: string, document: Uint8Array): boolean {
  return knownGood.get(target) === digest(document);
}

export function backupPath(target: string, number: number | ""): string {
  return `${target}.bak${number}`;
}

/** Newest first. A crash during rotation can leave a gap in the numbers. */
export function* backupNumbers(io: Io, target: string): Task<number[]> {
  const prefix = basename(backupPath(target, ""));
  return (yield* namesIn(io, dirname(target)))
    .map((name) => (name.startsWith(prefix) ? name.slice(prefix.length) : ""))
    .filter((suffix) => /^[1-9]\d*$/.test(suffix))
    .map(Number)
    .sort((a, b) => a - b);
}

/**
 * Keeps the file that a save is about to replace. One that does not load here is set aside for good: if it is
 * damaged it must not push out a backup, and if it is from a newer program no rotation may push it out.
 */
export function* keepFile(io: Io, target: string, spare: string, count: number, trial: Task): Task<Move[]> {
  try {
    yield* trial;
  } catch (error) {
    // A trial has no context to give the user's code, so a failure there says nothing about the file.
    if (codeOf(error) !== "callback_failed") {
      yield* duplicate(io, target, `${target}.unloadable-${Date.now()}`);
      return [];
    }
  }
  yield* duplicate(io, target, spare);
  const moves: Move[] = [[spare, backupPath(target, 1)]];
  for (const number of yield* backupNumbers(io, target)) {
    if (number < count) moves.unshift([backupPath(target, number), backupPath(target, number + 1)]);
  }
  return moves;
}

function* duplicate(io: Io, from: string, to: string): Task {
  try {
    fs.linkSync(from, to);
  } catch {
    // FAT and some network file systems have no hard links.
    yield* createFile(io, to, fs.readFileSync(from), fs.statSync(from));
  }
}
