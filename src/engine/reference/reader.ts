import { describe } from "../../errors/describe.js";
import { type PathKey, quote } from "../../errors/error.js";
import { type Fault, fail, within, wrongType } from "../../errors/fault.js";
import { checkScalar, copyJson, copyKept } from "../../json/copy.js";
import { LongNumber } from "../../json/long-number.js";
import { type Bag, isObject, isPlain, type Json } from "../../json/value.js";
import type { StructDef } from "../../schema/def.js";
import { EDITOR_HINT, ID, REF, refOf } from "../../schema/wire.js";
import { Pending, readUnder } from "../graph/pending.js";
import type { Settings } from "../leaves/leaf.js";
import { isAsIs } from "../plan/as-is.js";
import { arraySteps, asArray, asTuple } from "../plan/collections.js";
import { keepAlive } from "../plan/keep-alive.js";
import type { CustomPlan, Field, ListPlan, Plan, SharedPlan, StructPlan } from "../plan/plan.js";
import { Slot } from "../plan/slot.js";
import type { Kept } from "./kept.js";
import { Load, type Purpose, type Target } from "./load.js";
import { migrate } from "./migrate.js";
import { buildWithout, isRetired, LEFT_OUT, refuseRetired } from "./retired.js";
import type { Chooser } from "./union.js";

/** What the trials of one load share with it, so that nothing is worked out twice. */
interface Memory {
  readonly choosers: Chooser[];
  readonly migrated: Map<StructDef, Map<Bag, Bag>>;
}

/** The reading half of a plan from a layer above. */
export interface CustomReading extends CustomPlan {
  read(reader: Reader, json: unknown): unknown;
}

/** See read-kinds.ts. */
interface SchemaReading {
  read(reader: Reader, plan: Plan, json: unknown): unknown;
  /** The content of an object with identity, once its id is claimed. */
  readShared(reader: Reader, plan: SharedPlan, json: Bag): unknown;
  /** These two let a custom plan read its own objects into a struct. */
  readFields(
    reader: Reader,
    plan: StructPlan,
    json: Bag,
    hasIdentity: undefined,
    spelling: Spelling,
  ): unknown;
  misfit(
    plan: Plan,
    value: unknown,
    settings: Settings,
    outer?: undefined,
    fitted?: Map<Plan, Set<unknown>>,
  ): Fault | undefined;
}

/** How an object that no schema wrote names and holds its fields. */
export interface Spelling {
  indexOf(key: string): number | undefined;
  read(field: Field, json: unknown): unknown;
}

export const schemaReading: Slot<SchemaReading> = new Slot("reading");

const idleReader = (settings: Settings): object => [new Reader(settings), new Pending(arraySteps, [])];

/** Walks plain JSON beside a plan. Values that wait for a reference are left to the load's linking. */
export class Reader {
  readonly load: Load;
  /** The document's outermost object, the only one that may carry `$schema`. */
  root: unknown = undefined;
  /** The whole document, or an index of it, in which to look ahead. */
  document: unknown = undefined;
  hasLongNumbers = false;
  /** Long numbers that came back with other digits, each with the message for it. */
  readonly lostDigits: [long: LongNumber, reason: string][] = [];

  memory: Memory | undefined = undefined;

  constructor(
    readonly settings: Settings,
    purpose: Purpose = "load",
  ) {
    this.load = new Load(settings, purpose);
    keepAlive(idleReader);
  }

  read(plan: Plan, json: unknown): unknown {
    switch (plan.kind) {
      case "shared":
        return this.#shared(plan, json);
      case "leaf": {
        const value = plan.leaf.decode(json, this.settings);
        return isObject(value) && value instanceof LongNumber ? this.#round(value) : value;
      }
      case "list":
        return this.#list(plan, json);
      case "nullable":
        return json === null || json === plan.empty ? plan.empty : this.readOr(plan.empty, plan.inner, json);
      case "custom":
        return (plan as CustomReading).read(this, json);
      case "tuple":
        return this.#tuple(plan.items, json);
      case "refine":
        return this.load.build(plan.steps, [this.read(plan.inner, json)]);
      default:
        return schemaReading.code.read(this, plan, json);
    }
  }

  /** Gives `fallback` in the place of a retired object. */
  readOr(fallback: unknown, plan: Plan, json: unknown): unknown {
    try {
      return this.read(plan, json);
    } catch (thrown) {
      if (isRetired(thrown)) return fallback;
      throw thrown;
    }
  }

