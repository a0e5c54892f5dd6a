import type { PathKey } from "../../errors/error.js";
import { Fault } from "../../errors/fault.js";
import type { Rules } from "../leaves/leaf.js";

/** What recipes may ask of the load that runs them. */
export interface Site {
  readonly rules: Rules;
  /** Queues work for when the whole document is linked. Checks run before hooks. */
  readonly checks: [subject: Pending, run: () => void][];
  readonly hooks: [instance: unknown, run: (instance: unknown, context: unknown) => void][];
}

/** How a value is put together from its parts: `make`, then `put` for each late part, then `finish`. */
export interface Recipe {
  /** `make` runs the user's code, which should see as much of a cycle in place as possible. */
  readonly runsUserCode?: boolean;
  /** By index, the parts that `make` can do without. When absent, it needs them all. */
  readonly late?: readonly boolean[];
  keyOf?(index: number): PathKey | undefined;
  make(parts: unknown[], site: Site, pending?: Pending): unknown;
  put?(value: unknown, index: number, part: unknown): void;
  finish?(value: unknown, parts: unknown[], site: Site): void;
}

/** A value that waits for a reference to an object that is not finished yet. */
export class Pending {
  value: unknown;
  /** `value` exists, though inside a cycle it may still lack parts. */
  made = false;
  /** A shared container: to close a cycle, it may be handed out empty and filled afterwards. */
  mayStartEmpty = false;
  /** Keys between the parent's slot and this value, innermost first. */
  trail: PathKey[] | undefined;
  parent: Pending | undefined;
  slot = 0;

  // Working state of the linker.
  order = 0;
  cursor = 0;
  missing = 0;
  blocking = 0;
  waiters: (Pending | number)[] | undefined;

  constructor(
    public recipe: Recipe,
    readonly parts: unknown[],
  ) {
    for (let index = 0; index < parts.length; index++) {
      const part = parts[index];
      if (part instanceof Pending) {
        part.parent = this;
        part.slot = index;
      }
    }
  }

  /** Gives a fault this value's place in the document. */
  locate(thrown: unknown): unknown {
    if (!(thrown instanceof Fault)) return thrown;
    for (let at: Pending | undefined = this; at; at = at.parent) {
      const key = at.parent?.recipe.keyOf?.(at.slot);
      thrown.trail.push(...(at.trail ?? []), ...(key === undefined ? [] : [key]));
    }
    return thrown;
  }
}

/** Notes that a value was read from under `key`, where no recipe accounts for that key. */
export function readUnder<T>(value: T, key: PathKey): T {
  if (value instanceof Pending) value.trail = [...(value.trail ?? []), key];
  return value;
}

export function settled(value: unknown): unknown {
  return value instanceof Pending ? value.value : value;
}

/** Builds a value whose parts all exist. */
export function assemble(recipe: Recipe, parts: unknown[], site: Site, pending?: Pending): unknown {
  const value = recipe.make(parts, site, pending);
  const { late } = recipe;
  if (recipe.put) {
    for (let index = 0; index < parts.length; index++) {
      if (!late || late[index]) recipe.put(value, index, parts[index]);
    }
  }
  recipe.finish?.(value, parts, site);
  return value;
}
