import { quote } from "../../errors/error.js";
import { callbackFault } from "../../errors/fault.js";
import { type Bag, isObject } from "../../json/value.js";
import { declaresProperty } from "../../schema/class-source.js";
import type { Ctor, StructDef } from "../../schema/def.js";
import { findProperty, isGetterOnly } from "../../schema/struct.js";
import { type BuildSteps, type LoadState, type Pending, whenComplete } from "../graph/pending.js";
import { sizeOf } from "./alike.js";
import { isSameState, stateOf } from "./argument-watch.js";
import { makeByHand, runCreate, type Use } from "./create.js";
import type { Field } from "./plan.js";
import { heldBy, holds, putBack, reportChanged, type Saved } from "./put-back.js";
import {
  canCopy,
  fillOrFail,
  isReadOnly,
  lockLike,
  orNoConstructor,
  type Property,
  writableCopy,
} from "./read-only.js";

export function constructorFault(def: StructDef, cause: unknown): unknown {
  return callbackFault(`the constructor of ${def.label}`, cause);
}

function warn(def: StructDef, value: unknown, load: LoadState): void {
  for (const { topic, reason } of def.warnings) load.lose(def.ctor ?? def, topic, reason, value);
}

export function objectSteps(def: StructDef, fields: readonly Field[]): BuildSteps {
  const { tag, tagKey } = def;
  return {
    keyOf: (index) => fields[index].key,
    make(parts, load, inCycle) {
      const object: Bag = {};
      if (tagKey !== undefined) object[tagKey] = tag;
      // Inside a cycle the parts arrive in any order, but the keys keep the declared one.
      if (inCycle?.missing)
        for (const [index, { name }] of fields.entries())
          if (parts[index] !== undefined) object[name] = undefined;
      if (def.warnings.length > 0) warn(def, object, load);
      return object;
    },
    put(object, index, part) {
      if (part !== undefined) (object as Bag)[fields[index].name] = part;
    },
  };
}

