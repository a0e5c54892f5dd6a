import type { PathKey } from "../../errors/error.js";
import { below, Fault } from "../../errors/fault.js";
import { isIndex } from "../../json/value.js";
import { Needs, NOBODY, UNBUILDABLE } from "../graph/cycles.js";
import { numbersOf } from "../graph/numbers.js";
import type { SharedPlan } from "../plan/plan.js";
import { schemaPlanning } from "../plan/planner.js";
import type { Cursor } from "./cursor.js";
import { REFERENCE } from "./output.js";

const NO_RECORDS = new Int32Array(0);

/** Gives the path of a place on the output. */
type PathTo = (at: number | undefined) => PathKey[];

/** An object that gets an `$id`. Kept JSON has no plan. */
export interface Named {
  readonly subject: unknown;
  /** The plan of the first reference to it, and the place of that reference. */
  readonly plan: SharedPlan | undefined;
  firstRef: number | undefined;
  /** The id that kept JSON had, which it holds on to where it can, in case it is in truth plain data. */
  keptId: string | undefined;
  id: string;
  number: number;
}

/**
 * The objects with identity that one save has met, numbered in the order of `seen`. Few are met twice, so
 * the walk only notes each, and the work on the shared ones is done at the end.
 */
export class Identities {
  readonly seen = new Set<unknown>();
  readonly named = new Map<unknown, Named>();
  /** Strings that plain data has under `$id` or `$ref`. A program without that data's schema must not take them for links. */
  readonly reserved = new Set<unknown>();
  /** Some dictionary has to be written with care; see the function of that name. */
  hidesMarkers = false;
  /** By its number, each object's place in the output and the index of its plan. */
  #records = NO_RECORDS;
  readonly #plans: (SharedPlan | undefined)[] = [undefined];
  #lastPlan = 0;
  readonly #refs: (number | Named)[] = [];
  /** References under another plan than the first one's. */
  readonly #otherPlans: [ref: number, target: Named, plan: SharedPlan][] = [];
  /** Whose constructor waits for what: for an object where it is written, or for a reference. */
  readonly #needs: (number | Named | undefined)[] = [];
  #needsRefs = false;
  #hasNewIds = false;
  #numbered: readonly Named[] = [];

  constructor(private readonly cursor: Cursor) {}

