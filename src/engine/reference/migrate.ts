import { describe } from "../../errors/describe.js";
import { callbackFault, fail } from "../../errors/fault.js";
import { type LongNumber, RoundedJson } from "../../json/long-number.js";
import { type Bag, isPlain, type JsonObject, setOwn, without } from "../../json/value.js";
import type { StructDef, VersionDef } from "../../schema/def.js";
import { BASE_VERSION, ID, isVersionKey, RESERVED_KEYS, VERSION } from "../../schema/wire.js";
import { inDoubt } from "./kept.js";
import type { Load } from "./load.js";

/** What a migration needs of the reader. */
interface Reader {
  readonly load: Load;
  readonly hasLongNumbers: boolean;
  loseDigits(long: LongNumber, reason: string): void;
}

/** The version that a level was saved at. */
function savedVersion({ versions }: StructDef, level: VersionDef, json: Bag): number {
  const key = versions.length < 3 ? level.key : keyFor(versions, level, json);
  return key === undefined || json[key] === undefined ? 1 : checkVersion(level, key, json[key]);
}

/**
 * A class that moved to a branch took its migrations along. Its old saves have no key for that branch,
 * and their `$version` counts for the nearest branch with migrations, unless the class has its own again.
 */
function keyFor(versions: readonly VersionDef[], level: VersionDef, json: Bag): string | undefined {
  if (json[VERSION] === undefined) return level.key;
  const heir = versions.findLast(({ steps }) => steps.length > 0);
  if (!heir || heir.key === BASE_VERSION || json[heir.key] !== undefined) return level.key;
  return level === heir ? VERSION : level.key === VERSION ? undefined : level.key;
}

function checkVersion({ label, steps }: Omit<VersionDef, "key">, key: string, saved: unknown): number {
  if (typeof saved !== "number" || !Number.isSafeInteger(saved) || saved < 1) {
    return fail("invalid_value", `a version is a whole number from 1, got ${describe(saved)}`, key);
  }
  if (saved <= steps.length + 1) return saved;
  const reason = `${label} was saved at version ${saved}, but this program knows up to version ${steps.length + 1}`;
  const other =
    key === VERSION || key === BASE_VERSION
      ? ""
      : ", or give a branch that moved its earlier depth as its name";
  return fail("newer_version", `${reason}; update the program${other}`, key);
}

/** Refuses a version that is not known here, and tells whether some level has to be migrated. */
export function isOutdated(def: StructDef, json: Bag): boolean {
  const { versions } = def;
  let outdated = false;
  for (let at = 0; at < versions.length; at++)
    if (savedVersion(def, versions[at], json) <= versions[at].steps.length) outdated = true;
  return outdated;
}

/** Whether this is a version marker. One for a level that the class does not have can only be 1. */
export function checkMarker(def: StructDef, key: string, saved: unknown): boolean {
  if (!isVersionKey(key)) return false;
  for (const level of def.versions) if (level.key === key) return true;
  // A branch's key is not reserved, so with anything but a version in it, it is another program's.
  if (!RESERVED_KEYS.includes(key) && !Number.isInteger(saved)) return false;
  const label = `the ${key === BASE_VERSION ? "registry" : "branch"} of ${def.label}`;
  if (saved !== undefined) checkVersion({ label, steps: [] }, key, saved);
  return true;
}

/** A shallow copy of an object, without its id and its version markers. */
export function withoutMarkers(def: StructDef, json: Bag): Bag {
  let markers: Set<string> | undefined;
  for (const key in json) {
    if (key[0] === "$" && (key === ID || checkMarker(def, key, json[key])))
      markers = (markers ?? new Set()).add(key);
  }
  if (!markers) return shallowCopy(json);
  const rest: Bag = {};
  for (const key of Object.keys(json)) if (!markers.has(key)) setOwn(rest, key, json[key]);
  return rest;
}

/** A spread is quicker, but gives `{"1000":1}` room for a thousand items. Indexes come first among the keys. */
function shallowCopy(json: Bag): Bag {
  for (const key in json) return key[0] >= "0" && key[0] <= "9" ? without(json) : { ...json };
  return {};
}

/** Replaces each array and object in a fresh shallow copy by a deep copy. */
function deepen(copy: Bag, seeOriginal?: Load): Bag {
  for (const key in copy) {
    const part = copy[key];
    if (typeof part !== "object" || part === null || !Object.hasOwn(copy, key)) continue;
    seeOriginal?.noteUnread(part);
    copy[key] = deepCopy(part);
  }
  return copy;
}

function deepCopy(json: unknown): unknown {
  return Array.isArray(json) ? json.map(deepCopy) : isPlain(json) ? deepen(shallowCopy(json)) : json;
}

/**
 * Brings an object up to date: the registry's steps first, then each branch's, then the class's own. They
 * get a deep copy, as the JSON may be the caller's, or something that an outer step put in two places.
 */
export function migrate(reader: Reader, def: StructDef, inlineTagKey: string | undefined, json: Bag): Bag {
  // The original stays searchable: a step may drop the field in which a shared object was written.
  let current = deepen(withoutMarkers(def, json), reader.load);
  const rounded = reader.hasLongNumbers ? new RoundedJson(current) : undefined;
  if (rounded) current = rounded.json as Bag;
  let isOurs = true;
  for (let at = 0; at < def.versions.length; at++) {
    const level = def.versions[at];
    if (level.steps.length === 0) continue;
    for (let from = savedVersion(def, level, json); from <= level.steps.length; from++) {
      if (!isOurs) current = shallowCopy(current);
      if (inlineTagKey !== undefined) current[inlineTagKey] = def.tag;
      current = runStep(level, from, current);
      isOurs = false;
      if (inlineTagKey !== undefined && (current[inlineTagKey] ?? def.tag) !== def.tag) {
        fail("callback_failed", `${roleOf(level, from)} changed the tag; use aliases to rename one`);
      }
    }
  }
  return !rounded || rounded.isExact ? current : withDigits(reader, def, rounded, current);
}

function withDigits(reader: Reader, def: StructDef, rounded: RoundedJson, migrated: Bag): Bag {
  return rounded.restore(migrated, (long) =>
    reader.loseDigits(long, inDoubt(long, `a migration of ${def.label}`)),
  ) as Bag;
}

function roleOf({ label }: VersionDef, from: number): string {
  return `the migration of ${label} from version ${from}`;
}

function runStep(level: VersionDef, from: number, old: Bag): Bag {
  const step = level.steps[from - 1];
  let next: unknown;
  try {
    next = step(old as JsonObject);
  } catch (cause) {
    throw callbackFault(roleOf(level, from), cause);
  }
  if (isPlain(next)) return next;
  return fail("callback_failed", `${roleOf(level, from)} returned ${describe(next)}; return the new object`);
}
