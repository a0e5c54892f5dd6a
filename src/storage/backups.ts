// The rules for backups and recovery, which files and slots share.
import { quote, TagwireError } from "../errors/error.js";
import { utf8Length } from "../json/unicode.js";
import { codeOf } from "./failure.js";
import { hashOf } from "./hash.js";
import type { Task } from "./task.js";

/**
 * Asks for the newest backup that loads if the save is damaged or missing, and is told when one is used:
 * `error` is what was wrong with the save, and `backup` is the path or key that was loaded in its place.
 * Throw from it to decline.
 */
export type Recover = (report: { error: TagwireError; backup: string }) => void;

/** What most file systems allow in a name. */
export const MAX_NAME_BYTES = 255;

export function checkBackups(count: number): void {
  if (!Number.isInteger(count) || count < 0) {
    throw new TagwireError("invalid_argument", `backups must be 0 or more, got ${quote(count)}`);
  }
}

/** The name of something kept beside `name`. Where the suffix would not fit, a hash replaces the name's end. */
export function nameBeside(name: string, suffix: string): string {
  if (utf8Length(name + suffix) <= MAX_NAME_BYTES) return name + suffix;
  return `${[...name].slice(0, 48).join("")}_h${hashOf(name).toString(16)}${suffix}`;
}

export function backupName(name: string, number: number): string {
  return nameBeside(name, `.bak${number}`);
}

/** The backups of `name`, newest first. A crash during a rotation can leave a gap in their numbers. */
export function backupsAmong(names: string[], name: string): string[] {
  const numberOf = (other: string): number => Number(/\.bak([1-9]\d*)$/.exec(other)?.[1]);
  // Windows and macOS count characters, so a name may be whole there although it has too many bytes.
  const spellings = (number: number): string[] => [backupName(name, number), `${name}.bak${number}`];
  return names
    .filter((other) => numberOf(other) && spellings(numberOf(other)).includes(other))
    .sort((a, b) => numberOf(a) - numberOf(b));
}

type Exists = (name: string) => Task<boolean>;

/** The moves that free the first backup's name, in their order. A gap takes the place of the oldest backup. */
export function* rotation(name: string, count: number, exists: Exists): Task<[from: string, to: string][]> {
  const moves: [string, string][] = [];
  for (let number = 1; number < count && (yield* exists(backupName(name, number))); number++) {
    moves.unshift([backupName(name, number), backupName(name, number + 1)]);
  }
  return moves;
}

/**
 * Refusals that blame the program, its settings or the system. The save may well be whole and newer than its
 * backups, so going back to one would lose the player's progress.
 */
const NOT_DAMAGE =
  /^(newer_version|unknown_(tag|field)|limit_exceeded|callback_failed|data_loss|invalid_(definition|argument)|storage_.*)$/;

/** Loads the save or else, with `recover`, a backup. `load` throws nothing but a `TagwireError`. */
export function* loadOrRecover<T>(
  recover: Recover | undefined,
  load: (backup?: string) => Task<T>,
  backups: () => Task<string[]>,
): Task<T> {
  if (recover && typeof recover !== "function") {
    throw new TagwireError("invalid_argument", "recover must be a function");
  }
  function* loadFrom(backup?: string): Task<[value: T] | TagwireError> {
    try {
      return [yield* load(backup)];
    } catch (error) {
      if (!recover || NOT_DAMAGE.test(codeOf(error))) throw error;
      return error as TagwireError;
    }
  }
  const result = yield* loadFrom();
  if (Array.isArray(result)) return result[0];
  for (const backup of yield* backups()) {
    const recovered = yield* loadFrom(backup);
    if (Array.isArray(recovered)) {
      recover?.({ error: result, backup });
      return recovered[0];
    }
  }
  throw result;
}
