import { Needs, NO_OWNER } from "../../graph/cycles.js";
import type { Rules } from "../../leaves/leaf.js";
import type { SharedPlan } from "../../plan/plan.js";
import { CLOSE_OBJECT, OPEN_OBJECT } from "../bytes/codes.js";
import { Output } from "../bytes/output.js";
import { decline } from "../decline.js";
import type { Unit } from "../unit.js";

/** Appends a value at `p` and gives the end. `depth` counts the containers around it. */
export type Write = (out: Save, value: unknown, p: number, depth: number, owner: number) => number;

/** Text to insert at a position of the buffer when it is copied out. */
export type Splice = [at: number, text: string];

/** One save in progress. Objects with identity are numbered in the order in which they are met. */
export class Save extends Output {
  rules!: Rules;
  /** Leaves room for the envelope and a `$ref`; closer to the limit, the reference engine counts exactly. */
  maxDepth = 0;
  count = 0;
  seen = new Set<unknown>();
  /** Two entries for each object: where its JSON starts, and whose constructor waits for it. */
  records = new Int32Array(256);
  readonly ids = new Map<unknown, number>();
  /** The plans of shared plain objects, whose class says nothing. */
  readonly plainPlans = new Map<unknown, SharedPlan>();
  readonly moved: [writer: Unit<Write>, value: unknown, number: number][] = [];
  readonly #neededAgain: [owner: number, value: unknown][] = [];

  begin(rules: Rules): void {
    this.rules = rules;
    this.maxDepth = rules.limits.depth - 3;
  }

  /** Forgets the value, so that a pooled save keeps nothing of it alive. */
  reset(): void {
    if (this.count > 0) this.seen = new Set();
    if (this.ids.size > 0) this.ids.clear();
    if (this.plainPlans.size > 0) this.plainPlans.clear();
    if (this.moved.length + this.#neededAgain.length > 0) this.moved.length = this.#neededAgain.length = 0;
    this.count = 0;
  }

  /** The number of an object that is met for the first time, or -1. */
  meet(value: unknown, p: number, owner: number): number {
    const number = this.count;
    if (this.seen.add(value).size === number) {
      if (owner !== NO_OWNER) this.#neededAgain.push([owner, value]);
      return -1;
    }
    if (2 * number === this.records.length) this.#growRecords();
    this.records[2 * number] = p;
    this.records[2 * number + 1] = owner;
    this.count = number + 1;
    return number;
  }

  refer(value: unknown, p: number): number {
    let id = this.ids.get(value);
    if (id === undefined) {
      id = this.ids.size + 1;
      this.ids.set(value, id);
    }
    return this.ascii(p, `{"$ref":"${id}"}`);
  }

  /** The `$id` of each object that was referred to. Only now is it known which they are. */
  idSplices(): Splice[] {
    const { ids, bytes, records } = this;
    const splices: Splice[] = [];
    const numbers = new Map<unknown, number>();
    let number = 0;
    for (const value of this.seen) {
      const id = ids.get(value);
      if (id !== undefined) {
        const start = records[2 * number];
        if (bytes[start] !== OPEN_OBJECT) decline();
        splices.push([start + 1, `"$id":"${id}"${bytes[start + 1] === CLOSE_OBJECT ? "" : ","}`]);
        if (this.#neededAgain.length > 0) numbers.set(value, number);
        if (splices.length === ids.size) break;
      }
      number++;
    }
    if (numbers.size > 0) this.#checkBuildable(numbers);
    return this.moved.length > 0 ? splices.sort((a, b) => a[0] - b[0]) : splices;
  }

  #checkBuildable(numbers: Map<unknown, number>): void {
    const needs = new Needs();
    for (let number = 0; number < this.count; number++) {
      const owner = this.records[2 * number + 1];
      if (owner !== NO_OWNER) needs.add(owner, number);
    }
    for (const [owner, value] of this.#neededAgain) needs.add(owner, numbers.get(value) as number);
    const free = new Set([...this.plainPlans.keys()].map((value) => numbers.get(value)));
    if (needs.findCycle(this.count, (number) => free.has(number)) >= 0) decline();
  }

  #growRecords(): void {
    const records = new Int32Array(4 * this.records.length);
    records.set(this.records);
    this.records = records;
  }
}
