// The rules for backups, which files and slots share.
import { quote, TagwireError } from "../errors/error.js";
import { utf8Length } from "../json/unicode.js";
import { hashOf } from "./hash.js";
import type { Task } from "./task.js";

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
