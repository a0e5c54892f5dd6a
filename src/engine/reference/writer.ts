import { describe } from "../../errors/describe.js";
import { Fault, fail, wrongType } from "../../errors/fault.js";
import { checkScalar, copyJson } from "../../json/copy.js";
import { type Bag, isObject, isPlain, type Json, type JsonObject, setOwn } from "../../json/value.js";
import { NO_OWNER } from "../graph/cycles.js";
import type { Rules } from "../leaves/leaf.js";
import { asTuple } from "../plan/collections.js";
import { checkReference, takesRefs } from "../plan/compatible.js";
import { sharedStructFor, structFor } from "../plan/members.js";
import type { NullablePlan, Plan, SharedPlan, UnionPlan } from "../plan/plan.js";
import { Cursor, type Place, pathOf, refuseCycle } from "./cursor.js";
import { type Entry, Identities } from "./identities.js";
import { type Links, refOf } from "./kept.js";
import { Reader } from "./reader.js";
import { Chooser, faultOf, refuseAmbiguous } from "./union.js";
import { writeKeptEntry } from "./write-kept.js";
import { writeStruct, writeVariant } from "./write-struct.js";

/** Walks a value beside a plan and gives plain JSON. */
export class Writer {
  readonly cursor: Cursor;
  readonly identities: Identities;
  readonly linksOf = new Map<Entry, Links>();
  /** Values of unions, to be checked against the earlier options once their JSON is final. */
  readonly #choices: [union: UnionPlan, option: number, place: Place, moved: Entry | undefined][] = [];
  #chooser: Chooser | undefined;
  /** A trial asks whether a value fits a union's option, and stops at the second object with identity. */
  #trialShares: number | undefined;

  constructor(
    readonly rules: Rules,
    startDepth = 0,
  ) {
    this.cursor = new Cursor(rules.limits.depth, startDepth);
    this.identities = new Identities(this.cursor);
  }

