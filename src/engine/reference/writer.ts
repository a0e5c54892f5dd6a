import { describe } from "../../errors/describe.js";
import type { PathKey } from "../../errors/error.js";
import { below, fail } from "../../errors/fault.js";
import { Losses } from "../../errors/losses.js";
import { checkScalar, copyJson } from "../../json/copy.js";
import { LongNumber } from "../../json/long-number.js";
import { type Bag, isObject, type Json } from "../../json/value.js";
import { HOIST_DEPTH, ID, REF } from "../../schema/wire.js";
import { NOBODY } from "../graph/cycles.js";
import type { Settings } from "../leaves/leaf.js";
import { isAsIs } from "../plan/as-is.js";
import type { SaveState } from "../plan/audit.js";
import { asTuple } from "../plan/collections.js";
import { keepAlive } from "../plan/keep-alive.js";
import type {
  CustomPlan,
  ListPlan,
  NullablePlan,
  Plan,
  SharedPlan,
  TuplePlan,
  UnionPlan,
} from "../plan/plan.js";
import { schemaPlanning } from "../plan/planner.js";
import { Slot } from "../plan/slot.js";
import { type Conversion, Cursor, refuseCycle } from "./cursor.js";
import { Identities } from "./identities.js";
import { Paths } from "./paths.js";
import type { Chooser } from "./union.js";
import { writeKeptTarget } from "./write-kept.js";

/** An object that is written in the table. `origin` is the reference that stands where it was first met. */
interface Moved {
  readonly subject: unknown;
  readonly plan: SharedPlan | undefined;
  readonly number: number;
  readonly origin: unknown;
  readonly converting: Conversion | undefined;
}

/** The option of a union that wrote a value, and where its JSON stands. */
type Choice = readonly [union: UnionPlan, option: number, container: Bag, key: PathKey];

/** The writing half of a plan from a layer above. */
export interface CustomWriting extends CustomPlan {
  write(writer: Writer, value: unknown, neededBy: number): unknown;
}

/** See write-kinds.ts and check-choices.ts. */
interface SchemaWriting {
  write(writer: Writer, plan: Plan, value: unknown, neededBy: number): unknown;
  /** The content of an object with identity, where it is met first. */
  writeShared(writer: Writer, plan: SharedPlan, value: unknown, number: number): unknown;
  checkChoices(writer: Writer): void;
}

export const schemaWriting: Slot<SchemaWriting> = new Slot("writing");

const idleWriter = (settings: Settings): Writer => new Writer(settings);

/** Thrown by a writer that finds more items than it was told to expect. */
export const TOO_LARGE: unique symbol = Symbol.for("tagwire.tooLarge");

/** Walks a value beside a plan and gives plain JSON. */
export class Writer implements SaveState {
  readonly stamp: object = {};
  readonly cursor: Cursor;
  readonly identities: Identities;
  readonly losses: Losses;
  readonly table: unknown[] = [];
  readonly paths: Paths;
  /** What custom plans keep for the length of this save. */
  readonly customState = new Map<object, unknown>();
  /** Run once all is written. */
  readonly lastChecks: (() => void)[] = [];
  hasLongNumbers = false;
  /** If set, how many more items the lists may have before the writer gives up with `TOO_LARGE`. */
  itemsLeft: number | undefined = undefined;
  readonly moved: Moved[] = [];
  #isInTable = false;
  /** Values of unions, to be checked against the earlier options once their JSON is final. */
  readonly choices: Choice[] = [];
  chooser: Chooser | undefined = undefined;
  /** A trial asks whether a value fits a union's option, and stops at the second object with identity. */
  trialShares: number | undefined = undefined;

  constructor(
    readonly settings: Settings,
    startDepth = 0,
  ) {
    this.cursor = new Cursor(settings.limits.depth, startDepth);
    this.identities = new Identities(this.cursor);
    this.losses = new Losses(settings.onLoss);
    this.paths = new Paths(this.cursor.frame.out, this.table, (index) => this.moved[index].origin);
    keepAlive(idleWriter);
  }

  /** The root's JSON, complete with ids. Objects that moved are in `table`. */
  writeDocument(plan: Plan, value: unknown): unknown {
    const { cursor, paths } = this;
    const top = cursor.frame.out;
    const startDepth = cursor.depth;
    let rootDepth = 0;
    try {
      top.json = this.write(plan, value, NOBODY);
      rootDepth = cursor.deepest;
      if (this.identities.named.size > 0) this.#fillTable();
    } catch (thrown) {
      throw thrown === TOO_LARGE ? thrown : below(this.pathHere()(), thrown);
    }
    for (const check of this.lastChecks) check();
    paths.followsCopies ||= this.choices.length > 0;
    this.identities.finish(paths);
    if (this.choices.length > 0) schemaWriting.code.checkChoices(this);
    cursor.depth = startDepth;
    if (this.table.length > 0) cursor.reach(rootDepth + 1);
    return top.json;
  }

  /** `neededBy` is the number of the object whose construction has to wait for this value. */
  write(plan: Plan, value: unknown, neededBy: number): unknown {
    switch (plan.kind) {
      case "shared":
        return this.#shared(plan, value, neededBy);
      case "leaf": {
        const json = plan.leaf.encode(value, this.settings);
        if (isObject(json)) this.hasLongNumbers = true;
        return json;
      }
      case "list":
        return this.#list(plan, value, neededBy);
      case "nullable":
        return value === plan.empty ? null : this.#present(plan, value, neededBy);
      case "custom":
        // The compiled engine would only decline it.
        this.itemsLeft = undefined;
        return (plan as CustomWriting).write(this, value, neededBy);
      case "tuple":
        return this.#tuple(plan, value, neededBy);
      case "refine": {
        const json = this.write(plan.inner, value, neededBy);
        plan.check(value);
        return json;
      }
      default:
        return schemaWriting.code.write(this, plan, value, neededBy);
    }
  }

