import { describe } from "../../errors/describe.js";
import type { PathKey } from "../../errors/error.js";
import { below, fail } from "../../errors/fault.js";
import { Losses } from "../../errors/losses.js";
import { checkScalar } from "../../json/copy.js";
import { LongNumber } from "../../json/long-number.js";
import { type Bag, isObject, isPlain } from "../../json/value.js";
import { HOIST_DEPTH, ID, OBJECTS, REF, ROOT } from "../../schema/wire.js";
import { NOBODY } from "../graph/cycles.js";
import type { Settings } from "../leaves/leaf.js";
import { ANY_SCALAR, isAsIs } from "../plan/as-is.js";
import type { SaveState } from "../plan/audit.js";
import { keepAlive } from "../plan/keep-alive.js";
import type { CustomPlan, NullablePlan, Plan, SharedPlan, UnionPlan } from "../plan/plan.js";
import { schemaPlanning } from "../plan/planner.js";
import { Slot } from "../plan/slot.js";
import { type Conversion, Cursor } from "./cursor.js";
import type { FlatForm, FlatObjects } from "./flat.js";
import { Identities } from "./identities.js";
import { type Entries, ITEMS, lastUpTo, layoutOf, type Output } from "./output.js";
import { Tree } from "./tree.js";
import type { Chooser } from "./union.js";
import { writeKeptTarget } from "./write-kept.js";

/** An object that is written in the table. `origin` is the place of the reference that stands where it was first met. */
interface Moved {
  readonly subject: unknown;
  readonly plan: SharedPlan | undefined;
  readonly number: number;
  readonly origin: number | undefined;
  readonly converting: Conversion | undefined;
}

/** The option of a union that wrote a value, and the value's place or, if it moved to the table, `~` its number. */
type Choice = readonly [union: UnionPlan, option: number, at: number];

/** The writing half of a plan from a layer above. */
export interface CustomWriting extends CustomPlan {
  write(writer: Writer, value: unknown, neededBy: number): void;
  /** Of the content of an object with identity. */
  flatForm?(writer: Writer, value: Bag): FlatForm | undefined;
}

/** See write-kinds.ts and check-choices.ts. */
interface SchemaWriting {
  write(writer: Writer, plan: Plan, value: unknown, neededBy: number): void;
  /** The content of an object with identity, where it is met first. */
  writeShared(writer: Writer, plan: SharedPlan, value: unknown, number: number): void;
  flatForm(plan: SharedPlan, value: Bag): FlatForm | undefined;
  checkChoices(writer: Writer): void;
}

export const schemaWriting: Slot<SchemaWriting> = new Slot("writing");

const ENVELOPE = layoutOf([ROOT, OBJECTS], [], true);

const idleWriter = (settings: Settings): Writer => new Writer(settings);

/** Thrown by a writer that finds more items than it was told to expect. */
export const TOO_LARGE: unique symbol = Symbol.for("tagwire.tooLarge");

/** Walks a value beside a plan and writes its JSON to an output. */
export class Writer implements SaveState {
  readonly stamp: object = {};
  readonly cursor: Cursor;
  readonly identities: Identities;
  readonly losses: Losses;
  /** For a save that may put off the identity of flat objects. */
  flat: FlatObjects | undefined = undefined;
  /** The places of the envelope, which only some documents need, and of the root inside it. */
  envelopeAt = 0;
  rootAt = 0;
  #isFinished = false;
  /** What custom plans keep for the length of this save. */
  readonly customState = new Map<object, unknown>();
  /** Run once all is written. */
  readonly lastChecks: (() => void)[] = [];
  hasLongNumbers = false;
  /** If set, how many more items the lists may have before the writer gives up with `TOO_LARGE`. */
  itemsLeft: number | undefined = undefined;
  readonly moved: Moved[] = [];
  /** The place of each entry of the table that has been begun. */
  readonly #entries: number[] = [];
  /** Values of unions, to be checked against the earlier options once their JSON is final. */
  readonly choices: Choice[] = [];
  chooser: Chooser | undefined = undefined;
  /** A trial asks whether a value fits a union's option, and stops at the second object with identity. */
  trialShares: number | undefined = undefined;
  /** For a trial, the objects that are known to fit each plan. */
  fitted: Map<Plan, Set<unknown>> | undefined = undefined;

