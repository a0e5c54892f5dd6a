import { Losses } from "../../../errors/losses.js";
import { ID, REF } from "../../../schema/wire.js";
import { Needs, NOBODY } from "../../graph/cycles.js";
import { numbersOf } from "../../graph/numbers.js";
import type { Settings } from "../../leaves/leaf.js";
import type { SaveState } from "../../plan/audit.js";
import { checkReference } from "../../plan/compatible.js";
import { keepAlive } from "../../plan/keep-alive.js";
import type { SharedPlan } from "../../plan/plan.js";
import { CLOSE_OBJECT, OPEN_OBJECT } from "../bytes/codes.js";
import { Output } from "../bytes/output.js";
import { decline } from "../decline.js";

/** Appends a value at `p` and gives the end. `depth` counts the containers around it. */
export type Write = (out: Save, value: unknown, p: number, depth: number, neededBy: number) => number;

/** Text to insert at a position of the buffer when all is written. */
export type Splice = [at: number, text: string];

/** For each object: where its JSON starts, whose constructor waits for it, and the index of its plan. */
const RECORD_SIZE = 3;

const idleSave = (): Save => new Save(0);

/** One save in progress. Objects with identity are numbered in the order of `seen`. */
export class Save extends Output implements SaveState {
  stamp: object = {};
  settings = undefined as unknown as Settings;
  /** Leaves room for the envelope and a `$ref`; closer to the limit, the reference engine counts exactly. */
  maxDepth = 0;
  seen = new Set<unknown>();
  records = new Int32Array(64 * RECORD_SIZE);
  /** The objects that were met again, with their ids. */
  readonly ids = new Map<unknown, number>();
  /** Objects that lay too deep, for the table. */
  readonly moved: [write: Write, value: unknown, number: number][] = [];
  /** For each reference: its id, the index of its plan, and whose constructor waits for it. */
  readonly #refs: number[] = [];

  begin(settings: Settings): void {
    keepAlive(idleSave);
    this.stamp = {};
    this.settings = settings;
    this.maxDepth = settings.limits.depth - 3;
  }

  /** Forgets the value, so that a pooled save keeps nothing of it alive. */
  reset(): void {
    this.settings = undefined as never;
    if (this.seen.size > 0) this.seen = new Set();
    if (this.ids.size === 0) return;
    this.ids.clear();
    this.moved.length = this.#refs.length = 0;
  }

  /** Only the reference engine knows paths, so it writes any save with a loss that somebody will hear of. */
  lose(about: object, topic: string): void {
    if (new Losses(this.settings.onLoss).wants(about, topic)) decline();
  }

  /** The object's number if it is new, and then its JSON starts at `p`. Otherwise -1. */
  meet(value: unknown, p: number, neededBy: number, plan: number): number {
    const { seen } = this;
    const number = seen.size;
    if (seen.add(value).size === number) return -1;
    const at = RECORD_SIZE * number;
    if (at === this.records.length) this.#growRecords();
    const { records } = this;
    records[at] = p;
    records[at + 1] = neededBy;
    records[at + 2] = plan;
    return number;
  }

  refer(value: unknown, p: number, neededBy: number, plan: number): number {
    const id = this.ids.get(value) ?? this.ids.set(value, this.ids.size + 1).size;
    this.#refs.push(id, plan, neededBy);
    return this.ascii(p, `{"${REF}":"${id}"}`);
  }

  /** Leaves a reference in the place of an object that lies at `HOIST_DEPTH` or deeper. */
  move(write: Write, value: unknown, p: number, number: number, plan: number): number {
    this.moved.push([write, value, number]);
    return this.refer(value, p, NOBODY, plan);
  }

  startsAt(number: number, p: number): void {
    this.records[RECORD_SIZE * number] = p;
  }

  /** Checks the references, and gives the `$id` of each object that has one. Only now is it known which they are. */
  finish(plans: readonly SharedPlan[]): Splice[] {
    const { bytes, records, ids } = this;
    const targets = new Array<[value: unknown, number: number]>(ids.size + 1);
    const splices: Splice[] = [];
    for (const [value, number] of numbersOf(this.seen, ids)) {
      const id = ids.get(value) as number;
      targets[id] = [value, number];
      const start = records[RECORD_SIZE * number];
      if (bytes[start] !== OPEN_OBJECT) decline();
      splices.push([start + 1, `"${ID}":"${id}"${bytes[start + 1] === CLOSE_OBJECT ? "" : ","}`]);
    }
    const refs = this.#refs;
    let needs: Needs | undefined;
    for (let at = 0; at < refs.length; at += 3) {
      const [value, target] = targets[refs[at]];
      checkReference(plans[refs[at + 1]], plans[records[RECORD_SIZE * target + 2]], value);
      if (refs[at + 2] === NOBODY) continue;
      needs ??= new Needs();
      needs.add(refs[at + 2], target);
    }
    if (needs) this.#checkBuildable(needs, new Set(targets.map(([, target]) => target)), plans);
    return this.moved.length > 0 ? splices.sort((a, b) => a[0] - b[0]) : splices;
  }

  /** Only through a reference can a cycle close, so the other needs are added just now. */
  #checkBuildable(needs: Needs, named: Set<number>, plans: readonly SharedPlan[]): void {
    const { records, seen } = this;
    for (let number = 0; number < seen.size; number++) {
      const neededBy = records[RECORD_SIZE * number + 1];
      if (neededBy !== NOBODY) needs.add(neededBy, number);
    }
    const isFree = (number: number): boolean =>
      plans[records[RECORD_SIZE * number + 2]].mayStartEmpty && named.has(number);
    if (needs.findCycle(seen.size, isFree) >= 0) decline();
  }

  #growRecords(): void {
    const records = new Int32Array(4 * this.records.length);
    records.set(this.records);
    this.records = records;
  }
}
