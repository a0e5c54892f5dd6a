import { describe } from "../../errors/describe.js";
import { type PathKey, quote } from "../../errors/error.js";
import { Fault, fail, wrongType } from "../../errors/fault.js";
import { Losses } from "../../errors/losses.js";
import { copyKept } from "../../json/copy.js";
import { type Bag, eachContainer, isObject, isPlain } from "../../json/value.js";
import { ID, idOf, OBJECTS, refOf } from "../../schema/wire.js";
import { link } from "../graph/link.js";
import { assemble, type BuildSteps, type Into, type LoadState, Pending, settled } from "../graph/pending.js";
import type { Settings } from "../leaves/leaf.js";
import type { Plan, SharedPlan } from "../plan/plan.js";
import { schemaPlanning } from "../plan/planner.js";
import { type Kept, type Link, UnreadObjects } from "./kept.js";

/**
 * A `"check"` asks whether a document would load, and runs no constructor, converter or hook. A `"trial"`
 * asks the same of one option of a union, and so claims no id either.
 */
export type Purpose = "load" | "check" | "trial";

/** What is known of one id. */
export interface Target {
  readonly id: string;
  /** Set when the object with this id is met. */
  plan: SharedPlan | undefined;
  mayMeetAgain: boolean;
  done: boolean;
  value: unknown;
  /** Its JSON, if it is in the table, and its index there. */
  entry: Bag | undefined;
  index: number;
  /** The latest reference that had to wait for it, and that reference's plan. */
  lastRef: Pending | undefined;
  lastRefPlan: Plan | undefined;
}

/** References under one plan to a target that was not finished. */
interface Ref {
  readonly pending: Pending;
  readonly target: Target;
  readonly plan: Plan;
}

/** Reads an object that only a reference leads to. `path` is its place in the table, if it is there. */
export type ReadTarget = (plan: Plan, json: Bag, path: PathKey[]) => void;

const FORWARD: BuildSteps = { passesOn: true, make: ([value]) => value };
const NO_PARTS: unknown[] = [];

/** The identities of one load, and the work that waits for them. Both engines build through it. */
export class Load implements LoadState {
  readonly stamp: object = {};
  readonly hooks: LoadState["hooks"] = [];
  readonly afterHooks: LoadState["afterHooks"] = [];
  readonly afterCycle: LoadState["afterCycle"] = [];
  readonly losses: Losses;
  /** If set, nothing is built until the whole document is read. */
  into: Into | undefined = undefined;
  /** Until this is set, no value is a `Pending`. */
  hasPending = false;
  /**
   * Set inside migrated objects and those that only a reference leads to. There an object can be met
   * a second time, through a copy of it or as part of a larger one.
   */
  mayMeetAgain = false;
  /** Set when the document is linked. */
  pathOf: ((instance: unknown) => PathKey[] | undefined) | undefined = undefined;

  readonly #pending: Pending[] = [];
  readonly #refs: Ref[] = [];
  // These three are made when first needed, which speeds up a small message by a sixth.
  /** Ids are numbers as a rule, which an object finds quicker than a `Map`. */
  #targets: Record<string, Target | undefined> | undefined;
  #irreplaceable: Set<unknown> | undefined;
  #filled: Map<unknown, object> | undefined;
  /** The table entry that is being read. */
  #entry: Target | undefined;
  #unread: UnreadObjects | undefined;
  #kept: [store: WeakMap<object, Kept>, holder: unknown, kept: Kept][] | undefined;

  constructor(
    readonly settings: Settings,
    readonly purpose: Purpose,
  ) {
    this.losses = new Losses(settings.onLoss);
  }

  get irreplaceable(): Set<unknown> {
    this.#irreplaceable ??= new Set();
    return this.#irreplaceable;
  }

  get filled(): Map<unknown, object> {
    this.#filled ??= new Map();
    return this.#filled;
  }