/** The one statement of how an instance comes back. */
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
  /** The fields that may not hold their saved value when all is assigned. */
  readonly #watched: readonly number[];
  /** Fields with a getter alone. What it gives may depend on the other fields, so they are filled last. */
  readonly #getters: readonly number[];
  readonly #declaresTag: boolean;
  /** The locked originals of instances that had to be copied. */
  #originals: WeakMap<object, object> | undefined;

  /** `sharesClass` tells whether other tags load as the same class, so that only the instance can hold the tag. */
  constructor(
    private readonly def: StructDef,
    private readonly fields: readonly Field[],
    readonly sharesClass: () => boolean,
  ) {
    const { prototype } = def.ctor as Ctor;
    this.late = fields.map((field) => !field.isArg);
    this.args = def.args.map((arg) => fields.findIndex((field) => field.name === arg));
    this.hasAccessors = fields.some(({ name }) => name in prototype && findProperty(prototype, name)?.get);
    this.#watched = [...fields.keys()].filter((index) =>
      this.late[index] ? this.hasAccessors : !def.create,
    );
    this.#getters = this.hasAccessors
      ? this.#watched.filter((index) => this.late[index] && isGetterOnly(prototype, fields[index].name))
      : [];
    this.watchesArguments = fields.some(
      ({ isArg, plan }) => isArg && (plan.kind === "nullable" ? plan.inner : plan).kind !== "leaf",
    );
    this.#declaresTag = !def.construct && def.tagKey !== undefined && declaresProperty(prototype, def.tagKey);
  }

  keyOf(index: number): string | undefined {
    return this.fields[index]?.key;
  }

  make(parts: unknown[], load: LoadState, inCycle?: Pending): Bag {
    const { def } = this;
    if (!def.construct) return Object.create((def.ctor as Ctor).prototype);
    if (def.methods) return makeByHand(def, def.methods[1], parts[0]);
    if (def.create) return this.#create(parts, load, inCycle);
    const watches = this.watchesArguments && this.watchedIn !== load.stamp && !inCycle;
    const instance = this.#unlock(
      watches ? this.#constructWatched(parts, load) : this.#construct(parts),
      parts,
      load,
    );
    // The rest of the cycle sees the instance before it is finished.
    if (inCycle && this.args.length > 0 && this.#isChanged(instance, parts))
      this.#putBack(instance, parts, load, true);
    return instance;
  }

  put(instance: unknown, index: number, part: unknown, load: LoadState, inCycle?: Pending): void {
    if (this.hasAccessors && this.#getters.includes(index)) return;
    this.#assign(instance as Bag, this.fields[index], part, load, inCycle);
  }

  finish(value: unknown, parts: unknown[], load: LoadState, inCycle?: Pending): void {
    const instance = value as Bag;
    const { def } = this;
    const { tag, tagKey, afterLoad } = def;
    if (this.#isChanged(instance, parts)) this.#fillAndPutBack(instance, parts, load, inCycle);
    if (this.#lacksTag(instance))
      this.#assign(instance, { name: tagKey as string, key: tagKey as string }, tag, load);
    const original = this.#originals?.get(instance);
    if (original) whenComplete(load, inCycle, lockLike.bind(undefined, instance, original));
    for (let at = 0; at < afterLoad.length; at++) load.hooks.push([instance, afterLoad[at]]);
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

  /** The instance or, if its constructor locked it against a saved value, a copy that is locked afterwards. */
  #unlock(instance: Bag, parts: unknown[], load: LoadState, readByCreate?: Map<unknown, Use>): Bag {
    return Object.isExtensible(instance) ? instance : this.#copyIfStuck(instance, parts, load, readByCreate);
  }

  #copyIfStuck(instance: Bag, parts: unknown[], load: LoadState, readByCreate?: Map<unknown, Use>): Bag {
    // Filling is the last resort: what the constructor put there may be a default that other instances share.
    const isStuck = (field: Field, index: number): boolean => {
      const { name, isArg } = field;
      if (isArg && (readByCreate?.has(name) || holds(instance, [field, parts[index]], load))) return false;
      return isReadOnly(instance, name) && !isGetterOnly(instance, name) && instance[name] !== parts[index];
    };
    if (!(this.fields.some(isStuck) || this.#lacksTag(instance)) || !canCopy(instance, this.def))
      return instance;
    const copy = writableCopy(instance);
    for (const { name, key } of this.fields.filter((field, index) => field.isArg && isStuck(field, index))) {
      const { ctor, label } = this.def;
      const reason = `${label} locks another ${quote(name)} in than was saved, so it loads as a copy that its constructor has not seen`;
      load.lose(
        ctor as Ctor,
        `load ${name}`,
        `${reason}; pass it to the constructor, and store it as it is`,
        copy,
        key,
      );
    }
    this.#originals ??= new WeakMap();
    this.#originals.set(copy, instance);
    return copy;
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

  /** A constructor such as `team.size++` does that on every load. One instance of the class in a load shows it. */
  #constructWatched(parts: unknown[], load: LoadState): Bag {
    const { fields, def } = this;
    const indexes = this.args.filter((index) => isObject(parts[index]));
    if (indexes.length > 0) this.watchedIn = load.stamp;
    const before = indexes.map((index) => stateOf(fields[index], parts[index]));
    const instance = this.#construct(parts);
    indexes.forEach((index, at) => {
      const { name, key } = fields[index];
      if (isSameState(before[at], stateOf(fields[index], parts[index]))) return;
      const reason = `the constructor of ${def.label} changes the ${quote(name)} that it is given, and so does it again on every load`;
      load.lose(
        def.ctor as Ctor,
        `load ${name}`,
        `${reason}; use create${orNoConstructor(def)}`,
        instance,
        key,
      );
    });
    return instance;
  }

  /** What `create` reads is its own business. What it does not read is assigned afterwards. */
  #create(parts: unknown[], load: LoadState, inCycle: Pending | undefined): Bag {
    const { def, fields } = this;
    const given: Bag = {};
    def.args.forEach((name, at) => {
      if (this.#argument(parts, at) !== undefined) given[name] = this.#argument(parts, at);
    });
    const uses = new Map<unknown, Use>();
    const instance = this.#unlock(runCreate(def, given, load.settings.context, uses), parts, load, uses);
    const savedWith = (use: Use | undefined): Saved[] =>
      this.args
        .filter((index) => index >= 0 && uses.get(fields[index].name) === use)
        .map((index) => [fields[index], parts[index]]);
    const copied = savedWith("copied");
    putBack(def, instance, savedWith(undefined), load);
    // A copy of all fields does not show whether one was changed on purpose or dropped.
    whenComplete(load, inCycle, () => {
      for (const each of copied.filter((saved) => !holds(instance, saved, load))) {
        reportChanged(
          def,
          instance,
          each,
          "as create only copies it; read it by name there, or leave it out of args",
          load,
        );
      }
    });
    return instance;
  }

  #assign(instance: Bag, property: Property, value: unknown, load: LoadState, inCycle?: Pending): void {
    const { name } = property;
    try {
      // A missing optional field clears what an initialiser set, and otherwise stays missing.
      if (value !== undefined || instance[name] !== undefined) instance[name] = value;
    } catch (cause) {
      const { def } = this;
      const fix = `put it in args${orNoConstructor(def)}`;
      const refusal = { code: "callback_failed", owner: def.label, fix } as const;
      fillOrFail(instance, property, value, cause, refusal, load, inCycle);
    }
  }

  #fillAndPutBack(instance: Bag, parts: unknown[], load: LoadState, inCycle: Pending | undefined): void {
    for (const index of this.#getters)
      this.#assign(instance, this.fields[index], parts[index], load, inCycle);
    whenComplete(load, inCycle, () => {
      if (this.#isChanged(instance, parts)) this.#putBack(instance, parts, load, false);
    });
  }

  #isChanged(instance: Bag, parts: unknown[]): boolean {
    const watched = this.#watched;
    if (this.hasAccessors) return true;
    for (let at = 0; at < watched.length; at++) {
      if (heldBy(instance, this.fields[watched[at]]) !== parts[watched[at]]) return true;
    }
    return false;
  }

  #putBack(instance: Bag, parts: unknown[], load: LoadState, argsOnly: boolean): void {
    // A setter may keep an object in any form, unless something else refers to it, or it adds or drops items.
    const matters = (index: number, part = parts[index]): boolean => {
      if (!isObject(part)) return part !== undefined;
      // A plain property has no say in that, so another field's setter has changed it.
      if (!findProperty(instance, this.fields[index].name)?.get) return true;
      const size = sizeOf(part);
      const kept = size === undefined ? size : sizeOf(heldBy(instance, this.fields[index]));
      return (kept !== undefined && kept !== size) || load.irreplaceable.has(part);
    };
    const saved = this.#watched
      .filter((index) =>
        this.late[index] ? !argsOnly && matters(index) : !(argsOnly && isObject(parts[index])),
      )
      .map((index): Saved => [this.fields[index], parts[index]]);
    putBack(this.def, instance, saved, load);
  }

  #lacksTag(instance: Bag): boolean {
    const { tag, tagKey } = this.def;
    if (tagKey === undefined || instance[tagKey] === tag) return false;
    return this.#declaresTag || tagKey in instance || this.sharesClass();
  }
}
