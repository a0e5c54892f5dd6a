import { callbackFault } from "../../errors/fault.js";
import { type Bag, isObject } from "../../json/value.js";
import { declaresProperty } from "../../schema/class-source.js";
import type { Ctor, StructDef } from "../../schema/def.js";
import { findProperty, isGetterOnly } from "../../schema/struct.js";
import { type BuildSteps, type LoadState, type Pending, type Reuse, whenComplete } from "../graph/pending.js";
import { heldBy, type Saved } from "./alike.js";
import { constructWatched } from "./argument-watch.js";
import { createNoting, noticeDropped } from "./create.js";
import { assign, makeInstance, queueHooks } from "./instance.js";
import { lockLike, originals, unlockedCopy } from "./locked.js";
import { warn } from "./object-steps.js";
import type { Field } from "./plan.js";
import { PutBack } from "./put-back.js";
import { reuseStruct } from "./reuse-struct.js";

export function constructorFault(def: StructDef, cause: unknown): unknown {
  return callbackFault(`the constructor of ${def.label}`, cause);
}

/** How an instance with a schema comes back. */
export class InstanceSteps implements BuildSteps {
  readonly runsUserCode = true;
  readonly late: readonly boolean[];
  /** For each argument, the index of its field; -1 stands for the tag. */
  readonly args: readonly number[];
  /** A getter or setter stands between the class and some field. */
  readonly hasAccessors: boolean;
  /** Some argument may be an object. `watchedIn` is the load that last looked at what the constructor does to it. */
  readonly watchesArguments: boolean;
  watchedIn: object | undefined = undefined;
  /** The fields that may not hold their saved value when all is assigned, and then get it put back. */
  readonly #checked: readonly number[];
  /** Fields with a getter alone. What it gives may depend on the other fields, so they are filled last. */
  readonly #getters: readonly number[];
  readonly #declaresTag: boolean;
  readonly #putBack: PutBack;
  #hasCopies = false;

