import { type BuildSteps, type LoadState, type Pending, whenComplete } from "../engine/graph/pending.js";
import { makeWith } from "../engine/plan/create.js";
import { fillOrFail } from "../engine/plan/read-only.js";
import { className, describe } from "../errors/describe.js";
import { quote } from "../errors/error.js";
import { Fault, fail, within } from "../errors/fault.js";
import { type Bag, setOwn } from "../json/value.js";
import type { Ctor } from "../schema/def.js";
import { findProperty } from "../schema/struct.js";
import type { Member } from "./catalog.js";
import { BARE, type Content, ERROR, errorClass } from "./contents.js";
import { nameOf } from "./keys.js";

/** How one object comes back. Its parts are the values under `keys`. No part is needed first, so any cycle loads. */
export class ObjectSteps implements BuildSteps {
  readonly late = "all";
  readonly runsUserCode: boolean;

  constructor(
    private readonly member: Member | undefined,
    private readonly content: Content | undefined,
    private readonly keys: readonly string[],
    /** The object, if it is made already and lacks only these parts. */
    private readonly made?: Bag,
  ) {
    this.runsUserCode = member !== undefined;
  }

  keyOf(index: number): string {
    return this.keys[index];
  }

  make(parts: unknown[], load: LoadState, inCycle?: Pending): Bag {
    const { member, content, keys } = this;
    if (this.made) return this.made;
    if (member?.create) return this.#create(member, parts, load, inCycle);
    const object: Bag = content
      ? this.#withContent(content, parts, load)
      : member
        ? Object.create(member.ctor.prototype)
        : {};
    // Inside a cycle the parts arrive in any order, but the properties keep the saved one.
    for (let index = 0; inCycle?.missing && index < keys.length; index++) {
      const name = nameOf(keys[index]);
      if (name !== undefined && (!(name in object) || !(member || content)))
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
      if (key !== content?.key)
        Object.defineProperty(object, key.slice(1), { value: part, writable: true, configurable: true });
    } else if (!member && (!content || content === BARE)) setOwn(object, name, part);
    else if (!(name in object)) this.#assign(object, name, key, part, load, inCycle);
    else {
      const inherited = findProperty(Object.getPrototypeOf(object), name);
      const isOwnHidden =
        content && Object.getOwnPropertyDescriptor(object, name)?.enumerable === false && content !== ERROR;
      if (name === "__proto__" || typeof inherited?.value === "function" || isOwnHidden) {
        const label = className(Object.getPrototypeOf(object).constructor);
        fail(
          "invalid_value",
          `${quote(name)} is a method or a built-in part of ${label}, which loading never replaces; remove it`,
          key,
        );
      }
      if (content === ERROR && !member?.create) delete object[name];
      this.#assign(object, name, key, part, load, inCycle);
    }
  }

  finish(object: unknown, parts: unknown[], load: LoadState, inCycle?: Pending): void {
    const { member, content } = this;
    if (content?.fill) {
      const index = this.keys.indexOf(content.key);
      const fill = (): void => content.fill?.(object as never, parts[index] as never);
      // The list of items exists before they do. Filling twice lets constructors in the cycle see what there is.
      fill();
      if (inCycle) whenComplete(load, inCycle, fill);
    }
    if (member) for (const hook of member.afterLoad) load.hooks.push([object, hook]);
  }

  #assign(
    object: Bag,
    name: string,
    key: string,
    part: unknown,
    load: LoadState,
    inCycle: Pending | undefined,
  ): void {
    try {
      object[name] = part;
    } catch (cause) {
      const refusal = { code: "invalid_value", fix: "ignore it, or drop it in a migration" } as const;
      fillOrFail(object, { name, key }, part, cause, refusal, load, inCycle);
    }
  }

  #create(member: Member, parts: unknown[], load: LoadState, inCycle: Pending | undefined): Bag {
    const saved: Bag = {};
    this.keys.forEach((key, index) => {
      const name = nameOf(key);
      if (name !== undefined && !inCycle?.lacks(index)) setOwn(saved, name, parts[index]);
    });
    return makeWith(member, "create", () =>
      member.create?.(saved, load.settings.context, { tag: member.tag, Class: member.ctor }),
    );
  }

  /** The built-in constructor runs, and that of a subclass does not. */
  #withContent(content: Content, parts: unknown[], load: LoadState): Bag {
    if (content === BARE) return Object.create(null);
    const json = parts[this.keys.indexOf(content.key)];
    const ctor: Ctor = this.member?.ctor ?? (content === ERROR ? errorClass(json) : content.base);
    try {
      const object: Bag = Reflect.construct(
        content.base,
        content.toArguments?.(json, load.settings) ?? [],
        ctor,
      );
      if (content === ERROR) delete object.stack;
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