  /** A checked copy of JSON that has no schema. */
  writeData(value: unknown): Json {
    const { cursor } = this;
    const ancestors: object[] = [];
    const scalar = (each: unknown): Json => {
      if (!(each instanceof LongNumber)) return each === 0 ? 0 : checkScalar(each);
      this.hasLongNumbers = true;
      return each as never;
    };
    return copyJson(value, scalar, (container, depth) => {
      ancestors[depth] = container;
      if (cursor.depth + depth > cursor.maxDepth && ancestors.indexOf(container) < depth) refuseCycle();
      cursor.reach(depth);
      this.reserveIds(container);
    });
  }

  reserveIds(data: object): void {
    for (const id of [(data as Bag)[ID], (data as Bag)[REF]]) {
      if (typeof id === "string") this.identities.reserved.add(id);
    }
  }

  lose(about: object, topic: string, reason: () => string, key?: PathKey): void {
    if (!this.losses.wants(about, topic)) return;
    const path = this.pathHere();
    this.losses.add({ about, topic, reason: reason(), path: () => path().concat(key ?? []) });
  }

  /** The path of a place that was noted during the walk. */
  pathAt(container: Bag | undefined, key: PathKey): PathKey[] {
    return this.paths.at(this.identities.copies.get(container) ?? container, key);
  }

  /** The cursor's present path. Inside the table its start has to be searched for, so that is left for later. */
  pathHere(): () => PathKey[] {
    const keys = this.cursor.keys();
    const origin = this.#isInTable ? this.moved[this.table.length]?.origin : undefined;
    return () => (origin ? this.paths.to(origin).concat(keys) : keys);
  }

  /** Writes the objects that lay too deep, and those that only kept JSON refers to. */
  #fillTable(): void {
    const { table, cursor, identities } = this;
    const moved = this.moved;
    const referred = identities.named.values();
    this.#isInTable = true;
    for (;;) {
      while (table.length < moved.length) {
        const { subject, plan, number, converting } = moved[table.length];
        cursor.moveToTable(table, table.length);
        cursor.converting = converting;
        identities.places.move(number, cursor.frame.out, table.length);
        table.push(plan ? this.#content(plan, subject, number) : writeKeptTarget(this, subject));
      }
      const { value: target } = referred.next();
      if (!target) return;
      const { subject, plan, firstRef } = target;
      const number = identities.meet(subject, plan, NOBODY);
      if (number >= 0) moved.push({ subject, plan, number, origin: firstRef, converting: undefined });
    }
  }

  #present(plan: NullablePlan, value: unknown, neededBy: number): unknown {
    const json = this.write(plan.inner, value, neededBy);
    if (json !== null) return json;
    const reason = `${describe(value)} is written as null, which loads as ${plan.empty} here`;
    return fail("invalid_value", `${reason}; drop one of the two`);
  }

  #list(plan: ListPlan, value: unknown, neededBy: number): unknown[] {
    const { inner, asIs } = plan;
    const items = plan.items(value);
    const { length } = items;
    if (this.itemsLeft !== undefined) {
      const ahead =
        plan.collection === "grid" ? length * ((items[0] as unknown[] | undefined)?.length ?? 0) : length;
      if (ahead > this.itemsLeft) throw TOO_LARGE;
      this.itemsLeft -= length;
    }
    const out = new Array<unknown>(length);
    const frame = this.cursor.enter(out, value);
    for (let index = 0; index < length; index++) {
      const item = items[index];
      frame.key = index;
      if (inner.kind === "shared") out[index] = this.#shared(inner, item, neededBy);
      else out[index] = isAsIs(asIs, item) ? item : this.write(inner, item, neededBy);
    }
    return this.cursor.leave(out);
  }

  #tuple(plan: TuplePlan, value: unknown, neededBy: number): unknown[] {
    const items = asTuple(value, plan.items.length);
    const out: unknown[] = [];
    const frame = this.cursor.enter(out, value);
    for (let index = 0; index < items.length; index++) {
      frame.key = index;
      out.push(this.write(plan.items[index], items[index], neededBy));
    }
    return this.cursor.leave(out);
  }

  #shared(plan: SharedPlan, value: unknown, neededBy: number): unknown {
    const { identities, cursor } = this;
    if (typeof value !== "object" || value === null) return this.#content(plan, value, neededBy);
    if (this.trialShares !== undefined && (this.trialShares++ > 0 || plan.isClass)) {
      checkClass(plan, value);
      return identities.refer(value, plan, NOBODY);
    }
    const number = identities.meet(value, plan, neededBy);
    if (number < 0) return identities.refer(value, plan, neededBy);
    if (cursor.depth < HOIST_DEPTH || this.trialShares !== undefined)
      return this.#content(plan, value, number);

    checkClass(plan, value);
    const origin = identities.refer(value, plan, NOBODY);
    const count = this.moved.push({ subject: value, plan, number, origin, converting: cursor.converting });
    // At each power of two only, to stay linear.
    if ((count & (count - 1)) === 0) cursor.checkConversions();
    return origin;
  }

  #content(plan: SharedPlan, value: unknown, number: number): unknown {
    return plan.inner.kind === "custom"
      ? this.write(plan.inner, value, number)
      : schemaWriting.code.writeShared(this, plan, value, number);
  }
}

function checkClass(plan: SharedPlan, value: unknown): void {
  if (plan.inner.kind !== "custom") schemaPlanning.code.sharedStructFor(plan, value);
}
