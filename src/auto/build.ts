import {
  type BuildSteps,
  type LoadState,
  type Pending,
  type Reuse,
  whenComplete,
} from "../engine/graph/pending.js";
import { containerOf } from "../engine/leaves/containers.js";
import { assign, makeInstance, queueHooks } from "../engine/plan/instance.js";
import { remember } from "../engine/plan/undo.js";
import { className, describe } from "../errors/describe.js";
import { quote } from "../errors/error.js";
import { callbackFault, Fault, fail, within } from "../errors/fault.js";
import { type Bag, isObject, keepSparse, setOwn } from "../json/value.js";
import type { Ctor } from "../schema/def.js";
import { findProperty } from "../schema/struct.js";
import type { Catalog, Member } from "./catalog.js";
import { BARE, type Content, ERROR, errorClass, SPARSE } from "./contents.js";
import { spend } from "./effort.js";
import { nameOf } from "./keys.js";
import { mayOverride, type SourceSteps } from "./member.js";
import { endOfPath } from "./properties.js";
import { reuseObject } from "./reuse.js";

/** Up to this many slots for each item, an array with holes may be one flat block. */
const SLOTS_PER_ITEM = 16;

/** How one object comes back. Its parts are the values under `keys`. No part is needed first, so any cycle loads. */
export class ObjectSteps implements BuildSteps {
  readonly late = "all";
  readonly runsUserCode: boolean;
  readonly source: SourceSteps | undefined;

  constructor(
    private readonly catalog: Catalog,
    private readonly member: Member | undefined,
    private readonly content: Content | undefined,
    private readonly keys: readonly string[],
  ) {
    this.runsUserCode = member !== undefined;
    this.source = member?.source?.stepsFor(member, keys);
  }

  keyOf(index: number): string {
    return this.keys[index];
  }

  reuse(live: Bag): Reuse | false | undefined {
    return reuseObject(this.catalog, this.member, this.content, this.keys, live, this.make.bind(this));
  }

  make(parts: unknown[], load: LoadState, inCycle?: Pending): Bag {
    const { member, content, keys } = this;
    if (member?.create) return makeInstance(member, this.#saved(parts, inCycle), load);
    const start = content && this.#withContent(content, parts, load);
    const object =
      this.source?.blank(start) ?? start ?? (member ? makeInstance(member, undefined, load) : {});
    // Inside a cycle the parts arrive in any order, but the properties keep the saved one.
    for (let index = 0; inCycle?.missing && index < keys.length; index++) {
      const name = nameOf(keys[index]);
      if (name !== undefined && (!(name in object) || !(member || content)) && !this.#isKept(object, name))
        setOwn<unknown>(object, name, undefined);
    }
    return object;
  }

  put(target: unknown, index: number, part: unknown, load: LoadState, inCycle?: Pending): void {
    const object = target as Bag;
    const { member, content } = this;
    const key = this.keys[index];
    const name = nameOf(key);
    if (name === undefined) {
      const field = this.source?.privateFields[index];
      if (field) field.set(object, part);
      else if (key !== content?.key)
        Object.defineProperty(object, key.slice(1), { value: part, writable: true, configurable: true });
    } else if (!member && (!content || content === BARE)) {
      // The care that `setOwn` takes over far numbers is for small objects, and slows a large table by half.
      if (index < 500 || name === "__proto__") setOwn(object, name, part);
      else object[name] = part;
    } else if (!this.#isKept(object, name)) {
      if (name in object) this.#prepareToCover(object, name, key, part);
      else keepSparse(object, name);
      assign(undefined, object, { name, key }, part, load, inCycle);
    }
  }

  finish(object: unknown, parts: unknown[], load: LoadState, inCycle?: Pending): void {
    const { member, content } = this;
    if (member?.create && content) this.#refillCreated(object as Bag, content, parts, load);
    if (content?.fill) {
      const held = parts[this.keys.indexOf(content.key)];
      if (content.holds) spend(load, load.settings.limits, content, held);
      const fill = content.fill.bind(content, object as never, held as never);
      // The list of items exists before they do. Filling twice lets constructors in the cycle see what there is.
      fill();
      if (inCycle) whenComplete(load, inCycle, fill);
    }
    if (!member) return;
    // A setter may copy what it is given, so that has to be complete.
    if (member.keep.length > 0)
      whenComplete(load, inCycle, this.#assignKept.bind(this, object as Bag, parts, load));
    this.source?.finish(object as Bag, load);
    queueHooks(member, object, load);
  }

  /** Whether `keep` reaches the property through an accessor or a path. */
  #isKept(object: Bag, name: string): boolean {
    if (!this.member?.keep.length || !this.member.keep.includes(name)) return false;
    return name in object ? findProperty(object, name)?.get !== undefined : name.includes(".");
  }

  #assignKept(object: Bag, parts: unknown[], load: LoadState): void {
    this.keys.forEach((key, index) => {
      const path = nameOf(key);
      if (path === undefined || !this.#isKept(object, path)) return;
      const part = parts[index];
      try {
        const [holder, name] = endOfPath(object, path);
        if (!holder) {
          const reason = `the new ${this.member?.label} has no place for ${quote(path)}; give it a create that makes one`;
          fail("invalid_value", reason, key);
        }
        if (isObject(part) && holder[name] === part) return;
        if (typeof findProperty(Object.getPrototypeOf(holder), name)?.value === "function")
          refuseCover(holder, name, key);
        if (holder !== object) remember(holder, [name], load);
        // With a plan, what a getter of the class gives may be filled in place.
        assign(undefined, holder, { name, key, plan: { kind: "json" } }, part, load);
      } catch (cause) {
        throw cause instanceof Fault ? cause : within(callbackFault(`setting ${quote(path)}`, cause), key);
      }
    });
  }

  #prepareToCover(object: Bag, name: string, key: string, part: unknown): void {
    const { member, content } = this;
    const prototype: object = Object.getPrototypeOf(object);
    const isMethod = name in prototype && typeof findProperty(prototype, name)?.value === "function";
    const isOwnHidden =
      content && Object.getOwnPropertyDescriptor(object, name)?.enumerable === false && content !== ERROR;
    const isOverride = isMethod && mayOverride(member, name) && this.catalog.isFunction(part);
    if (name === "__proto__" || (isMethod && !isOverride) || isOwnHidden) refuseCover(object, name, key);
    if (content === ERROR && !member?.create) delete object[name];
  }

  #saved(parts: unknown[], inCycle: Pending | undefined): Bag {
    const saved: Bag = {};
    for (let index = 0; index < parts.length; index++) {
      const name = nameOf(this.keys[index]);
      if (name !== undefined && !inCycle?.lacks(index)) setOwn(saved, name, parts[index]);
    }
    return saved;
  }

