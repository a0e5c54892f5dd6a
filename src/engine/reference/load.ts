import { describe } from "../../errors/describe.js";
import { type PathKey, quote } from "../../errors/error.js";
import { Fault, fail, wrongType } from "../../errors/fault.js";
import { checkScalar, copyJson } from "../../json/copy.js";
import { eachContainer, isObject, isPlain, type Json, type JsonObject } from "../../json/value.js";
import { link } from "../graph/link.js";
import { assemble, Pending, type Recipe, type Site, settled } from "../graph/pending.js";
import type { Rules } from "../leaves/leaf.js";
import { expectedBy, mayReferTo } from "../plan/compatible.js";
import type { Plan, SharedPlan } from "../plan/plan.js";
import { idOf, type Kept, type Link, refOf, UnreadObjects } from "./kept.js";

/** An object that has an `$id`. */
export interface Slot {
  readonly plan: SharedPlan;
  readonly offRecord: boolean;
  done: boolean;
  value: unknown;
}

/** A reference that has to wait, with its target once that is known. */
interface Ref {
  readonly pending: Pending;
  readonly id: string;
  readonly plan: Plan;
  slot: Slot | undefined;
}

/** Reads an object that only a reference leads to. `path` is its place in the table, if it is there. */
export type ReadTarget = (plan: Plan, json: JsonObject, path: PathKey[]) => void;

const FORWARD: Recipe = { make: ([value]) => value };

/** The identities of one load, and the work that waits for them. Both engines build through it. */
export class Load implements Site {
  readonly checks: Site["checks"] = [];
  readonly hooks: Site["hooks"] = [];
  /** Rises with each pending value. Unchanged over a value's parts means that none of them is pending. */
  waiting = 0;
  /**
   * Set inside migrated objects and those that only a reference leads to. There an object can be met
   * a second time, through a copy of it or as part of a larger one.
   */
  offRecord = false;

  readonly #pending: Pending[] = [];
  readonly #refs: Ref[] = [];
  // Created on first use, as a small message needs none of them.
  #slots: Map<string, Slot> | undefined;
  #table: Map<string, [index: number, json: JsonObject]> | undefined;
  /** The id of the table entry that is being read. */
  #entryId: string | undefined;
  #unread: UnreadObjects | undefined;
  #kept: [store: WeakMap<object, Kept>, owner: unknown, json: Json][] | undefined;

  constructor(readonly rules: Rules) {}

  /** Builds a value now or, if `waiting` has risen since its parts were begun, once they exist. */
  build(recipe: Recipe, parts: unknown[], waitingBefore: number): unknown {
    return this.waiting === waitingBefore ? assemble(recipe, parts, this) : this.#defer(recipe, parts);
  }

  refer(id: string, plan: Plan): unknown {
    const slot = this.#slots?.get(id);
    if (slot?.done && !(slot.value instanceof Pending) && mayReferTo(plan, slot.plan, slot.value))
      return slot.value;
    const pending = this.#defer(FORWARD, [undefined]);
    this.#refs.push({ pending, id, plan, slot });
    return pending;
  }

