import { type PathKey, TagwireError } from "../../errors/error.js";
import { toError } from "../../errors/fault.js";
import type { JsonObject } from "../../json/value.js";
import { setupOf } from "../../mapper/mapper.js";
import type { Mapper } from "../../mapper/options.js";
import type { StructDef } from "../../schema/def.js";
import type { Schema } from "../../schema/schema.js";
import { Comparison } from "./compare.js";
import { type Current, describe } from "./describe.js";
import { type Entry, readLock, writeLock } from "./history.js";
import { noteUnsampled, Samples } from "./samples.js";
import { isSameShape, type Release } from "./shape.js";

/** Options of `lockOf`, `breakingChanges` and `checkLock`. */
export interface LockOptions {
  /** The mapper that saves and loads. Its naming, converters and other settings shape the documents. */
  readonly mapper?: Mapper;
  /** For converters, which are called on the samples and on the defaults that saving leaves out. */
  readonly context?: unknown;
  /** Played states, as you would save them. The lock learns from them the properties of `auto` classes. */
  readonly samples?: readonly unknown[];
}

/** A reason why an old save would not load, or would load as something else. */
export interface BreakingChange {
  /** Wire keys, tags and tuple indexes, from the root to one place where it happens. */
  readonly path: readonly PathKey[];
  /** Names the class and the field, and gives the fix. */
  readonly message: string;
}

/**
 * Plain JSON that describes every document that the schema can write, with the classes registered by now.
 *
 * @example
 * writeFileSync("1.0.lock.json", JSON.stringify(lockOf(world), null, 2));
 */
export function lockOf(schema: Schema<unknown>, options: LockOptions = {}): JsonObject {
  return review([], schema, options).lock as JsonObject;
}

/**
 * Why a document that the lock describes would not load with this schema, or would load as something else.
 * It cannot judge the bodies of migrations, converters and refinements, or, without `samples`, the fields of `auto` classes.
 *
 * @example
 * expect(breakingChanges(JSON.parse(readFileSync("1.0.lock.json", "utf8")), world)).toEqual([]);
 */
export function breakingChanges(
  lock: unknown,
  schema: Schema<unknown>,
  options: LockOptions = {},
): BreakingChange[] {
  return review(readLock(lock), schema, options).breaks;
}

interface Review {
  readonly breaks: BreakingChange[];
  /** What accepting the breaks would add to the lock. */
  readonly ids: readonly string[];
  /** The lock with this schema recorded and every break accepted, unless nothing would change. */
  readonly lock: JsonObject | undefined;
  /** A lock of tagwire 0.2 lacks the functions inside constants, and must not fail CI for that alone. */
  readonly lacksOnlyPaths: boolean;
}

/** Compares the schema with each release of a lock. */
export function review(entries: readonly Entry[], schema: Schema<unknown>, options: LockOptions): Review {
  if ("stringify" in options)
    throw new TagwireError("invalid_argument", "a mapper goes inside the options, as { mapper }");
  const { mapper, context, samples } = options;
  try {
    const setup = setupOf(mapper);
    const plan = setup.plan(schema);
    const settings = setup.settings({ context, lenient: false, onLoss: "ignore" });
    const current: Current = {
      settings,
      samples: samples === undefined ? undefined : new Samples(plan, samples, settings),
      unsampled: new Set(),
      plan: (def) => setup.plan({ "~def": def }),
    };
    const heirs = new Map<StructDef, string>();
    const accepted = new Set<string>();
    const breaks = new Map<string, BreakingChange>();
    const ids = new Set<string>();
    let names: Map<object, string> | undefined;
    const updated = entries.map((entry) => {
      const comparison = new Comparison(entry.release, current, heirs).run(plan);
      names ??= comparison.names;
      for (const id of entry.accepted) accepted.add(id);
      const added: string[] = [];
      for (const { id, path, message, isHarmless } of comparison.findings) {
        if (accepted.has(id)) continue;
        if (!isHarmless && !breaks.has(message)) breaks.set(message, { path, message });
        if (!ids.has(id)) added.push(id);
        ids.add(id);
      }
      return { ...entry, accepted: [...entry.accepted, ...added].sort() };
    });
    const release = describe(plan, current, names);
    noteUnsampled(current.unsampled, schema);
    const isRecorded = updated[0]?.accepted.length === 0 && isSameShape(updated[0].release, release);
    const all = isRecorded ? updated : [{ release, accepted: [] }, ...updated];
    return {
      breaks: [...breaks.values()],
      ids: [...ids],
      lock: isRecorded && ids.size === 0 ? undefined : writeLock(all),
      lacksOnlyPaths: ids.size === 0 && updated.length > 0 && lacksOnlyPaths(updated[0].release, release),
    };
  } catch (thrown) {
    throw toError(thrown);
  }
}

function lacksOnlyPaths(recorded: Release, now: Release): boolean {
  const hasPaths = Object.values(recorded.types).some((type) => typeof type === "object" && "paths" in type);
  return !hasPaths && isSameShape(recorded, now, ["paths"]);
}
