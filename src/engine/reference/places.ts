import type { PathKey } from "../../errors/error.js";
import type { Bag } from "../../json/value.js";
import type { SharedPlan } from "../plan/plan.js";

export interface Place {
  readonly plan: SharedPlan | undefined;
  readonly container: Bag;
  readonly key: PathKey;
}

/** The place of an object, which stands for those that follow it in the same array under the same plan. */
interface Run extends Place {
  readonly first: number;
}

/** Where each object with identity is written, by its number. One entry for each would double the garbage of a save. */
export class Places {
  readonly #runs: Run[] = [];
  readonly #moved = new Map<number, Place>();
  #last: Run | undefined;

  /** Numbers are added in order. */
  add(number: number, plan: SharedPlan | undefined, container: Bag, key: PathKey): void {
    const last = this.#last;
    if (
      last?.container === container &&
      last.plan === plan &&
      key === (last.key as number) + number - last.first
    )
      return;
    const run = { first: number, plan, container, key };
    this.#runs.push(run);
    this.#last = typeof key === "number" ? run : undefined;
  }

  move(number: number, container: Bag, key: PathKey): void {
    this.#moved.set(number, { plan: this.get(number).plan, container, key });
  }

  get(number: number): Place {
    const runs = this.#runs;
    let [low, high] = [0, runs.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (runs[middle].first <= number) low = middle;
      else high = middle - 1;
    }
    const run = runs[low];
    return (
      this.#moved.get(number) ??
      (run.first === number ? run : { ...run, key: (run.key as number) + number - run.first })
    );
  }

  /** A long list outlives the save until a full collection, and would keep all of its JSON alive meanwhile. */
  clear(): void {
    this.#runs.length = 0;
  }
}