  /** The root's JSON, complete with ids. Objects that moved are in `identities.table`. */
  writeDocument(plan: Plan, value: unknown): Json {
    const { cursor, identities } = this;
    const root = cursor.place;
    return this.#located(() => {
      root.frame.out[root.key] = this.write(plan, value, NO_OWNER);
      const rootDepth = cursor.deepest;
      identities.fillTable((entry) =>
        entry.plan ? this.#content(entry.plan, entry.subject, entry) : writeKeptEntry(this, entry),
      );
      identities.finish();
      this.#checkChoices();
      cursor.returnTo(root);
      if (identities.table.length > 0) cursor.reach(rootDepth + 1);
      return root.frame.out[root.key] as Json;
    });
  }

  /** `owner` is the number of the object whose construction has to wait for this value. */
  write(plan: Plan, value: unknown, owner: number): Json {
    switch (plan.kind) {
      case "leaf":
        return plan.leaf.encode(value, this.rules);
      case "json":
        return this.writeData(value);
      case "nullable":
        return value === plan.empty ? null : this.#present(plan, value, owner);
      case "shared":
        return this.#shared(plan, value, owner);
      case "struct":
        return writeStruct(this, structFor(plan, value), value as Bag, owner);
      case "variants":
        return writeVariant(this, plan, value, owner);
      case "list":
        return this.#items(plan.items(value), plan.inner, value, owner);
      case "tuple":
        return this.#items(asTuple(value, plan.items.length), plan.items, value, owner);
      case "record":
        return this.#record(plan.inner, value, owner);
      case "union":
        return this.#union(plan, value, owner);
      case "convert": {
        const { cursor } = this;
        const up = cursor.converting;
        if (isObject(value)) cursor.converting = { plan, value, up };
        const json = this.write(plan.inner, plan.encode(value, this.rules), owner);
        cursor.converting = up;
        return json;
      }
      case "refine": {
        const json = this.write(plan.inner, value, owner);
        plan.check(value);
        return json;
      }
      case "lazy":
        return this.write(plan.resolve(), value, owner);
    }
  }

  /** A checked copy of JSON that has no schema. */
  writeData(value: unknown): Json {
    const ancestors: object[] = [];
    return copyJson(value, withoutNegativeZero, (container, depth) => {
      ancestors[depth] = container;
      if (this.cursor.frame.depth + depth > this.cursor.maxDepth && ancestors.indexOf(container) < depth)
        refuseCycle();
      this.cursor.reach(depth);
      this.reserveIds(container);
    });
  }

  reserveIds(data: object): void {
    for (const id of [(data as Bag).$id, (data as Bag).$ref]) {
      if (typeof id === "string") this.identities.reserved.add(id);
    }
  }

  #located<T>(run: () => T): T {
    try {
      return run();
    } catch (thrown) {
      if (thrown instanceof Fault)
        for (const key of pathOf(this.cursor.frame).reverse()) thrown.trail.push(key);
      throw thrown;
    }
  }

  #present(plan: NullablePlan, value: unknown, owner: number): Json {
    const json = this.write(plan.inner, value, owner);
    return (
      json ??
      fail(
        "invalid_value",
        `${describe(value)} is written as null, which loads as ${plan.empty} here; drop one of the two`,
      )
    );
  }

  #items(items: readonly unknown[], plans: Plan | readonly Plan[], source: unknown, owner: number): Json {
    const out: Json[] = [];
    const frame = this.cursor.enter(out, source);
    const each = Array.isArray(plans);
    for (let index = 0; index < items.length; index++) {
      frame.key = index;
      out.push(this.write(each ? plans[index] : plans, items[index], owner));
    }
    return this.cursor.leave(out);
  }

  #record(plan: Plan, record: unknown, owner: number): Json {
    if (!isPlain(record)) return wrongType("a plain object", record);
    const out: JsonObject = {};
    const frame = this.cursor.enter(out, record);
    for (const key of Object.keys(record)) {
      frame.key = key;
      setOwn(out, key, this.write(plan, record[key], owner));
    }
    this.reserveIds(out);
    return this.cursor.leave(out);
  }

  #shared(plan: SharedPlan, value: unknown, owner: number): Json {
    const { identities } = this;
    if (!isObject(value)) return this.#content(plan, value, undefined, owner);
    const met = identities.entries.size;
    const entry = identities.entry(value, plan);
    if (
      this.#trialShares === undefined
        ? identities.claim(entry, owner, true)
        : this.#trialShares++ === 0 && !plan.isClass
    ) {
      return this.#content(plan, value, entry);
    }
    if (entry.number < met) checkReference(plan, entry.plan as SharedPlan, value);
    else sharedStructFor(plan, value);
    return identities.refer(entry);
  }

  #content(
    plan: SharedPlan,
    value: unknown,
    entry: Entry | undefined,
    owner = entry?.number ?? NO_OWNER,
  ): Json {
    const { cursor, identities } = this;
    let json: Json;
    if (plan.isKeyed || plan.isClass) json = this.write(plan.inner, value, owner);
    else {
      // The wrapper stays only where the value's own keys could be taken for the format's.
      const wrapper: JsonObject = {};
      const frame = cursor.enter(wrapper, undefined, true);
      frame.key = "$value";
      json = wrapper.$value = this.write(plan.inner, value, owner);
      cursor.leave(wrapper);
      const clashes =
        isPlain(json) && ["$id", "$ref", "$value"].some((key) => Object.hasOwn(json as Bag, key));
      if (clashes || identities.lastWritten?.frame === frame) json = wrapper;
    }
    if (entry) identities.wrote(entry);
    return json;
  }

  #union(union: UnionPlan, value: unknown, owner: number): Json {
    const { queue } = this.identities;
    this.#chooser ??= new Chooser((option, subject) => this.#trial(option, subject));
    const index = this.#chooser.choose(union, value);
    // Stands for any JSON that is not null; a trial's output is dropped.
    if (this.#trialShares !== undefined) return 0;
    const queued = queue.length;
    const json = this.write(union.options[index], value, owner);
    const moved = queue[queued]?.subject === value ? queue[queued] : undefined;
    if (index > 0) this.#choices.push([union, index, this.cursor.place, moved]);
    return json;
  }

  #trial(option: Plan, value: unknown): Fault | undefined {
    const writer = new Writer(this.rules, this.cursor.frame.depth);
    writer.#trialShares = 0;
    writer.#chooser = this.#chooser;
    return faultOf(() => writer.#located(() => writer.write(option, value, NO_OWNER)));
  }

  #checkChoices(): void {
    const reader = this.#choices.length > 0 ? new Reader({ ...this.rules, lenient: false }, true) : undefined;
    for (const [union, written, place, moved] of this.#choices) {
      for (const at of moved ? [place, moved] : [place]) {
        this.cursor.returnTo(at);
        const json = at.frame.out[at.key];
        const read = reader?.choose(union, json) as number;
        const isRef = isPlain(json) && refOf(json) !== undefined;
        const bothRefer = isRef && takesRefs(union.options[read]) && takesRefs(union.options[written]);
        if (read !== written && !bothRefer) refuseAmbiguous(written, read);
      }
    }
  }
}

function withoutNegativeZero(value: unknown): Json {
  return value === 0 ? 0 : checkScalar(value);
}
