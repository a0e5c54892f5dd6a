import { Needs, NO_OWNER } from "../../graph/cycles.js";
import type { Rules } from "../../leaves/leaf.js";
import { CLOSE_OBJECT, OPEN_OBJECT } from "../bytes/codes.js";
import { Output } from "../bytes/output.js";
import { decline } from "../decline.js";
import type { Unit } from "../unit.js";
import { Seen } from "./seen.js";

/** Appends a value at `p` and gives the end. `depth` counts the containers around it. */
export type Write = (out: Save, value: unknown, p: number, depth: number, owner: number) => number;

export const PREFETCHED = 16;

/** Text to insert at a position of the buffer when it is copied out. */
export type Splice = [at: number, text: string];

/** One save in progress. Objects with identity go by the numbers that `seen` gives them. */
export class Save extends Output {
  rules = undefined as unknown as Rules;
  /** Leaves room for the envelope and a `$ref`; closer to the limit, the reference engine counts exactly. */
  maxDepth = 0;
  seen = new Seen();
  /** Two entries for each object: where its JSON starts, and whose constructor waits for it. */
  records = new Int32Array(256);
  readonly ids = new Map<number, number>();
  readonly moved: [writer: Unit<Write>, number: number][] = [];
  /** Constructors that wait for an object that was met before. Only through these can a cycle close. */
  #needs: Needs | undefined;

  begin(rules: Rules): void {
    this.rules = rules;
    this.maxDepth = rules.limits.depth - 3;
  }

  /** Forgets the value, so that a pooled save keeps nothing of it alive. */
  reset(): void {
    if (this.seen.count > 0) this.seen = new Seen();
    if (this.ids.size === 0) return;
    this.ids.clear();
    this.moved.length = 0;
    this.#needs = undefined;
  }

  /** Looks at the next few items at once, so that the processor fetches them from memory side by side. */
  prefetch(items: readonly unknown[], from: number): void {
    const end = Math.min(from + PREFETCHED, items.length);
    for (let at = from + 1; at < end; at++) if (typeof items[at] === "function") decline();
  }

  /** Notes where the object that was just met starts, and gives its number. */
  record(p: number, owner: number): number {
    const number = this.seen.count - 1;
    if (2 * number === this.records.length) this.#growRecords();
    this.records[2 * number] = p;
    this.records[2 * number + 1] = owner;
    return number;
  }

  refer(number: number, p: number, owner: number): number {
    if (!this.ids.has(number)) this.ids.set(number, this.ids.size + 1);
    if (owner !== NO_OWNER) {
      this.#needs ??= new Needs();
      this.#needs.add(owner, number);
    }
    return this.ascii(p, `{"$ref":"${this.ids.get(number)}"}`);
  }

  /** The `$id` of each object that was referred to. Only now is it known which they are. */
  idSplices(): Splice[] {
    const { bytes, records } = this;
    const splices = [...this.ids].map(([number, id]): Splice => {
      const start = records[2 * number];
      if (bytes[start] !== OPEN_OBJECT) decline();
      return [start + 1, `"$id":"${id}"${bytes[start + 1] === CLOSE_OBJECT ? "" : ","}`];
    });
    return splices.sort((a, b) => a[0] - b[0]);
  }

  checkBuildable(): void {
    const needs = this.#needs;
    if (!needs) return;
    const { seen } = this;
    for (let number = 0; number < seen.count; number++) {
      const owner = this.records[2 * number + 1];
      if (owner !== NO_OWNER) needs.add(owner, number);
    }
    const isFree = (number: number): boolean =>
      seen.origin(number).plan.mayStartEmpty && this.ids.has(number);
    if (needs.findCycle(seen.count, isFree) >= 0) decline();
  }

  #growRecords(): void {
    const records = new Int32Array(4 * this.records.length);
    records.set(this.records);
    this.records = records;
  }
}
