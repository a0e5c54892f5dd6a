import { bigint } from "../engine/leaves/integers.js";
import { className } from "../errors/describe.js";
import { type PathKey, quote } from "../errors/error.js";
import { type Bag, isObject, isPlain } from "../json/value.js";
import { UnknownVariant } from "../schema/unknown-variant.js";
import { TYPE } from "../schema/wire.js";
import type { Catalog } from "./catalog.js";
import type { Constants } from "./constants.js";
import { BARE, type Content, contentOf, isBuiltInItself } from "./contents.js";
import { spend } from "./effort.js";
import { BIGINT, CLASS, CONSTANT, NUMBER, UNDEFINED } from "./keys.js";
import { copyReason, type Name, type Named, spell, variableOf } from "./named.js";
import { listProperties } from "./properties.js";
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
  /** The names that hold for this save alone: what tables have gained, and what variables hold now. */
  #namedNow: Named | undefined;
  #presentPaths: ReturnType<Constants["presentPaths"]> | undefined;

  constructor(
    private readonly catalog: Catalog,
    private readonly site: Site,
  ) {
    catalog.discover();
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
    const { names } = catalog.constants;
    const name = names.size > 0 ? names.get(value) : undefined;
    if (name !== undefined) return [CONSTANT, name];
    if (isObject(value)) {
      const unknown = catalog.unknownName(value);
      return unknown === undefined ? undefined : [unknown, value.tag];
    }
    const description = typeof value === "function" && this.#describeFunction(value);
    if (!description) this.#refusals.addNameless(value, holder, key);
    return description || NOTHING;
  }

  #describeFunction(fn: { prototype?: object }): Description | undefined {
    const { catalog } = this;
    const { constants } = catalog;
    const found = catalog.discovery?.nameOf(fn);
    // A constant of the same name would load in its place.
    if (found !== undefined && !constants.values.has(found)) return [CONSTANT, found];
    const member = catalog.memberFor(fn.prototype ?? null);
    if (member) return [CLASS, member.tag];
    if (constants.paths.has(fn)) return [CONSTANT, constants.paths.get(fn)];

    this.#presentPaths ??= constants.presentPaths();
    const [path, isBehindGetter] = this.#presentPaths.get(fn) ?? [];
    if (path === undefined) return undefined;
    if (!isBehindGetter) {
      const reason = `the function ${path} came after its table was listed, and the save loads only once it is there; if it always is, give the table to addConstants`;
      this.site.lose(catalog, `late ${path}`, () => reason);
    }
    return [CONSTANT, path];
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
    const name = this.#nameOf(value);
    if (name && (!isRoot || name.reason)) this.#loseName(value, name);
    if (shape.prototype === null) this.#checkPlain(value, shape);
    else if (shape.content?.bytesOf && !shape.member?.schema)
      this.#checkBuffer(shape.content.bytesOf(value as never));
    else if (shape.content && !shape.member?.schema) this.#checkEffort(value, shape.content);
    return shape;
  }

  /** Whether the program can reach the object by a name, which `shapeOf` would report. */
  isNamed(value: object): boolean {
    return this.#nameOf(value) !== undefined;
  }

  /** The first object that is asked about is the root. */
  #nameOf(value: object): Name | undefined {
    const { named } = this.catalog;
    this.#namedNow ??= this.catalog.namedNow(value);
    return named.size + this.#namedNow.size > 0 ? (named.get(value) ?? this.#namedNow.get(value)) : undefined;
  }

  /** The shape of an object with this prototype, if one has been met. */
  knownShape(value: object): Shape | null | undefined {
    return this.#shapes.get(Object.getPrototypeOf(value));
  }

  /** Whether the object stands for one with an unknown tag, and is written back as kept JSON. */
  isPlaceholder(value: object): value is UnknownVariant {
    return value instanceof UnknownVariant && this.catalog.variants.unknownTags === "keep";
  }

  /** What is written of an object with these own keys, less those that its content hides. The list is never changed afterwards. */
  propertiesOf(shape: Shape, names: readonly string[]): readonly Property[] {
    return listProperties(shape, names, this.#refusals);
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
    this.#refusals.samples.push(value);
    if (member.schema || member.create) return shape;
    const hidden = member.hiddenState();
    if (hidden) {
      const { discovery } = this.catalog;
      const use = discovery
        ? (discovery.explain(ctor) ?? "add that class's file to the plugin's include")
        : "use tagwire/plugin";
      const plugin = hidden[0] === "#" ? `${use}, or ` : "";
      const reason = `${label} has ${hidden}, which only its constructor can make; ${plugin}register it with a schema that saves that state, or with a create if it may start afresh`;
      this.#refusals.add("invalid_value", `${label} (${hidden})`, reason);
    } else if (!content) this.#checkHidden(value, shape);
    return shape;
  }

  #checkPlain(value: Bag, shape: Shape): void {
    // Such as `Math` or a module, which look plain and keep their content out of sight.
    const tag = (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag];
    if (tag === undefined) {
      if (mayHide(value)) this.#checkHidden(value, shape);
    } else {
      const reason = `a built-in ${tag} cannot be saved; ignore the property that holds it, or list it in constants`;
      this.#refusals.add("wrong_type", tag, reason);
    }
  }

  /** Saving refuses what loading would. A Map or Set is looked through only if its first key is a bigint. */
  #checkEffort(value: Bag, content: Content): void {
    const { settings } = this.site;
    const { key, base } = content;
    const isKeyed = key === "$map" || key === "$set";
    const keys =
      isKeyed &&
      (Object.getPrototypeOf(value) === base.prototype
        ? (value as unknown as Set<unknown>).keys()
        : undefined);
    if (keys ? typeof keys.next().value === "bigint" : key === "$regexp" || key === "$url")
      spend(this, settings.limits, content, content.get(value as never, settings));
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
      const { enumerable, get, set } = Object.getOwnPropertyDescriptor(value, name) as PropertyDescriptor;
      const isSymbol = typeof name === "symbol";
      // A hidden property of a plain object, or a hidden symbol, is some library's bookkeeping.
      if (enumerable ? !isSymbol && !get : isSymbol || !member) continue;
      if (member && [...member.ignored, ...member.keep].includes(name as string)) continue;
      const isVariable = !member && !isSymbol && set;
      if (isVariable && this.catalog.restored.includes(name)) continue;
      const fate = isSymbol
        ? "has a symbol as its key, and is not saved"
        : enumerable
          ? "has a getter, and would come back as its present value"
          : "is not enumerable, and is not saved";
      const fix = member
        ? `${isSymbol ? "" : "keep or ignore it, or "}give the class a schema, or a create if it may start afresh`
        : `${isVariable ? `load with into and add restored: [${quote(name)}], ` : ""}make it an ordinary property, or use a class`;
      this.site.lose(
        member?.ctor ?? this.catalog,
        String(name),
        () => `property ${quote(name)} of ${label} ${fate}; ${fix}`,
        String(name),
      );
    }
  }

  #loseName(value: object, name: Name): void {
    const { catalog, site } = this;
    // Where the table itself is saved, that is the one thing to report.
    if (site.hasMet(name.table?.[0]) || catalog.restored.includes(variableOf(name))) return;
    const topic = catalog.named.has(value) || name.isLate ? spell(name) : variableOf(name);
    site.lose(
      catalog,
      `named ${topic}`,
      () => name.reason ?? copyReason(value, name),
      undefined,
      name.isInDoubt,
    );
  }
}

/** A test that takes half as long as the full check, which nearly every plain object passes. */
function mayHide(plain: object): boolean {
  for (const name in plain) if (Object.getOwnPropertyDescriptor(plain, name)?.get) return true;
  return Object.getOwnPropertySymbols(plain).length > 0;
}