  get hasFilled(): boolean {
    return Boolean(this.#filled?.size);
  }

  /** Builds a value now or, if a part is pending, once that exists. */
  build(steps: BuildSteps, parts: unknown[]): unknown {
    let waits = this.into !== undefined || (this.purpose !== "load" && steps.runsUserCode === true);
    for (let index = 0; this.hasPending && !waits && index < parts.length; index++)
      waits = parts[index] instanceof Pending;
    return waits ? this.#defer(steps, parts) : assemble(steps, parts, this);
  }

  isPending(value: unknown): boolean {
    return this.hasPending && value instanceof Pending;
  }

  /** In a check or a trial, stands for a value that only the user's code could give. */
  unknownValue(): Pending {
    return this.#defer(FORWARD, NO_PARTS);
  }

  refer(id: string, plan: Plan): unknown {
    if (this.purpose === "trial") return this.unknownValue();
    const target = this.#target(id);
    const { value, lastRef } = target;
    if (target.done && !(value instanceof Pending) && mayReferTo(plan, target.plan as SharedPlan, value))
      return value;
    // Once a reference has its place, and so a path for its faults, it serves for all that are like it.
    if (target.lastRefPlan === plan && lastRef?.parent) return lastRef;
    const pending = this.#defer(FORWARD, NO_PARTS);
    target.lastRef = pending;
    target.lastRefPlan = plan;
    this.#refs.push({ pending, target, plan });
    return pending;
  }

  /** Whether reading has come to the object with this id. */
  hasMet(id: string): boolean {
    return this.#targets?.[id]?.plan !== undefined;
  }

  /** Claims an id before its object is read. Gives nothing when that object has been read already. */
  open(id: string, plan: SharedPlan): Target | undefined {
    if (this.purpose === "trial" && this.#targets) this.#targets[id] = undefined;
    const target = this.#target(id);
    if (target.plan && target.mayMeetAgain && this.mayMeetAgain && this.#unreadWithId(id).length < 2)
      return undefined;
    if (target.plan || (target.entry && target !== this.#entry)) duplicate(id);
    target.plan = plan;
    target.mayMeetAgain = this.mayMeetAgain;
    return target;
  }

  close(target: Target, value: unknown): unknown {
    if (value instanceof Pending) {
      value.hasId = true;
      value.mayStartEmpty ||= (target.plan as SharedPlan).mayStartEmpty;
    } else this.irreplaceable.add(value);
    target.done = true;
    target.value = value;
    return value;
  }

  lose(
    about: object,
    topic: string,
    reason: string,
    instance: unknown,
    key?: PathKey,
    isNotice = false,
  ): void {
    const path = (): PathKey[] => (this.pathOf?.(instance) ?? []).concat(key ?? []);
    this.losses.add({ about, topic, reason, isNotice, path });
  }

  notice(about: object, topic: string, reason: string, instance: unknown, key?: PathKey): void {
    this.lose(about, `notice ${topic}`, reason, instance, key, true);
  }

  /** Notes JSON that is not read as it stands, since references may still lead into it. */
  noteUnread(json: unknown): void {
    if (this.mayMeetAgain) return;
    this.#unread ??= new UnreadObjects();
    this.#unread.add(json);
  }

  /** For reading one part of a document: every object may be met again, and references may lead anywhere. */
  within(whole: UnreadObjects): void {
    this.#unread = whole;
    this.mayMeetAgain = true;
  }

  keep(store: WeakMap<object, Kept>, holder: unknown, kept: Kept): void {
    this.#kept ??= [];
    this.#kept.push([store, holder, kept]);
    if (holder instanceof Pending) holder.hasId = true;
    else this.irreplaceable.add(holder);
  }

  addTableEntry(json: unknown, index: number): void {
    const id = isPlain(json) ? idOf(json) : undefined;
    const target = id === undefined ? wrongType(`an object with an ${ID}`, json) : this.#target(id);
    if (target.entry) duplicate(target.id);
    target.entry = json as Bag;
    target.index = index;
  }

  resolveRefs(readTarget: ReadTarget): void {
    if (!this.hasPending) return;
    this.mayMeetAgain = true;
    this.#readTargets(readTarget);
    for (const ref of this.#refs) resolve(ref);
  }

  /** Builds all that waited. */
  link(): void {
    if (this.hasPending) link(this.#pending, this);
    if (this.#kept) this.#linkKept(this.#kept);
  }

  #target(id: string): Target {
    this.#targets ??= Object.create(null) as Record<string, Target>;
    let target = this.#targets[id];
    if (!target) {
      target = {
        id,
        plan: undefined,
        mayMeetAgain: false,
        done: false,
        value: undefined,
        entry: undefined,
        index: 0,
        lastRef: undefined,
        lastRefPlan: undefined,
      };
      this.#targets[id] = target;
    }
    return target;
  }

  #defer(steps: BuildSteps, parts: unknown[]): Pending {
    const pending = new Pending(steps, parts);
    this.#pending.push(pending);
    this.hasPending = true;
    return pending;
  }

  #unreadWithId(id: string): readonly Bag[] {
    return this.#unread?.withId(id) ?? [];
  }

  /** The table comes first: an entry may hold the target of another reference, and then its own schema reads that. */
  #readTargets(readTarget: ReadTarget): void {
    const refs = this.#refs;
    for (let tabled = 0, searched = 0; searched < refs.length; ) {
      const inTable = tabled < refs.length;
      const { target, plan, pending } = refs[inTable ? tabled++ : searched++];
      if (target.plan) continue;
      this.#entry = target;
      if (target.entry) readTarget(plan, target.entry, [OBJECTS, target.index]);
      else if (!inTable) {
        const found = this.#unreadWithId(target.id);
        try {
          if (found.length > 1) duplicate(target.id);
          if (found.length === 1) readTarget(plan, found[0], []);
        } catch (thrown) {
          throw pending.locate(thrown);
        }
      }
    }
  }

  #linkKept(all: [WeakMap<object, Kept>, unknown, Kept][]): void {
    const links = new Map<string, Link>();
    const unscanned = all.map(([, , kept]) => kept.json);
    const current = (value: unknown): unknown => this.filled.get(settled(value)) ?? settled(value);
    for (const json of unscanned) {
      eachContainer(json, (object) => {
        const id = refOf(object) ?? idOf(object);
        if (id === undefined || links.has(id)) return;
        const { plan, value, mayMeetAgain = false } = this.#targets?.[id] ?? {};
        const found = this.#unreadWithId(id);
        const isHere = idOf(object) === id;
        if (plan) links.set(id, { plan, value: current(value), definedInKept: mayMeetAgain });
        // With no such object, or several, these keys are plain data of a schema that is not known here.
        // So is an `$id` that nothing refers to and that no writer of ours would give.
        else if (found.length === 1 && (!isHere || /^\d+$/.test(id))) {
          const target = isHere ? object : copyKept(found[0]);
          links.set(id, { id, json: target, links });
          if (!isHere) unscanned.push(target);
        }
      });
    }
    for (const [store, holder, kept] of all) {
      const value = current(holder);
      if (isObject(value)) store.set(value, { ...kept, links });
    }
  }
}

function mayReferTo(plan: Plan, origin: SharedPlan, value: unknown): boolean {
  return plan === origin || schemaPlanning.code.mayReferTo(plan, origin, value);
}

function resolve({ pending, target: { id, plan: origin, value, done }, plan }: Ref): void {
  if (!origin || !done) {
    const reason = `no object has the ${ID} ${quote(id)}; restore it or remove the $ref`;
    throw pending.locate(new Fault("dangling_ref", reason));
  }
  // A converter can make one id stand for a mere reference, which the linker then has to follow itself.
  if (origin === plan && value instanceof Pending && value.steps !== FORWARD) {
    pending.target = value;
    return;
  }
  pending.parts = [value];
  if (origin !== plan) pending.steps = checkedReference(id, plan, origin);
}

function checkedReference(id: string, plan: Plan, origin: SharedPlan): BuildSteps {
  return {
    passesOn: true,
    make([made]) {
      if (mayReferTo(plan, origin, made)) return made;
      const reason = `$ref ${quote(id)} leads to ${describe(made)}, which does not fit here`;
      return fail("wrong_ref", `${reason}; expected ${schemaPlanning.code.expectedBy(plan)}`);
    },
  };
}

function duplicate(id: string): never {
  return fail("duplicate_id", `two objects have the ${ID} ${quote(id)}; give one another id`);
}
