import { describe } from "../../errors/describe.js";
import type { PathKey } from "../../errors/error.js";
import { below, type Fault, fail, wrongType } from "../../errors/fault.js";
import { Losses } from "../../errors/losses.js";
import { checkScalar, copyJson } from "../../json/copy.js";
import { LongNumber } from "../../json/long-number.js";
import { type Bag, isObject, isPlain, type Json, setOwn } from "../../json/value.js";
import { HOIST_DEPTH, ID, REF, TYPE, VALUE, VALUES } from "../../schema/wire.js";
import { NOBODY } from "../graph/cycles.js";
import type { Settings } from "../leaves/leaf.js";
import { isAsIs } from "../plan/as-is.js";
import type { SaveState } from "../plan/audit.js";
import { asTuple } from "../plan/collections.js";
import { keepAlive } from "../plan/keep-alive.js";
import { sharedStructFor, structFor } from "../plan/members.js";
import type { ListPlan, NullablePlan, Plan, SharedPlan, TuplePlan, UnionPlan } from "../plan/plan.js";
import { type Choice, checkChoices } from "./check-choices.js";
import { type Conversion, Cursor, refuseCycle } from "./cursor.js";
import type { CustomWalk } from "./custom.js";
import { Identities } from "./identities.js";
import { Paths } from "./paths.js";
import { hidesMarkers } from "./text.js";
import { Chooser, faultOf } from "./union.js";
import { writeKeptTarget } from "./write-kept.js";
import { writeStruct, writeVariant } from "./write-struct.js";

/** An object that is written in the table. `origin` is the reference that stands where it was first met. */
interface Moved {
  readonly subject: unknown;
  readonly plan: SharedPlan | undefined;
  readonly number: number;
  readonly origin: unknown;
  readonly converting: Conversion | undefined;
}

/** Thrown by a writer that finds more items than it was told to expect. */
export const TOO_LARGE: unique symbol = Symbol("too large");

/** Walks a value beside a plan and gives plain JSON. */
export class Writer implements SaveState {
  static {
    keepAlive((settings) => new Writer(settings));
  }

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
  readonly #moved: Moved[] = [];
  #isInTable = false;
  /** Values of unions, to be checked against the earlier options once their JSON is final. */
  readonly #choices: Choice[] = [];
  #chooser: Chooser | undefined;
  /** A trial asks whether a value fits a union's option, and stops at the second object with identity. */
  #trialShares: number | undefined;

