import type { readCompiled, writeCompiled } from "../engine/compiled/engine.js";
import type { Plan } from "../engine/plan/plan.js";
import { Slot } from "../engine/plan/slot.js";

export const compiledEngine: Slot<{ read: typeof readCompiled; write: typeof writeCompiled }> = new Slot(
  "compiled",
);

/** A custom plan, such as that of `auto`, is the reference engine's alone. */
function isCustom(plan: Plan): boolean {
  return plan.kind === "nullable" || plan.kind === "refine" ? isCustom(plan.inner) : plan.kind === "custom";
}

// Generated code takes some milliseconds to make and more to warm up, so it pays only for much work.

/** Bytes, in one document or in all so far. */
const MUCH_WORK = 1_500_000;
/** What a call costs whatever its size, in bytes. */
const CALL_COST = 2000;
/** A save's size is not known beforehand, so it counts as large when its lists have this many items. */
const MANY_ITEMS = 20_000;

/** The most calls that a run of declines keeps from the compiled engine. */
const LONGEST_PAUSE = 63;

interface Use {
  bytes: number;
  /** How many of the compiled engine's latest attempts in a row it declined. */
  declines: number;
  /** The calls until its next attempt. */
  pause: number;
}

/** The saves, or the loads, that each schema has seen. `choice` is the user's `compile` option. */
export class Workload {
  readonly #uses = new WeakMap<Plan, Use>();

  compiles(plan: Plan, choice: boolean | undefined, size: number): boolean {
    if (isCustom(plan)) return false;
    if (choice !== undefined) return choice;
    const { bytes, pause } = this.#useOf(plan);
    return pause === 0 && bytes + size >= MUCH_WORK;
  }

  /** The number of items at which the reference engine should leave a save to the compiled one. */
  itemLimit(plan: Plan, choice: boolean | undefined): number | undefined {
    return choice === undefined && this.#useOf(plan).pause === 0 ? MANY_ITEMS : undefined;
  }

  /** Notes a call that the reference engine served. */
  add(plan: Plan, size: number): void {
    const use = this.#useOf(plan);
    if (use.bytes < MUCH_WORK) use.bytes += size + CALL_COST;
    if (use.pause > 0) use.pause--;
  }

  /** A decline can come at the end of a save, and is then work done twice. A single one may be chance. */
  addAttempt(plan: Plan, wasDeclined: boolean): void {
    const use = this.#useOf(plan);
    // The code exists now, so it costs nothing more to use.
    use.bytes = MUCH_WORK;
    use.pause = wasDeclined ? Math.min(2 ** use.declines - 1, LONGEST_PAUSE) : 0;
    use.declines = wasDeclined ? use.declines + 1 : 0;
  }

  #useOf(plan: Plan): Use {
    let use = this.#uses.get(plan);
    if (!use) {
      use = { bytes: 0, declines: 0, pause: 0 };
      this.#uses.set(plan, use);
    }
    return use;
  }
}