  /** The object's number if it is new, and then it is to be written at the cursor, unless it is `at` a place already. Otherwise -1. */
  meet(subject: unknown, plan: SharedPlan | undefined, neededBy: number, at?: number): number {
    const { seen } = this;
    const number = seen.size;
    if (seen.add(subject).size === number) return -1;
    if (2 * number === this.#records.length) this.#grow();
    if (plan !== this.#plans[this.#lastPlan]) this.#lastPlan = this.#indexOf(plan);
    this.#records[2 * number] = at ?? this.cursor.output.place();
    this.#records[2 * number + 1] = this.#lastPlan;
    if (neededBy !== NOBODY) this.#needs.push(neededBy, number, undefined);
    return number;
  }

  placeOf(number: number): number {
    return this.#records[2 * number];
  }

  /** The object is to be written at the cursor after all. */
  move(number: number): void {
    this.#records[2 * number] = this.cursor.output.place();
  }

  name(subject: unknown, plan: SharedPlan | undefined, firstRef?: number): Named {
    let target = this.named.get(subject);
    if (!target) {
      target = { subject, plan, firstRef, keptId: undefined, id: String(this.named.size + 1), number: -1 };
      this.named.set(subject, target);
    }
    return target;
  }

  /** Writes a reference, and gives its place. */
  refer(subject: unknown, plan: SharedPlan | undefined, neededBy: number): number {
    const ref = this.cursor.output.place();
    const target = this.name(subject, plan, ref);
    this.cursor.addObject(REFERENCE, target.id);
    this.#refs.push(ref, target);
    if (plan && plan !== target.plan) this.#otherPlans.push([ref, target, plan]);
    if (neededBy !== NOBODY) {
      this.#needs.push(neededBy, target, ref);
      this.#needsRefs = true;
    }
    return ref;
  }

  /** Notes a reference that was put in the place of a copy. `reorder` has to follow. */
  referFrom(at: number, subject: unknown, plan: SharedPlan | undefined): void {
    const target = this.name(subject, plan, at);
    target.firstRef = Math.min(target.firstRef as number, at);
    this.#refs.push(at, target);
    this.#hasNewIds = true;
  }

  /** Ids follow the order of the first references. */
  reorder(): void {
    if (!this.#hasNewIds) return;
    const targets = [...this.named.values()].sort((a, b) => (a.firstRef as number) - (b.firstRef as number));
    this.named.clear();
    for (const target of targets) this.named.set(target.subject, target);
  }

  /** Refuses what could not be rebuilt. */
  check(pathTo: PathTo): void {
    if (this.named.size === 0) return;
    const targets = this.#targets();
    for (const target of targets) this.#checkPlan(target.firstRef, target, target.plan, pathTo);
    for (const [ref, target, plan] of this.#otherPlans) this.#checkPlan(ref, target, plan, pathTo);
    if (this.#needsRefs) this.#checkBuildable(targets, pathTo);
  }

  /** Puts in every `$id`. */
  finish(): void {
    if (this.named.size === 0) return;
    const targets = this.#targets();
    if (this.#hasNewIds || this.reserved.size > 0 || targets.some(({ keptId }) => keptId !== undefined))
      this.#renumber();
    const { output } = this.cursor;
    // What lies inside an object has a higher number.
    for (const { number, id } of [...targets].reverse()) {
      const at = this.placeOf(number);
      if (!this.#planOf(number)?.isKeyed) this.hidesMarkers ||= output.keysAt(at).some(isIndex);
      output.setId(at, id);
    }
  }

  /** The named objects in the order in which they were met, each with its number. */
  #targets(): readonly Named[] {
    const { named } = this;
    if (this.#numbered.length === named.size) return this.#numbered;
    this.#numbered = numbersOf(this.seen, named).map(([subject, number]) => {
      const target = named.get(subject) as Named;
      target.number = number;
      return target;
    });
    return this.#numbered;
  }

  #indexOf(plan: SharedPlan | undefined): number {
    const index = this.#plans.indexOf(plan);
    return index < 0 ? this.#plans.push(plan) - 1 : index;
  }

  #grow(): void {
    // Untouched pages cost nothing, so few large steps beat many copies.
    const records = new Int32Array(8 * this.#records.length || 16);
    records.set(this.#records);
    this.#records = records;
  }

  #planOf(number: number): SharedPlan | undefined {
    return this.#plans[this.#records[2 * number + 1]];
  }

  #checkPlan(ref: number | undefined, target: Named, plan: SharedPlan | undefined, pathTo: PathTo): void {
    const origin = this.#planOf(target.number);
    try {
      if (plan && origin && plan.inner.kind !== "custom")
        schemaPlanning.code.checkReference(plan, origin, target.subject);
    } catch (thrown) {
      throw below(pathTo(ref), thrown);
    }
  }

  #checkBuildable(targets: readonly Named[], pathTo: PathTo): void {
    const edges = this.#needs;
    const needs = new Needs();
    const numberOf = (needed: unknown): number =>
      typeof needed === "number" ? needed : (needed as Named).number;
    for (let at = 0; at < edges.length; at += 3) needs.add(edges[at] as number, numberOf(edges[at + 1]));
    const free = new Set(
      targets.map(({ number }) => number).filter((number) => this.#planOf(number)?.mayStartEmpty),
    );
    const edge = needs.findCycle(this.seen.size, (number) => free.has(number));
    if (edge < 0) return;
    const at = (edges[3 * edge + 2] as number | undefined) ?? this.placeOf(numberOf(edges[3 * edge + 1]));
    throw below(pathTo(at), new Fault("cycle", UNBUILDABLE));
  }

  #renumber(): void {
    const taken = new Set<unknown>();
    const unnamed = [...this.named.values()].filter((target) => {
      if (target.keptId === undefined || taken.has(target.keptId)) return true;
      target.id = target.keptId;
      taken.add(target.id);
      return false;
    });
    let last = 0;
    for (const target of unnamed) {
      do target.id = String(++last);
      while (taken.has(target.id) || this.reserved.has(target.id));
    }
    const refs = this.#refs;
    for (let at = 0; at < refs.length; at += 2)
      this.cursor.output.setReference(refs[at] as number, (refs[at + 1] as Named).id);
  }
}