  /** A checked copy of JSON that has no schema, for the user's code to hold. */
  readData(json: unknown): Json {
    return copyJson(
      json,
      this.hasLongNumbers
        ? (each) => (each instanceof LongNumber ? this.#round(each) : checkScalar(each))
        : checkScalar,
    );
  }

  loseDigits(long: LongNumber, reason: string): void {
    this.lostDigits.push([long, reason]);
  }

  under(key: PathKey, read: () => unknown): unknown {
    try {
      return readUnder(read(), key);
    } catch (thrown) {
      throw within(thrown, key);
    }
  }

  isEditorHint(json: Bag, key: string): boolean {
    return key === EDITOR_HINT && json === this.root;
  }

  /** Leaves foreign keys unread and, given a store, keeps them with `holder` for the next save. */
  leaveUnread(foreign: Bag, holder: unknown, store: WeakMap<object, Kept> | undefined): void {
    this.load.noteUnread(foreign);
    if (store) this.load.keep(store, holder, { json: copyKept(foreign) });
  }

  /**
   * Reads an object at its current version. What a trial has migrated is not migrated again.
   * `subject` is passed on to `read`, which so need not be a closure.
   */
  readMigrated<T>(
    def: StructDef,
    inlineTagKey: string | undefined,
    json: Bag,
    read: (reader: Reader, subject: T, json: Bag) => unknown,
    subject: T,
  ): unknown {
    const known = this.memory?.migrated.get(def);
    const earlier = known?.get(json);
    if (earlier) this.load.noteUnread(Object.values(json));
    const migrated = earlier ?? migrate(this, def, inlineTagKey, json);
    if (this.load.purpose === "trial" && this.lostDigits.length === 0) {
      this.memory?.migrated.set(def, (known ?? new Map()).set(json, migrated));
    }
    if (json === this.root) this.root = migrated;
    const { mayMeetAgain } = this.load;
    this.load.mayMeetAgain = true;
    const value = read(this, subject, migrated);
    this.load.mayMeetAgain = mayMeetAgain;
    return value;
  }

  #round(long: LongNumber): number {
    const { rounded } = long;
    if (long.losesDigits) {
      const fix = Number.isFinite(rounded)
        ? "read it with t.int64 or t.bigint"
        : "write it in quotes, and read it with t.string";
      this.loseDigits(
        long,
        `the number ${quote(long)} is too long for a JavaScript number, and would be saved as another; ${fix}`,
      );
    }
    return rounded;
  }

  #list(plan: ListPlan, json: unknown): unknown {
    const { inner, asIs, steps, ifObject } = plan;
    if (ifObject && isPlain(json)) wrongType("an array", json, ifObject);
    // A copy has the exact size, where an array grown by `push` has room for 17 items.
    const parts = [...asArray(json)];
    let isWhole = true;
    for (let index = 0; index < parts.length; index++) {
      try {
        if (inner.kind === "shared") parts[index] = this.#shared(inner, parts[index]);
        else if (!isAsIs(asIs, parts[index])) parts[index] = this.read(inner, parts[index]);
      } catch (thrown) {
        const isPair = plan.collection === "map";
        if (plan.isRow || !isRetired(thrown, Number(isPair))) throw within(thrown, index);
        if (isPair && thrown.trail[0] === 0) this.load.noteUnread((parts[index] as unknown[])[1]);
        parts[index] = LEFT_OUT;
        isWhole = false;
      }
    }
    return isWhole ? this.load.build(steps, parts) : buildWithout(this, steps, parts);
  }

  #tuple(plans: readonly Plan[], json: unknown): unknown {
    const parts = [...asTuple(json, plans.length)];
    let index = 0;
    try {
      for (; index < parts.length; index++) parts[index] = this.read(plans[index], parts[index]);
    } catch (thrown) {
      throw within(thrown, index);
    }
    return this.load.build(arraySteps, parts);
  }

  #shared(plan: SharedPlan, json: unknown): unknown {
    const { inner } = plan;
    if (inner.kind === "variants" && inner.variants.retired) refuseRetired(this, inner.variants, json);
    if (!isPlain(json)) return this.read(inner, json);
    const { load } = this;
    if (json[REF] !== undefined) {
      return load.refer(
        refOf(json) ?? fail("wrong_ref", "a $ref is a string, and the only key of its object", REF),
        plan,
      );
    }
    const id = json[ID];
    let target: Target | undefined;
    if (id !== undefined) {
      if (typeof id !== "string") fail("wrong_type", `expected a string, got ${describe(id)}`, ID);
      target = load.open(id, plan);
      if (!target) return load.refer(id, plan);
    }
    const value =
      inner.kind === "custom"
        ? (inner as CustomReading).read(this, json)
        : schemaReading.code.readShared(this, plan, json);
    return target ? load.close(target, value) : value;
  }
}