  constructor(
    readonly settings: Settings,
    startDepth = 0,
    readonly output: Output = new Tree(),
  ) {
    this.cursor = new Cursor(settings.limits.depth, startDepth, output);
    this.identities = new Identities(this.cursor);
    this.losses = new Losses(settings.onLoss);
    keepAlive(idleWriter);
  }

  /** Writes the root and then the table, and refuses what could not be loaded. `finish` does the rest. */
  writeDocument(plan: Plan, value: unknown): void {
    const { cursor, output } = this;
    const startDepth = cursor.depth;
    let rootDepth = 0;
    try {
      this.envelopeAt = output.place();
      output.open(ENVELOPE);
      this.rootAt = output.place();
      this.write(plan, value, NOBODY);
      rootDepth = cursor.deepest;
      output.open(ITEMS);
      if (this.identities.named.size > 0) this.#fillTable();
      output.close();
      output.close();
    } catch (thrown) {
      throw thrown === TOO_LARGE ? thrown : below(this.pathHere()(), thrown);
    }
    for (const check of this.lastChecks) check();
    this.identities.check((at) => this.pathTo(at));
    if (this.choices.length > 0) {
      this.finish();
      schemaWriting.code.checkChoices(this);
    }
    cursor.depth = startDepth;
    if (this.moved.length > 0) cursor.reach(rootDepth + 1);
  }

