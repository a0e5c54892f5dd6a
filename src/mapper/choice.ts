import type { Plan } from "../engine/plan/plan.js";

// Generated code takes some milliseconds to make and more to warm up, so it pays only for much work.

/** Bytes, in one document or in all so far. */
const MUCH_WORK = 1_500_000;
/** What a call costs whatever its size, in bytes. */
const CALL_COST = 2000;
/** A save's size is not known beforehand, so it counts as large when its lists have this many items. */
export const MANY_ITEMS = 20_000;

/** The saves, or the loads, that each schema has seen. */
export class Workload {
  readonly #bytes = new WeakMap<Plan, number>();

  /** `choice` is the user's `compile` option. */
  compiles(plan: Plan, choice: boolean | undefined, size: number): boolean {
    return choice ?? (this.#bytes.get(plan) ?? 0) + size >= MUCH_WORK;
  }

  add(plan: Plan, size: number): void {
    const bytes = this.#bytes.get(plan) ?? 0;
    if (bytes < MUCH_WORK) this.#bytes.set(plan, bytes + size + CALL_COST);
  }
}
