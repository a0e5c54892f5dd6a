// A lock holds its newest release whole, and each earlier one as what differs from the next.
import { describe } from "../../errors/describe.js";
import { TagwireError } from "../../errors/error.js";
import { getOwn, isPlain, type Json, type JsonObject, setOwn } from "../../json/value.js";
import { LOCK_FORMAT, type Release, refuseLock } from "./shape.js";
import { checkHistory, checkRelease } from "./validate.js";

export interface Entry {
  readonly release: Release;
  /** The breaks that were accepted for this release and those before it. */
  readonly accepted: readonly string[];
}

/** The releases of a lock, newest first. */
export function readLock(lock: unknown): Entry[] {
  if (!isPlain(lock) || !Number.isInteger(lock.tagwireLock)) {
    throw new TagwireError(
      "invalid_argument",
      `expected what lockOf gives, or the parsed JSON of a lock file, got ${describe(lock)}`,
    );
  }
  const { tagwireLock: format, earlier = [], ...newest } = lock;
  if ((format as number) > LOCK_FORMAT) {
    throw new TagwireError(
      "newer_version",
      `the lock has format ${format}, and this tagwire knows up to ${LOCK_FORMAT}; update tagwire`,
    );
  }
  if (format !== LOCK_FORMAT) refuseLock(`there is no format ${format}`);
  checkHistory(earlier);
  let release: Json = newest;
  return [{ before: {} }, ...(earlier as JsonObject[])].map(({ before, accepted = [] }: JsonObject) => {
    const next = release as JsonObject;
    release = applyPatch(next, before);
    checkRelease(release === next ? release : changedPart(release, next, "types"));
    return { release: release as unknown as Release, accepted: accepted as string[] };
  });
}

/** The types and members that a patch did not touch were checked with the release before. */
function changedPart(now: Json, next: Json | undefined, tableKey: "types" | "members"): Json {
  if (!isPlain(now) || !isPlain(next)) return now;
  const [table, checked] = [now[tableKey], next[tableKey]];
  if (!isPlain(table) || !isPlain(checked)) return now;
  const changed = Object.entries(table).flatMap(([name, part]) =>
    part === getOwn(checked, name) ? [] : [[name, changedPart(part, getOwn(checked, name), "members")]],
  );
  return { ...now, [tableKey]: Object.fromEntries(changed) };
}

export function writeLock(entries: readonly Entry[]): JsonObject {
  const [newest, ...older] = entries.map(({ release }) => release as unknown as JsonObject);
  const earlier = older.map((release, at) => {
    const { accepted } = entries[at + 1];
    const before = patchFor(at === 0 ? newest : older[at - 1], release) ?? {};
    return { ...(accepted.length > 0 && { accepted: [...accepted] }), before };
  });
  return { tagwireLock: LOCK_FORMAT, ...newest, ...(earlier.length > 0 && { earlier }) };
}

/** A JSON merge patch (RFC 7396): null removes a key. Outside its arrays, a release holds no null. */
function patchFor(from: Json | undefined, to: Json): Json | undefined {
  if (from === to) return undefined;
  if (!isPlain(from) || !isPlain(to)) return JSON.stringify(from) === JSON.stringify(to) ? undefined : to;
  const patch: JsonObject = {};
  for (const key of [...new Set([...Object.keys(from), ...Object.keys(to)])].sort()) {
    const part = Object.hasOwn(to, key) ? patchFor(getOwn(from, key), to[key]) : null;
    if (part !== undefined) setOwn(patch, key, part);
  }
  return Object.keys(patch).length > 0 ? patch : undefined;
}

function applyPatch(target: Json | undefined, patch: Json): Json {
  if (!isPlain(patch)) return patch;
  if (isPlain(target) && Object.keys(patch).length === 0) return target;
  const result = isPlain(target) ? { ...target } : {};
  for (const [key, part] of Object.entries(patch)) {
    if (part === null) delete result[key];
    else setOwn(result, key, applyPatch(getOwn(result, key), part));
  }
  return result;
}