  /** A time or bytes go to the built-in constructor, which `create` has called with values of its own. */
  #refillCreated(object: Bag, content: Content, parts: unknown[], load: LoadState): void {
    const container = containerOf(object);
    if (container?.holds !== "numbers") return;
    const saved = container.contentOf(this.#withContent(content, parts, load) as never);
    if (container.refill(object as never, saved as never)) return;
    const reason = `create makes a ${this.member?.label} of another length than was saved; make it ${saved.length} long, or give the class a schema`;
    load.lose(object.constructor, "length", reason, object);
  }

  /** The built-in constructor runs, and that of a subclass does not. */
  #withContent(content: Content, parts: unknown[], load: LoadState): Bag {
    if (content === BARE) return Object.create(null);
    const json = parts[this.keys.indexOf(content.key)];
    const ctor: Ctor = this.member?.ctor ?? (content === ERROR ? errorClass(json) : content.base);
    try {
      if (!content.holds) spend(load, load.settings.limits, content, json);
      const given = content.toArguments?.(json, load.settings) ?? [];
      const object: Bag = Reflect.construct(content.base, content === SPARSE ? [] : given, ctor);
      if (content === ERROR) delete object.stack;
      if (content === SPARSE) {
        // The greatest length turns the block into a table, which a shorter one leaves as it is.
        if ((json as number) > SLOTS_PER_ITEM * this.keys.length) object.length = 2 ** 32 - 1;
        object.length = json;
      }
      return object;
    } catch (cause) {
      const fault =
        cause instanceof Fault
          ? cause
          : new Fault("invalid_value", `${describe(json)} is not a valid ${className(content.base)}`, cause);
      throw within(fault, content.key);
    }
  }
}

function refuseCover(object: Bag, name: string, key: string): never {
  const label = className(Object.getPrototypeOf(object).constructor);
  const reason = `${quote(name)} is a method or a built-in part of ${label}, which loading never replaces; remove it`;
  return fail("invalid_value", reason, key);
}
