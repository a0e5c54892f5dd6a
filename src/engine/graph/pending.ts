import type { PathKey } from "../../errors/error.js";
import { Fault } from "../../errors/fault.js";
import type { Bag } from "../../json/value.js";
import type { StructDef } from "../../schema/def.js";
import type { PrivateField } from "../../schema/source-facts.js";
import type { Settings } from "../leaves/leaf.js";

/** A load into objects that exist already. */
export interface Into {
  readonly target: object;
  /** What the save lacks keeps its present value. */
  readonly merges: boolean;
  /** The schema's constants, and what their tables hold. */
  readonly constants: Set<unknown>;
  /** Run in reverse, these put the live objects back as they were. */
  readonly undo: (() => void)[];
}

/** How steps build on a live object, which then stands in for the result of their `make`. */
export interface Reuse {
  /** By index, the property that each part is for. */
  readonly properties?: readonly (string | PrivateField | undefined)[];
  /** The properties are a schema's fields, so a part that is undefined is one that the save lacks. */
  readonly hasFields?: boolean;
  /** The class, for its `create`. */
  readonly def?: StructDef;
  /** The user has said that the live object is no constant. */
  readonly isState?: boolean;
  /** The arguments are what the constructor makes of them, and not the saved ones. */
  readonly isAsConstructed?: boolean;
  /** What `make` would have set. */
  readonly given?: Bag;
  /** Whether an own property that the save lacks is none of the save's business. */
  stays?(name: string, value: unknown): boolean;
  /** Runs last, with the properties that were removed since the save lacks them. */
  replace?(stale: readonly string[], parts: unknown[], load: LoadState): void;
}

/** What build steps may ask of the load that runs them. */
export interface LoadState {
  readonly settings: Settings;
  /** Differs from that of every other load. */
  readonly stamp: object;
  /** Hooks to run when the whole document is linked. */
  readonly hooks: [instance: unknown, run: (instance: unknown, context: unknown) => void][];
  /** Looks at what the hooks may have set right. */
  readonly afterHooks: (() => void)[];
  /** Work that has to wait until every value of the cycle that is being built is complete. */
  readonly afterCycle: [subject: Pending, run: () => void][];
  /** Loaded objects that an equal copy cannot stand in for: they have an id, or carry kept JSON. */
  readonly irreplaceable: Set<unknown>;
  /** For a loaded object whose content was moved into another, that other one. */
  readonly filled: Map<unknown, object>;
  readonly into: Into | undefined;
  lose(about: object, topic: string, reason: string, instance: unknown, key?: PathKey): void;
  /** Says that the load chose between two meanings. */
  notice(about: object, topic: string, reason: string, instance: unknown, key?: PathKey): void;
}

/**
 * How a value is put together from its parts: `make`, then `put` for each late part, then `finish`.
 * `inCycle` is given only while a cycle is built, where parts may be missing or incomplete.
 */
export interface BuildSteps {
  /** `make` runs the user's code, which should see as much of a cycle in place as possible. */
  readonly runsUserCode?: boolean;
  /** By index, the parts that `make` can do without. When absent, it needs them all. */
  readonly late?: readonly boolean[] | "all";
  /** `make` gives its only part, perhaps after a check. */
  readonly passesOn?: boolean;
  /** `make` stands in for a field that the save lacks. */
  readonly isForMissing?: boolean;
  /** `false` if the live object cannot take this value. Nothing if only the result of `make` can show that. */
  reuse?(live: Bag, parts: readonly unknown[]): Reuse | false | undefined;
  keyOf?(index: number): PathKey | undefined;
  make(parts: unknown[], load: LoadState, inCycle?: Pending): unknown;
  put?(value: unknown, index: number, part: unknown, load: LoadState, inCycle?: Pending): void;
  finish?(value: unknown, parts: unknown[], load: LoadState, inCycle?: Pending): void;
}

/** A value that waits for a reference to an object that is not finished yet. */
export class Pending {
  value: unknown = undefined;
  /** `value` exists, though inside a cycle it may still lack parts. */
  made = false;
  hasId = false;
  /** A shared container: to close a cycle, it may be handed out empty and filled afterwards. */
  mayStartEmpty = false;
  /** For a reference that needs no check, the value that it leads to. */
  target: Pending | undefined = undefined;
  parent: Pending | undefined = undefined;
  indexInParent = 0;
  /** Keys between the parent's own key for it and this value, innermost first. */
  trail: PathKey[] | undefined = undefined;

  // Working state of the linker.
  order = 0;
  missing = 0;
  blocking = 0;
  waiters: (Pending | number)[] | undefined = undefined;

  constructor(
    public steps: BuildSteps,
    public parts: unknown[],
  ) {
    for (let index = 0; index < parts.length; index++) {
      const part = parts[index];
      if (part instanceof Pending && !part.parent) {
        part.parent = this;
        part.indexInParent = index;
      }
    }
  }

  /** Whether a part does not exist yet. A method, so that it is right for steps of another copy of the library. */
  lacks(index: number): boolean {
    return this.parts[index] instanceof Pending;
  }

  /** Gives a fault this value's place in the document. */
  locate(thrown: unknown): unknown {
    if (!(thrown instanceof Fault)) return thrown;
    for (let at: Pending | undefined = this; at; at = at.parent) {
      const key = at.parent?.steps.keyOf?.(at.indexInParent);
      thrown.trail.push(...(at.trail ?? []), ...(key === undefined ? [] : [key]));
    }
    return thrown;
  }
}

/** Notes that a value was read from under `key`, where no build steps account for that key. */
export function readUnder<T>(value: T, key: PathKey): T {
  if (value instanceof Pending && !value.parent) value.trail = [...(value.trail ?? []), key];
  return value;
}

export function settled(value: unknown): unknown {
  return value instanceof Pending ? (value.target ?? value).value : value;
}

export function whenComplete(load: LoadState, inCycle: Pending | undefined, run: () => void): void {
  if (inCycle) load.afterCycle.push([inCycle, run]);
  else run();
}

export function isLate({ late }: BuildSteps, index: number): boolean {
  return late !== undefined && (late === "all" || late[index]);
}

/** Builds a value whose parts all exist. */
export function assemble(steps: BuildSteps, parts: unknown[], load: LoadState): unknown {
  const value = steps.make(parts, load);
  if (steps.put) {
    const { late = "all" } = steps;
    for (let index = 0; index < parts.length; index++) {
      if (late === "all" || late[index]) steps.put(value, index, parts[index], load);
    }
  }
  steps.finish?.(value, parts, load);
  return value;
}
