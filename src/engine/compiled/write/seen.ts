import type { SharedPlan } from "../../plan/plan.js";

import type { Unit } from "../unit.js";
import type { Fingerprint } from "./fingerprint.js";

/** How an object with identity is written where it was first met. */
export interface Origin {
  readonly plan: SharedPlan;
  readonly fingerprint: Unit<Fingerprint>;
}

/** Up to this many objects a `Map` is quick, and no fingerprint has to be compiled. */
const FEW = 2048;

/**
 * Numbers objects in the order in which they are met. A large `Map` of objects would take as long as all
 * the rest of a save, so a flat table of fingerprints stands before it, and only ties go to the `Map`.
 */
export class Seen {
  readonly objects: unknown[] = [];
  readonly origins: Origin[] = [];
  readonly #ties = new Map<unknown, number>();
  /** Open addressing. A slot is a fingerprint and the number, plus one, of the first object that had it. */
  #slots = NONE;
  #slotsUsed = 0;
  #distrusts = false;

  /** The number of an object that was met before. Otherwise -1, and it is now the last of `objects`. */
  meet(value: unknown, origin: Origin): number {
    const { objects } = this;
    const number = objects.length;
    let first = -1;
    if (number >= FEW && !this.#distrusts) {
      if (4 * this.#slotsUsed >= this.#slots.length) this.#grow();
      first = this.#place(number, origin.fingerprint.run(value));
      if (first !== number && objects[first] === value) return first;
    }
    if (first !== number) {
      const known = this.#ties.get(value);
      if (known !== undefined) return known;
      this.#ties.set(value, number);
    }
    objects.push(value);
    this.origins.push(origin);
    return -1;
  }

  /** To be called before the user's code runs. It could change a fingerprint, so from here on the `Map` decides. */
  expectChanges(): void {
    if (this.#distrusts) return;
    this.#distrusts = true;
    for (let number = FEW; number < this.objects.length; number++)
      this.#ties.set(this.objects[number], number);
  }

  /** Gives the first object with this fingerprint, which is `number` itself if there was none. */
  #place(number: number, hash: number): number {
    const slots = this.#slots;
    const mask = slots.length - 2;
    // Nine slots on: into the next cache line, and in time through every slot.
    for (let at = (hash << 1) & mask; ; at = (at + 18) & mask) {
      const first = slots[at + 1] - 1;
      if (first >= 0 && slots[at] === hash) return first;
      if (first >= 0) continue;
      slots[at] = hash;
      slots[at + 1] = number + 1;
      this.#slotsUsed++;
      return number;
    }
  }

  #grow(): void {
    const { objects, origins } = this;
    const old = this.#slots;
    this.#slots = new Int32Array(Math.max(4 * old.length, 16 * FEW));
    this.#slotsUsed = 0;
    for (let at = 0; at < old.length; at += 2) if (old[at + 1] > 0) this.#place(old[at + 1] - 1, old[at]);
    if (old === NONE)
      for (let number = 0; number < FEW; number++)
        this.#place(number, origins[number].fingerprint.run(objects[number]));
  }
}

const NONE = new Int32Array(0);