  constructor(
    readonly settings: Settings,
    startDepth = 0,
  ) {
    this.cursor = new Cursor(settings.limits.depth, startDepth);
    this.identities = new Identities(this.cursor);
    this.losses = new Losses(settings.onLoss);
    this.paths = new Paths(this.cursor.frame.out, this.table, (index) => this.#moved[index].origin);
  }

  /** Why a value does not fit a plan, as far as that shows without going on to other objects with identity. */
  static misfit(plan: Plan, value: unknown, settings: Settings, outer?: Writer): Fault | undefined {
    const writer = new Writer({ ...settings, onLoss: "ignore" }, outer?.cursor.depth);
    writer.#trialShares = 0;
    if (outer) writer.#chooser = outer.#chooser;
    return faultOf(() => {
      try {
        writer.write(plan, value, NOBODY);
      } catch (thrown) {
        throw below(writer.cursor.keys(), thrown);
      }
    });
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
    paths.followsCopies ||= this.#choices.length > 0;
    this.identities.finish(paths);
    if (this.#choices.length > 0) checkChoices(this, this.#choices);
    cursor.depth = startDepth;
    if (this.table.length > 0) cursor.reach(rootDepth + 1);
    return top.json;
  }

  /** `neededBy` is the number of the object whose construction has to wait for this value. */
  write(plan: Plan, value: unknown, neededBy: number): unknown {
    switch (plan.kind) {
      case "shared":
        return this.#shared(plan, value, neededBy);
      case "variants":
        return writeVariant(this, plan, value, neededBy);
      case "struct":
        return writeStruct(this, structFor(plan, value), value as Bag, neededBy);
      case "leaf": {
        const json = plan.leaf.encode(value, this.settings);
        if (isObject(json)) this.hasLongNumbers = true;
        return json;
      }
      case "list":
        return this.#list(plan, value, neededBy);
      case "nullable":
        return value === plan.empty ? null : this.#present(plan, value, neededBy);
      case "lazy":
        return this.write(plan.resolve(), value, neededBy);
      case "custom":
        return (plan as CustomWalk).write(this, value, neededBy);
      case "json":
        return this.writeData(value);
      case "tuple":
        return this.#tuple(plan, value, neededBy);
      case "record":
        return this.#record(plan.inner, value, neededBy);
      case "union":
        return this.#union(plan, value, neededBy);
      case "convert": {
        const { cursor } = this;
        const up = cursor.converting;
        if (isObject(value)) cursor.converting = { plan, value, up };
        const json = this.write(plan.inner, plan.encode(value, this.settings), neededBy);
        cursor.converting = up;
        return json;
      }
      case "refine": {
        const json = this.write(plan.inner, value, neededBy);
        plan.check(value);
        return json;
      }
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
    const origin = this.#isInTable ? this.#moved[this.table.length]?.origin : undefined;
    return () => (origin ? this.paths.to(origin).concat(keys) : keys);
  }

  /** Writes the objects that lay too deep, and those that only kept JSON refers to. */
  #fillTable(): void {
    const { table, cursor, identities } = this;
    const moved = this.#moved;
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

  #record(plan: Plan, record: unknown, neededBy: number): Bag {
    if (!isPlain(record)) return wrongType("a plain object", record);
    const out: Bag = {};
    const frame = this.cursor.enter(out, record);
    for (const key of Object.keys(record)) {
      frame.key = key;
      setOwn(out, key, this.write(plan, record[key], neededBy));
    }
    this.reserveIds(out);
    this.identities.hidesMarkers ||= hidesMarkers(out);
    return this.cursor.leave(out);
  }

  #shared(plan: SharedPlan, value: unknown, neededBy: number): unknown {
    const { identities, cursor } = this;
    if (typeof value !== "object" || value === null) return this.#content(plan, value, neededBy);
    if (this.#trialShares !== undefined && (this.#trialShares++ > 0 || plan.isClass)) {
      sharedStructFor(plan, value);
      return identities.refer(value, plan, NOBODY);
    }
    const number = identities.meet(value, plan, neededBy);
    if (number < 0) return identities.refer(value, plan, neededBy);
    if (cursor.depth < HOIST_DEPTH || this.#trialShares !== undefined)
      return this.#content(plan, value, number);

    sharedStructFor(plan, value);
    const origin = identities.refer(value, plan, NOBODY);
    const count = this.#moved.push({ subject: value, plan, number, origin, converting: cursor.converting });
    // At each power of two only, to stay linear.
    if ((count & (count - 1)) === 0) cursor.checkConversions();
    return origin;
  }

  #content(plan: SharedPlan, value: unknown, number: number): unknown {
    const { inner } = plan;
    if (inner.kind === "variants" && plan.isKeyed) return writeVariant(this, inner, value, number);
    if (inner.kind === "struct" && (plan.isKeyed || plan.isClass))
      return writeStruct(this, structFor(inner, value), value as Bag, number);
    return plan.isKeyed ? this.write(inner, value, number) : this.#wrapped(plan, value, number);
  }

  /** A shared value that may have to stand under `$value` or `$values`. */
  #wrapped(plan: SharedPlan, value: unknown, number: number): unknown {
    const { inner, values } = plan;
    const { cursor, identities } = this;
    const next = identities.seen.size;
    const key = values ? VALUES : VALUE;
    const wrapper: Bag = values?.type === undefined ? {} : { [TYPE]: values.type };
    if (values?.alwaysId && isObject(value)) identities.name(value, plan);
    cursor.enter(wrapper, undefined, true).key = key;
    const json = this.write(inner, value, number);
    wrapper[key] = cursor.leave(json);
    // `$value` stays only where the value's own keys could be taken for the format's, or it has an id of its own.
    const clashes = isPlain(json) && [ID, REF, VALUE].some((each) => Object.hasOwn(json, each));
    const hasId = identities.seen.size > next && identities.places.get(next).container === wrapper;
    if (!values && !clashes && !hasId) return json;
    this.paths.wrappers.push(wrapper);
    return wrapper;
  }

  #union(union: UnionPlan, value: unknown, neededBy: number): unknown {
    this.#chooser ??= new Chooser([(option, subject) => Writer.misfit(option, subject, this.settings, this)]);
    const index = this.#chooser.choose(union, value);
    // Stands for any JSON that is not null; a trial's output is dropped.
    if (this.#trialShares !== undefined) return 0;
    const { out, key } = this.cursor.frame;
    const queued = this.#moved.length;
    const json = this.write(union.options[index], value, neededBy);
    if (index === 0) return json;
    this.#choices.push([union, index, out, key as PathKey]);
    if (this.#moved[queued]?.subject === value)
      this.#choices.push([union, index, this.table as never, queued]);
    return json;
  }
}