  /** Puts in all references and ids. It no longer looks into the value. */
  finish(): void {
    if (this.#isFinished) return;
    this.#isFinished = true;
    this.settle();
    this.identities.finish();
  }

  /** For what has to know of every object so far whether it was met; see `FlatObjects`. */
  settle(): void {
    if (this.flat) for (const _ of this.flat.meet());
  }

  flatForm(plan: SharedPlan, value: Bag): FlatForm | undefined {
    return plan.inner.kind === "custom"
      ? (plan.inner as CustomWriting).flatForm?.(this, value)
      : schemaWriting.code.flatForm(plan, value);
  }

  /** Adds one value to the output. `neededBy` is the number of the object whose construction has to wait for it. */
  write(plan: Plan, value: unknown, neededBy: number): void {
    if (plan.kind === "shared") this.writeShared(plan, value, neededBy);
    else if (plan.kind === "leaf") {
      const { leaf } = plan;
      if (leaf.toBytes) this.output.addBytes(leaf.toBytes(value));
      else this.writeScalar(leaf.encode(value, this.settings));
    } else if (plan.kind === "nullable") this.#nullable(plan, value, neededBy);
    else if (plan.kind === "custom") {
      // The compiled engine would only decline it.
      this.itemsLeft = undefined;
      (plan as CustomWriting).write(this, value, neededBy);
    } else if (plan.kind === "refine") {
      this.write(plan.inner, value, neededBy);
      plan.check(value);
    } else schemaWriting.code.write(this, plan, value, neededBy);
  }

  /** A scalar of JSON, or a long number. */
  writeScalar(json: unknown): void {
    if (isObject(json)) this.hasLongNumbers = true;
    this.output.add(json);
  }

  /** Checks and writes JSON that has no schema. An object's own entries follow `head`. */
  writeData(value: unknown, head?: Entries): void {
    const keys = isPlain(value) ? Object.keys(value) : undefined;
    if (!keys && !Array.isArray(value)) {
      this.writeScalar(value instanceof LongNumber ? value : value === 0 ? 0 : checkScalar(value));
      return;
    }
    const { length } = keys ?? (value as unknown[]);
    const frame = this.cursor.enter(keys ? layoutOf(keys, head) : ITEMS, value, length);
    if (keys) this.reserveIds(value as Bag);
    for (let index = 0; index < length; index++) {
      frame.key = keys ? keys[index] : index;
      const part = keys ? (value as Bag)[keys[index]] : (value as unknown[])[index];
      if (isAsIs(ANY_SCALAR, part)) this.output.add(part);
      else this.writeData(part);
    }
    this.cursor.leave();
  }

  /** Keeps the save's own ids clear of what plain data has under `$id` and `$ref`. */
  reserveIds(data: object): void {
    this.reserveId((data as Bag)[ID]);
    this.reserveId((data as Bag)[REF]);
  }

  reserveId(id: unknown): void {
    if (typeof id === "string") this.identities.reserved.add(id);
  }

  lose(about: object, topic: string, reason: () => string, key?: PathKey, isNotice = false): void {
    if (!this.losses.wants(about, topic, isNotice)) return;
    const path = this.pathHere();
    this.losses.add({ about, topic, reason: reason(), isNotice, path: () => path().concat(key ?? []) });
  }

  /** The path of a place in the output. That of an entry of the table is where its object was first met. */
  pathTo(place: number | undefined): PathKey[] {
    const parts: PathKey[][] = [];
    for (let at = place; at !== undefined; ) {
      const entry = lastUpTo(this.#entries, at);
      parts.push(this.output.pathFrom(this.#entries[entry] ?? this.rootAt, at));
      at = this.moved[entry]?.origin;
    }
    return parts.reverse().flat();
  }

  /** The cursor's present path. Inside the table its start has to be searched for, so that is left for later. */
  pathHere(): () => PathKey[] {
    const keys = this.cursor.keys();
    const origin = this.moved[this.#entries.length - 1]?.origin;
    return () => this.pathTo(origin).concat(keys);
  }

  writeShared(plan: SharedPlan, value: unknown, neededBy: number): void {
    const number = isObject(value) ? this.claim(plan, value, neededBy) : neededBy;
    if (number !== undefined) this.#content(plan, value, number);
  }

  /** Gives an object's number if its content is to be written here. Otherwise writes a reference to it, or a flat copy. */
  claim(plan: SharedPlan, value: object, neededBy: number): number | undefined {
    const { identities, cursor } = this;
    if (this.trialShares !== undefined && (this.trialShares++ > 0 || plan.isClass)) {
      checkClass(plan, value);
      identities.refer(value, plan, NOBODY);
      return undefined;
    }
    if (cursor.depth >= HOIST_DEPTH) this.settle();
    else if (this.flat?.copy(plan, value as Bag)) return undefined;
    const number = identities.meet(value, plan, neededBy);
    if (number < 0) identities.refer(value, plan, neededBy);
    else if (cursor.depth < HOIST_DEPTH || this.trialShares !== undefined) return number;
    else this.#move(plan, value, number);
    return undefined;
  }

  #move(plan: SharedPlan, subject: object, number: number): void {
    const { cursor } = this;
    checkClass(plan, subject);
    const origin = this.identities.refer(subject, plan, NOBODY);
    const count = this.moved.push({ subject, plan, number, origin, converting: cursor.converting });
    // At each power of two only, to stay linear.
    if ((count & (count - 1)) === 0) cursor.checkConversions();
  }

  /** Writes the objects that lay too deep, and those that only kept JSON refers to. */
  #fillTable(): void {
    const { output, moved, cursor, identities } = this;
    const entries = this.#entries;
    const referred = identities.named.values();
    for (;;) {
      while (entries.length < moved.length) {
        const { subject, plan, number, converting } = moved[entries.length];
        // An entry lies inside the envelope and its array.
        cursor.depth = 2;
        cursor.converting = converting;
        identities.move(number);
        entries.push(output.place());
        if (plan) this.#content(plan, subject, number);
        else writeKeptTarget(this, subject);
      }
      const { value: target } = referred.next();
      if (!target) return;
      const { subject, plan, firstRef } = target;
      const number = identities.meet(subject, plan, NOBODY);
      if (number >= 0) moved.push({ subject, plan, number, origin: firstRef, converting: undefined });
    }
  }

  #nullable(plan: NullablePlan, value: unknown, neededBy: number): void {
    const { output } = this;
    if (value === plan.empty) {
      output.add(null);
      return;
    }
    const at = output.place();
    this.write(plan.inner, value, neededBy);
    if (output.peek(at) !== null) return;
    const reason = `${describe(value)} is written as null, which loads as ${plan.empty} here`;
    fail("invalid_value", `${reason}; drop one of the two`);
  }

  #content(plan: SharedPlan, value: unknown, number: number): void {
    if (plan.inner.kind === "custom") this.write(plan.inner, value, number);
    else schemaWriting.code.writeShared(this, plan, value, number);
  }
}

function checkClass(plan: SharedPlan, value: unknown): void {
  if (plan.inner.kind !== "custom") schemaPlanning.code.sharedStructFor(plan, value);
}
