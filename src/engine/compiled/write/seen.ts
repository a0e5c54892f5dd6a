import type { SharedPlan } from "../../plan/plan.js";
import type { Unit } from "../unit.js";
import type { Fingerprint } from "./fingerprint.js";

/** How an object with identity is written where it was first met. */
export interface Origin {
  readonly plan: SharedPlan;
  readonly fingerprint: Unit<Fingerprint>;
}

/** Up to this many objects, comparing with each is quicker than making a `Map`. */
const HANDFUL = 8;
/** Up to this many objects a `Map` is quick, and no fingerprint has to be compiled. */
const FEW = 2048;
const PIECE_BITS = 10;
const PIECE_MASK = 2 ** PIECE_BITS - 1;

/**
 * Numbers objects in the order in which they are met. A large `Map` of objects would take as long as all
 * the rest of a save, so a flat table of fingerprints stands before it, and only ties go to the `Map`.
 */
export class Seen {
  count = 0;
  /** Each object and its origin, in pieces, so that growing copies nothing. */
  readonly #pieces: unknown[][] = [];
  #ties: Map<unknown, number> | undefined;
  /** Open addressing. A slot is a fingerprint and the number, plus one, of the first object that had it. */
  #slots = NONE;
  #slotsUsed = 0;
  #distrusts = false;

  object(number: number): unknown {
    return this.#pieces[number >> PIECE_BITS][2 * (number & PIECE_MASK)];
  }

  origin(number: number): Origin {
    return this.#pieces[number >> PIECE_BITS][2 * (number & PIECE_MASK) + 1] as Origin;
  }

  /** The number of an object that was met before. Otherwise -1, and it now has the last number. */
  meet(value: unknown, origin: Origin): number {
    const number = this.count;
    let first = -1;
    if (number >= FEW && !this.#distrusts) {
      if (3 * this.#slotsUsed >= this.#slots.length) this.#grow();
      first = this.#place(number, origin.fingerprint.run(value));
      if (first !== number && this.object(first) === value) return first;
    }
    if (number < HANDFUL) {
      for (let known = 0; known < number; known++) if (this.object(known) === value) return known;
    } else if (first !== number) {
      const ties = this.#ties ?? this.#tieFrom(0);
      const known = ties.get(value);
      if (known !== undefined) return known;
      ties.set(value, number);
    }
    const at = 2 * (number & PIECE_MASK);
    if (at === 0) this.#pieces.push(number === 0 ? [value, origin] : new Array(2 << PIECE_BITS));
    const piece = this.#pieces[number >> PIECE_BITS];
    piece[at] = value;
    piece[at + 1] = origin;
    this.count = number + 1;
    return -1;
  }

  /** To be called before the user's code runs. It could change a fingerprint, so from here on the `Map` decides. */
  expectChanges(): void {
    if (this.#distrusts) return;
    this.#distrusts = true;
    if (this.count > FEW) this.#tieFrom(FEW);
  }

  #tieFrom(first: number): Map<unknown, number> {
    this.#ties ??= new Map();
    for (let number = first; number < this.count; number++) this.#ties.set(this.object(number), number);
    return this.#ties;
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
    const old = this.#slots;
    this.#slots = new Int32Array(Math.max((old.length < 2 ** 19 ? 4 : 2) * old.length, 16 * FEW));
    this.#slotsUsed = 0;
    for (let at = 0; at < old.length; at += 2) if (old[at + 1] > 0) this.#place(old[at + 1] - 1, old[at]);
    if (old === NONE)
      for (let number = 0; number < FEW; number++)
        this.#place(number, this.origin(number).fingerprint.run(this.object(number)));
  }
}

const NONE = new Int32Array(0);