  /** `sharesClass` tells whether other tags load as the same class, so that only the instance can hold the tag. */
  constructor(
    private readonly def: StructDef,
    private readonly fields: readonly Field[],
    private readonly putsBack: boolean | undefined,
    readonly sharesClass: () => boolean,
  ) {
    const { prototype } = def.ctor as Ctor;
    const indexes = [...fields.keys()];
    const late = fields.map((field) => !field.isArg);
    this.late = late;
    this.args = def.args.map((arg) => fields.findIndex((field) => field.name === arg));
    this.hasAccessors = fields.some(({ name }) => name in prototype && findProperty(prototype, name)?.get);
    this.#checked =
      putsBack === false ? [] : indexes.filter((at) => (late[at] ? this.hasAccessors : !def.create));
    this.#getters = indexes.filter(
      (at) => this.hasAccessors && late[at] && isGetterOnly(prototype, fields[at].name),
    );
    this.watchesArguments =
      putsBack !== false &&
      fields.some(
        ({ isArg, plan }) => isArg && (plan.kind === "nullable" ? plan.inner : plan).kind !== "leaf",
      );
    this.#declaresTag = !def.construct && def.tagKey !== undefined && declaresProperty(prototype, def.tagKey);
    this.#putBack = new PutBack(def, fields, putsBack);
  }

  keyOf(index: number): string | undefined {
    return this.fields[index]?.key;
  }

  reuse(live: Bag, parts: readonly unknown[]): Reuse | false | undefined {
    return reuseStruct(this.def, this.fields, live, parts, this.putsBack);
  }

  make(parts: unknown[], load: LoadState, inCycle?: Pending): Bag {
    const { def } = this;
    if (!def.construct || def.methods) return makeInstance(def, parts[0], load);
    if (def.create) return this.#create(parts, load, inCycle);
    const watches = this.watchesArguments && this.watchedIn !== load.stamp && !inCycle;
    const made = watches ? this.#constructWatched(parts, load) : this.#construct(parts);
    const instance = this.#unlock(made, parts, load);
    // The rest of the cycle sees the instance before it is finished.
    if (inCycle && this.#isChanged(instance, parts)) this.#putBackEarly(instance, parts, load);
    return instance;
  }

  put(instance: unknown, index: number, part: unknown, load: LoadState, inCycle?: Pending): void {
    if (this.hasAccessors && this.#getters.includes(index)) return;
    this.#assign(instance as Bag, this.fields[index], part, load, inCycle);
  }

  finish(value: unknown, parts: unknown[], load: LoadState, inCycle?: Pending): void {
    const instance = value as Bag;
    const { def } = this;
    if (this.hasAccessors || this.#isChanged(instance, parts)) this.#settle(instance, parts, load, inCycle);
    if (this.#lacksTag(instance)) {
      const name = def.tagKey as string;
      this.#assign(instance, { name, key: name } as Field, def.tag, load);
    }
    const original = this.#hasCopies && originals.get(instance);
    if (original) whenComplete(load, inCycle, lockLike.bind(undefined, instance, original));
    queueHooks(def, instance, load);
    if (def.warnings.length > 0) warn(def, instance, load);
  }

  /** Finishes an instance that the compiled engine has constructed, and has assigned the fields before `from`. */
  takeOver(constructed: Bag, parts: unknown[], load: LoadState, from: number): Bag {
    const instance = this.#unlock(constructed, parts, load);
    for (let index = from; index < parts.length; index++) {
      if (this.late[index]) this.put(instance, index, parts[index], load);
    }
    this.finish(instance, parts, load);
    return instance;
  }

  #saved(indexes: readonly number[], parts: unknown[]): Saved[] {
    return indexes.filter((index) => index >= 0).map((index) => [this.fields[index], parts[index]]);
  }

  #argument(parts: unknown[], at: number): unknown {
    const index = this.args[at];
    return index < 0 ? this.def.tag : parts[index];
  }

  #construct(parts: unknown[]): Bag {
    const { args, def } = this;
    const ctor = def.ctor as Ctor;
    try {
      // A list of arguments for each instance would slow a first load.
      if (args.length === 0) return new ctor();
      if (args.length === 1) return new ctor(this.#argument(parts, 0));
      if (args.length === 2) return new ctor(this.#argument(parts, 0), this.#argument(parts, 1));
      const values = new Array<unknown>(args.length);
      for (let at = 0; at < values.length; at++) values[at] = this.#argument(parts, at);
      return new ctor(...values);
    } catch (cause) {
      throw constructorFault(def, cause);
    }
  }

  /** One instance of the class in a load shows what its constructor does to an argument. */
  #constructWatched(parts: unknown[], load: LoadState): Bag {
    const objects = this.#saved(this.args, parts).filter(([, value]) => isObject(value));
    if (objects.length > 0) this.watchedIn = load.stamp;
    return constructWatched(this.def, objects, load, () => this.#construct(parts));
  }

  /** What `create` reads is its own business. What it does not read is assigned afterwards. */
  #create(parts: unknown[], load: LoadState, inCycle: Pending | undefined): Bag {
    const { def } = this;
    const given: Bag = {};
    for (const [at, name] of def.args.entries())
      if (this.#argument(parts, at) !== undefined) given[name] = this.#argument(parts, at);
    if (this.putsBack === false) return this.#unlock(makeInstance(def, given, load), parts, load);
    const [made, read] = createNoting(def, given, load);
    const saved = this.#saved(this.args, parts);
    const instance = this.#unlock(made, parts, load, read);
    const unread = saved.filter(([{ name }]) => !read.has(name));
    this.#putBack.run(instance, unread, load);
    if (def.args.every((name) => read.has(name) || given[name] === undefined))
      whenComplete(load, inCycle, () => noticeDropped(def, instance, saved, load));
    return instance;
  }

  /** What `create` gives frozen may be the one instance that the whole game uses, so that is never copied. */
  #unlock(instance: Bag, parts: unknown[], load: LoadState, read?: ReadonlySet<string>): Bag {
    if (Object.isExtensible(instance) || (this.def.create && Object.isFrozen(instance))) return instance;
    this.#hasCopies = true;
    const wanted = this.#saved([...this.fields.keys()], parts).filter(
      ([{ isArg, name }]) => !isArg || (this.putsBack !== false && !read?.has(name)),
    );
    return unlockedCopy(this.def, instance, wanted, this.#lacksTag(instance), load);
  }

  #assign(instance: Bag, field: Field, value: unknown, load: LoadState, inCycle?: Pending): void {
    // A missing optional field clears what an initialiser set, and otherwise stays missing.
    if (value === undefined && heldBy(instance, field) === undefined) return;
    if (this.def.create && this.#putBack.leavesFrozen(instance, [field, value], load)) return;
    assign(this.def, instance, field, value, load, inCycle);
  }

  #isChanged(instance: Bag, parts: unknown[]): boolean {
    const checked = this.#checked;
    for (let at = 0; at < checked.length; at++) {
      if (heldBy(instance, this.fields[checked[at]]) !== parts[checked[at]]) return true;
    }
    return false;
  }

  /** Objects may still be incomplete, and a setter is to run once, so both wait for `finish`. */
  #putBackEarly(instance: Bag, parts: unknown[], load: LoadState): void {
    const isReady = ([{ name }, value]: Saved): boolean =>
      !isObject(value) && !findProperty(instance, name)?.get;
    this.#putBack.run(instance, this.#saved(this.args, parts).filter(isReady), load);
  }

  #settle(instance: Bag, parts: unknown[], load: LoadState, inCycle: Pending | undefined): void {
    for (const index of this.#getters)
      this.#assign(instance, this.fields[index], parts[index], load, inCycle);
    whenComplete(load, inCycle, () => {
      if (this.#isChanged(instance, parts))
        this.#putBack.run(instance, this.#saved(this.#checked, parts), load, inCycle !== undefined);
    });
  }

  #lacksTag(instance: Bag): boolean {
    const { tag, tagKey } = this.def;
    if (tagKey === undefined || instance[tagKey] === tag) return false;
    return this.#declaresTag || tagKey in instance || this.sharesClass();
  }
}
