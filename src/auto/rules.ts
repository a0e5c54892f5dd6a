import { bigint } from "../engine/leaves/integers.js";
import { className, describe } from "../errors/describe.js";
import { type PathKey, quote } from "../errors/error.js";
import { type Bag, isObject, isPlain } from "../json/value.js";
import { findProperty } from "../schema/struct.js";
import { UnknownVariant } from "../schema/unknown-variant.js";
import { TYPE } from "../schema/wire.js";
import type { Catalog, Name } from "./catalog.js";
import { BARE, contentOf, isBuiltInItself } from "./contents.js";
import { BIGINT, CLASS, CONSTANT, keyOf, NUMBER, UNDEFINED } from "./keys.js";
import { Refusals, type Site } from "./refusals.js";
import { newShape, type Property, type Shape } from "./shapes.js";

/** A value that is written as an object with this one key. */
export type Description = readonly [key: string, json: unknown];

const NOTHING: Description = [UNDEFINED, true];

/** What one save of an `auto` writes, refuses and reports. The walk that asks is in write.ts. */
export class Rules {
  /** Objects with no class and no content. Each own key counts, under `keyOf` its name. */
  readonly plain: Shape = newShape("an object", null);
  readonly #shapes = new Map<object | null, Shape | null>([
    [Object.prototype, this.plain],
    [null, newShape("an object", null, BARE)],
  ]);
  readonly #buffers = new Set<unknown>();
  readonly #refusals: Refusals;

  constructor(
    private readonly catalog: Catalog,
    private readonly site: Site,
  ) {
    this.#refusals = new Refusals(catalog, site);
    for (const { topic, reason } of catalog.warnings) site.lose(catalog, topic, () => reason);
  }

  /**
   * For a value that is not its own JSON. Gives nothing for an object with identity, which the walk enters.
   * `holder` and `key` say which property it is in or under, for messages.
   */
  describe(value: unknown, holder?: Shape, key?: PathKey): Description | undefined {
    const { catalog } = this;
    if (typeof value === "number") return [NUMBER, Object.is(value, -0) ? "-0" : String(value)];
    if (typeof value === "bigint") return [BIGINT, bigint.encode(value, this.site.settings)];
    if (value === undefined) return NOTHING;
    const name = catalog.constantNames.size > 0 ? catalog.constantNames.get(value) : undefined;
    if (name !== undefined) return [CONSTANT, name];
    if (isObject(value)) return undefined;

    const member = typeof value === "function" && catalog.memberFor(value.prototype);
    if (member) return [CLASS, member.tag];
    const what = typeof value === "symbol" ? "a symbol" : describe(value);
    const place = holder?.member ? `${holder.label}.${key}` : key;
    this.#refusals.add(
      "wrong_type",
      place ? `${what} in ${place}` : what,
      `${what} cannot be saved; ignore the property that holds it, or list it in constants`,
    );
    return NOTHING;
  }

  /** Asked once for each object, where it is met first. Gives nothing for a placeholder, or what is refused. */
  shapeOf(value: Bag, isRoot: boolean): Shape | undefined {
    const prototype: object | null = Object.getPrototypeOf(value);
    let shape = this.#shapes.get(prototype);
    if (shape === undefined) {
      shape = this.#learnShape(value, prototype);
      this.#shapes.set(prototype, shape);
    }
    if (!shape) {
      if (!this.isPlaceholder(value)) this.#refusals.addUnregistered(value);
      return undefined;
    }
    const { named } = this.catalog;
    if (named.size > 0 && !isRoot && named.has(value)) this.#loseName(value);
    if (shape.prototype === null) this.#checkPlain(value, shape);
    else if (shape.content && ArrayBuffer.isView(value) && !shape.member?.schema) this.#checkBuffer(value);
    return shape;
  }

  /** Whether the object stands for one with an unknown tag, and is written back as kept JSON. */
  isPlaceholder(value: object): value is UnknownVariant {
    return value instanceof UnknownVariant && this.catalog.variants.unknownTags === "keep";
  }

  /** What is written of an object with these own keys, less those that its content hides. The list is never changed afterwards. */
  propertiesOf(shape: Shape, names: readonly string[]): readonly Property[] {
    const last = shape.names;
    let isSame = last?.length === names.length;
    for (let at = 0; isSame && at < names.length; at++) isSame = names[at] === (last as string[])[at];
    if (!isSame) this.#learnProperties(shape, names);
    return shape.properties;
  }

  #learnProperties(shape: Shape, names: readonly string[]): void {
    const { member, prototype, label } = shape;
    const properties: Property[] = [];
    for (const name of names) {
      if (member?.ignored.includes(name)) continue;
      const key = keyOf(name);
      const inherited = prototype && name in prototype && findProperty(prototype, name);
      // Loading never covers a method or a getter, so such a property would not load.
      if (inherited && (typeof inherited.value === "function" || !("value" in inherited))) {
        const reason = `property ${quote(name)} hides a method or getter of ${label}, which loading never replaces; rename it, ignore it, or give the class a schema`;
        this.#refusals.add("invalid_value", `${label}.${name}`, reason, key);
      } else properties.push({ name, key, get: undefined });
    }
    shape.names = names;
    shape.properties = properties;
  }

  #learnShape(value: Bag, prototype: object | null): Shape | null {
    const member = this.catalog.memberFor(prototype);
    if (!member) {
      if (isPlain(value) && Object.hasOwn(prototype as object, "isPrototypeOf")) return this.plain;
      const content = contentOf(value);
      return content && isBuiltInItself(value, content)
        ? newShape(className(prototype?.constructor), prototype, content)
        : null;
    }
    const { label, ctor, content, tag, versions } = member;
    const head: Shape["head"] = [
      [TYPE, tag as string],
      ...versions.flatMap(({ key, steps }) => (steps.length > 0 ? [[key, steps.length + 1] as const] : [])),
    ];
    const shape = { ...newShape(label, prototype, content, member), head };
    for (const { topic, reason } of member.warnings) this.site.lose(ctor, topic, () => reason);
    if (member.schema || member.create) return shape;
    const hidden = member.hiddenState();
    if (hidden) {
      const reason = `${label} has ${hidden}, which only its constructor can make; register it with a schema that saves that state, or with a create if it may start afresh`;
      this.#refusals.add("invalid_value", `${label} (${hidden})`, reason);
    } else if (!content) this.#checkHidden(value, shape);
    return shape;
  }

  #checkPlain(value: Bag, shape: Shape): void {
    // Such as `Math` or a module, which look plain and keep their content out of sight.
    const tag = (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag];
    if (tag === undefined) this.#checkHidden(value, shape);
    else {
      const reason = `a built-in ${tag} cannot be saved; ignore the property that holds it, or list it in constants`;
      this.#refusals.add("wrong_type", tag, reason);
    }
  }

  #checkBuffer({ buffer }: ArrayBufferView): void {
    if (this.#buffers.size < this.#buffers.add(buffer).size) return;
    this.site.lose(
      this.catalog,
      "buffer",
      () =>
        "this typed array shares its buffer with another, and would come back with one of its own; save one of them, and make the other in afterLoad",
    );
  }

  /** Reports what is not an enumerable data property with a string as its key. A class is asked once in a save. */
  #checkHidden(value: Bag, { member, label }: Shape): void {
    for (const name of Reflect.ownKeys(value)) {
      const { enumerable, get } = Object.getOwnPropertyDescriptor(value, name) as PropertyDescriptor;
      const isSymbol = typeof name === "symbol";
      // A hidden property of a plain object, or a hidden symbol, is some library's bookkeeping.
      if (enumerable ? !isSymbol && !get : isSymbol || !member) continue;
      if (member?.ignored.includes(name as string)) continue;
      const fate = isSymbol
        ? "has a symbol as its key, and is not saved"
        : enumerable
          ? "has a getter, and would come back as its present value"
          : "is not enumerable, and is not saved";
      const fix = member
        ? `${isSymbol ? "" : "ignore it, or "}give the class a schema, or a create if it may start afresh`
        : "make it an ordinary property, or use a class";
      this.site.lose(
        member?.ctor ?? this.catalog,
        String(name),
        () => `property ${quote(name)} of ${label} ${fate}; ${fix}`,
        String(name),
      );
    }
  }

  #loseName(value: object): void {
    const { catalog } = this;
    const { name, holder } = catalog.named.get(value) as Name;
    // Where the table itself is saved, that is the one thing to report.
    if (this.site.hasMet(holder)) return;
    this.site.lose(
      catalog,
      `named ${name}`,
      () =>
        `this is ${name}, and would come back as a copy of it; list it in constants${holder ? ", as { ...TABLE } does for each entry of a table" : ""}`,
    );
  }
}