  /** Claims an id before its object is read. Gives nothing when that object has been read already. */
  open(id: string, plan: SharedPlan): Slot | undefined {
    this.#slots ??= new Map();
    const earlier = this.#slots.get(id);
    if (earlier?.offRecord && this.offRecord && this.#unreadWithId(id).length < 2) return undefined;
    if (earlier || (id !== this.#entryId && this.#table?.has(id))) duplicate(id);
    const slot = { plan, offRecord: this.offRecord, done: false, value: undefined };
    this.#slots.set(id, slot);
    return slot;
  }

  close(slot: Slot, value: unknown): unknown {
    if (value instanceof Pending) value.mayStartEmpty ||= slot.plan.mayStartEmpty;
    slot.done = true;
    slot.value = value;
    return value;
  }

  /** Notes JSON that is not read as it stands, since references may still lead into it. */
  passOver(json: unknown): void {
    if (this.offRecord) return;
    this.#unread ??= new UnreadObjects();
    this.#unread.add(json);
  }

  /** For reading one part of a document: every object may be met again, and references may lead anywhere. */
  within(whole: UnreadObjects): void {
    this.#unread = whole;
    this.offRecord = true;
  }

  keep(store: WeakMap<object, Kept>, owner: unknown, json: Json): void {
    this.#kept ??= [];
    this.#kept.push([store, owner, json]);
  }

  addTableEntry(json: unknown, index: number): void {
    const id = isPlain(json) ? idOf(json) : undefined;
    if (id === undefined) wrongType("an object with an $id", json);
    this.#table ??= new Map();
    if (this.#table.has(id)) duplicate(id);
    this.#table.set(id, [index, json as JsonObject]);
    this.passOver(json);
  }

  /** Resolves every reference and builds all that waited for one. */
  link(readTarget: ReadTarget): void {
    if (this.waiting > 0) {
      this.offRecord = true;
      this.#readTargets(readTarget);
      for (const ref of this.#refs) this.#resolve(ref);
      link(this.#pending, this);
    }
    for (const [subject, check] of this.checks) at(subject, check);
    if (this.#kept) this.#linkKept(this.#kept);
  }

  #defer(recipe: Recipe, parts: unknown[]): Pending {
    const pending = new Pending(recipe, parts);
    this.waiting = this.#pending.push(pending);
    return pending;
  }

  #unreadWithId(id: string): readonly JsonObject[] {
    return this.#unread?.withId(id) ?? [];
  }

  /** The table comes first: an entry may hold the target of another reference, and then its own schema reads that. */
  #readTargets(readTarget: ReadTarget): void {
    const refs = this.#refs;
    for (let tabled = 0, searched = 0; searched < refs.length; ) {
      const inTable = tabled < refs.length;
      const ref = refs[inTable ? tabled++ : searched++];
      const { id, plan } = ref;
      ref.slot ??= this.#slots?.get(id);
      if (ref.slot) continue;
      const entry = this.#table?.get(id);
      this.#entryId = entry && id;
      if (entry) readTarget(plan, entry[1], ["$objects", entry[0]]);
      else if (!inTable) {
        const found = this.#unreadWithId(id);
        at(ref.pending, () => {
          if (found.length > 1) duplicate(id);
          if (found.length === 1) readTarget(plan, found[0], []);
        });
      }
    }
  }

  #resolve({ pending, id, plan, slot = this.#slots?.get(id) }: Ref): void {
    if (!slot) {
      throw pending.locate(
        new Fault("dangling_ref", `no object has the $id ${quote(id)}; restore it or remove the $ref`),
      );
    }
    pending.parts[0] = slot.value;
    if (slot.plan !== plan) pending.recipe = checkedRef(id, plan, slot.plan);
  }

  #linkKept(kept: [WeakMap<object, Kept>, unknown, Json][]): void {
    const links = new Map<string, Link>();
    const unscanned = kept.map(([, , json]) => json);
    for (const json of unscanned) {
      eachContainer(json, (object) => {
        const id = refOf(object) ?? idOf(object);
        if (id === undefined || links.has(id)) return;
        const slot = this.#slots?.get(id);
        const found = this.#unreadWithId(id);
        if (slot)
          links.set(id, { plan: slot.plan, value: settled(slot.value), definedInKept: slot.offRecord });
        // With no such object, or several, these keys are plain data of a schema that is not known here.
        // So is an `$id` that nothing refers to and that no writer of ours would give.
        else if (found.length === 1 && (object.$id !== id || /^\d+$/.test(id))) {
          const target = object.$id === id ? (object as Json) : copyJson(found[0], checkScalar);
          links.set(id, { id, json: target });
          if (target !== object) unscanned.push(target);
        }
      });
    }
    for (const [store, owner, json] of kept) {
      const value = settled(owner);
      if (isObject(value)) store.set(value, { json, links });
    }
  }
}

/** The load of a trial: any reference fits, nothing is remembered, and what would wait is dropped. */
export class TrialLoad extends Load {
  override build(recipe: Recipe, parts: unknown[], waitingBefore: number): unknown {
    return this.waiting === waitingBefore ? assemble(recipe, parts, this) : undefined;
  }

  override refer(): void {
    this.waiting++;
  }

  override open(_: string, plan: SharedPlan): Slot {
    return { plan, offRecord: false, done: false, value: undefined };
  }
}

function checkedRef(id: string, plan: Plan, origin: SharedPlan): Recipe {
  return {
    make([value]) {
      if (mayReferTo(plan, origin, value)) return value;
      return fail(
        "wrong_ref",
        `$ref ${quote(id)} leads to ${describe(value)}, which does not fit here; expected ${expectedBy(plan)}`,
      );
    },
  };
}

function duplicate(id: string): never {
  return fail("duplicate_id", `two objects have the $id ${quote(id)}; give one another id`);
}

function at(subject: Pending, run: () => void): void {
  try {
    run();
  } catch (thrown) {
    throw subject.locate(thrown);
  }
}
