import type { PathKey } from "../../errors/error.js";
import { below, Fault } from "../../errors/fault.js";
import { type Bag, type JsonObject, setOwn } from "../../json/value.js";
import { REF, withId } from "../../schema/wire.js";
import { Needs, NOBODY, UNBUILDABLE } from "../graph/cycles.js";
import { numbersOf } from "../graph/numbers.js";
import type { SharedPlan } from "../plan/plan.js";
import { schemaPlanning } from "../plan/planner.js";
import type { Cursor } from "./cursor.js";
import type { Paths } from "./paths.js";
import { Places } from "./places.js";
import { hidesMarkers } from "./text.js";

/** An object that gets an `$id`. Kept JSON has no plan. */
export interface Named {
  readonly subject: unknown;
  /** The plan of the first reference to it, and that reference. */
  readonly plan: SharedPlan | undefined;
  readonly firstRef: JsonObject | undefined;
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
  /** Objects that were replaced by a copy with an `$id`. */
  readonly copies = new Map<unknown, Bag>();
  /** Some dictionary has to be written with care; see the function of that name. */
  hidesMarkers = false;
  readonly places: Places = new Places();
  readonly #refs: (JsonObject | Named)[] = [];
  /** References under another plan than the first one's. */
  readonly #otherPlans: [ref: JsonObject, target: Named, plan: SharedPlan][] = [];
  /** Whose constructor waits for what: for an object where it is written, or for a reference. */
  readonly #needs: (number | Named | JsonObject | undefined)[] = [];
  #needsRefs = false;

  constructor(private readonly cursor: Cursor) {}

  /** The object's number if it is new, and then it is to be written at the cursor. Otherwise -1. */
  meet(subject: unknown, plan: SharedPlan | undefined, neededBy: number): number {
    const { seen } = this;
    const number = seen.size;
    if (seen.add(subject).size === number) return -1;
    const { out, key } = this.cursor.frame;
    this.places.add(number, plan, out, key as PathKey);
    if (neededBy !== NOBODY) this.#needs.push(neededBy, number, undefined);
    return number;
  }

  name(subject: unknown, plan: SharedPlan | undefined, firstRef?: JsonObject): Named {
    let target = this.named.get(subject);
    if (!target) {
      target = { subject, plan, firstRef, keptId: undefined, id: String(this.named.size + 1), number: -1 };
      this.named.set(subject, target);
    }
    return target;
  }

  refer(subject: unknown, plan: SharedPlan | undefined, neededBy: number): JsonObject {
    this.cursor.reach(1);
    const ref = { [REF]: "" };
    const target = this.name(subject, plan, ref);
    ref[REF] = target.id;
    this.#refs.push(ref, target);
    if (plan && plan !== target.plan) this.#otherPlans.push([ref, target, plan]);
    if (neededBy !== NOBODY) {
      this.#needs.push(neededBy, target, ref);
      this.#needsRefs = true;
    }
    return ref;
  }

  /** Refuses what could not be rebuilt, then puts in every `$id`. */
  finish(paths: Paths): void {
    const { named } = this;
    if (named.size === 0) return;
    const targets = numbersOf(this.seen, named).map(([subject, number]) => {
      const target = named.get(subject) as Named;
      target.number = number;
      return target;
    });
    for (const target of targets) this.#checkPlan(target.firstRef, target, target.plan, paths);
    for (const [ref, target, plan] of this.#otherPlans) this.#checkPlan(ref, target, plan, paths);
    if (this.#needsRefs) this.#checkBuildable(targets, paths);
    if (this.reserved.size > 0 || targets.some(({ keptId }) => keptId !== undefined)) this.#renumber();

    // Adding `$id` replaces an object with a copy, so what lies inside it, and has a higher number, goes first.
    for (const { number: at, id } of targets.reverse()) {
      const { plan, container, key } = this.places.get(at);
      const copy = withId(container[key], id);
      if (!plan?.isKeyed) this.hidesMarkers ||= hidesMarkers(copy);
      if (paths.followsCopies) this.copies.set(container[key], copy);
      setOwn<unknown>(container, key as string, copy);
    }
  }

  #planOf(number: number): SharedPlan | undefined {
    return this.places.get(number).plan;
  }

  #checkPlan(ref: JsonObject | undefined, target: Named, plan: SharedPlan | undefined, paths: Paths): void {
    const origin = this.#planOf(target.number);
    try {
      if (plan && origin && plan.inner.kind !== "custom")
        schemaPlanning.code.checkReference(plan, origin, target.subject);
    } catch (thrown) {
      throw below(paths.to(ref), thrown);
    }
  }

  #checkBuildable(targets: readonly Named[], paths: Paths): void {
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
    const ref = edges[3 * edge + 2];
    const { container, key } = this.places.get(numberOf(edges[3 * edge + 1]));
    const path = ref ? paths.to(ref) : paths.at(container, key);
    throw below(path, new Fault("cycle", UNBUILDABLE));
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
    for (let at = 0; at < refs.length; at += 2) (refs[at] as JsonObject)[REF] = (refs[at + 1] as Named).id;
  }
}
