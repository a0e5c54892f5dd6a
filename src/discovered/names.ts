import { isClass } from "../auto/catalog.js";
import { quote } from "../errors/error.js";
import { isObject } from "../json/value.js";
import type { Ctor } from "../schema/def.js";
import { type Discovery, sourceFactsOf } from "../schema/source-facts.js";
import { claimsOf } from "./claims.js";
import { isConstant, type Listing, type Name, type NameRecord, type SourceRecord } from "./record.js";

type FoundClass = readonly [tag: string, ctor: Ctor, aliases: readonly string[]];

/** The classes, functions and variables of the included files that have run. */
export class Names implements Discovery {
  readonly #classes: FoundClass[] = [];
  /** The first definition of each class and function. */
  readonly #definitions = new Map<unknown, Name>();
  /** By name, for each place the latest. */
  readonly #functions = new Map<string, Map<string, NameRecord>>();
  readonly #variables = new Map<string, readonly [name: string, read: () => unknown]>();
  #claims = claimsOf([]);
  #listing: Listing | undefined;

  constructor(private readonly record: SourceRecord) {}

  classes(): readonly FoundClass[] {
    this.#update();
    return this.#classes;
  }

  nameOf(fn: unknown): string | undefined {
    if (typeof fn !== "function") return undefined;
    this.#update();
    const definition = this.#definitions.get(fn);
    if (!definition) return this.#methodName(fn);
    return this.#claims.functions.belongsTo(definition[1], definition) ? definition[1] : undefined;
  }

  functionNamed(name: string): unknown {
    this.#update();
    for (const found of this.#functions.get(name)?.values() ?? []) {
      if (this.#claims.functions.belongsTo(name, found as unknown as Name)) return found[4];
    }
    const owners = this.#classes.filter(([tag]) => String(name).startsWith(`${tag}.`));
    return new Map(owners.flatMap(methodsOf)).get(name);
  }

  *variables(): Iterable<readonly [string, object]> {
    this.#update();
    for (const [name, read] of this.#variables.values()) {
      const value = read();
      if (isObject(value)) yield [name, value];
    }
    for (const [tag, ctor] of this.#classes) {
      for (const [key, value] of dataOf(ctor, true)) if (isObject(value)) yield [`${tag}.${key}`, value];
    }
  }

  explain(unknown: unknown): string | undefined {
    this.#update();
    const prototype = typeof unknown === "function" && unknown.prototype;
    if (this.record.classes.has(prototype) && !sourceFactsOf(prototype))
      return "the plugin cannot make it, as it or a class above it is frozen or compiled to ES5; change that";
    const name = typeof unknown === "string" ? unknown : this.#definitions.get(unknown)?.[1];
    if (name === undefined) return undefined;
    const { tags, functions } = this.#claims;
    const [asTag, asFunction] = [tags.filesOf(name), functions.filesOf(name)];
    const files = asTag.length > 1 || asFunction.length === 0 ? asTag : asFunction;
    if (files.length > 1 && new Set(files).size === 1) {
      const fix = files === asTag ? "register each under a tag of its own" : "list each in constants";
      return `${files[0]} defines ${quote(name)} more than once; rename one, or ${fix}`;
    }
    if (files.length > 1) {
      const fix = "give one of the files a prefix in the plugin's options, or rename one";
      return `${files.join(" and ")} each define ${quote(name)}; ${fix}`;
    }
    const hasRun = this.#functions.has(name) || this.#classes.some(([tag]) => tag === name);
    if (files.length === 0 || hasRun || typeof unknown !== "string") return undefined;
    return `it is defined in ${files[0]}, which has not run yet; import that file before loading`;
  }

  /** A method that is held as a value, as a state machine holds its state. */
  #methodName(fn: unknown): string | undefined {
    for (const found of this.#classes) {
      for (const [name, method] of methodsOf(found)) if (method === fn) return name;
    }
    return undefined;
  }

  #update(): void {
    const { names, listing } = this.record;
    if (names.length === 0 && listing === this.#listing) return;
    this.#listing = listing;
    const arrived = names.splice(0).flatMap((each) => this.#take(each) ?? []);
    const listed = (listing ?? []).flatMap(([place, names]) =>
      names.map(([kind, name, ...aliases]): Name => [kind, name, aliases, place]),
    );
    this.#claims = claimsOf([...listed, ...this.#definitions.values()]);
    for (const { ctor, definition } of arrived) {
      const [, tag, aliases] = definition;
      const isItsOwn = (name: string): boolean => this.#claims.tags.belongsTo(name, definition);
      if (isItsOwn(tag)) this.#classes.push([tag, ctor, aliases.filter(isItsOwn)]);
    }
  }

  /** Gives it back if it is a new class. */
  #take(found: NameRecord): { ctor: Ctor; definition: Name } | undefined {
    const [kind, name, aliases, place, value] = found;
    if (kind === "variable") this.#variables.set(`${place} ${name}`, [name, value as () => unknown]);
    if (kind === "variable" || typeof value !== "function") return undefined;
    if (kind === "result" && !isClass(value)) return undefined;
    for (const each of isConstant(kind) ? [name, ...aliases] : []) {
      this.#functions.set(each, (this.#functions.get(each) ?? new Map()).set(place, found));
    }
    if (this.#definitions.has(value)) return undefined;
    const definition: Name = [kind, name, aliases, place];
    this.#definitions.set(value, definition);
    return kind === "function" || !isObject(value.prototype)
      ? undefined
      : { ctor: value as Ctor, definition };
  }
}

/** With no getter called. */
function dataOf(object: object, enumerable?: boolean): [key: string, value: unknown][] {
  return Object.entries(Object.getOwnPropertyDescriptors(object))
    .filter(([, property]) => enumerable === undefined || property.enumerable === enumerable)
    .map(([key, property]) => [key, property.value]);
}

/** An enumerable static is a field, whose value may change, so its name would not stand for one function. */
function methodsOf([tag, ctor]: FoundClass): [name: string, method: unknown][] {
  const named = (path: string, entries: [string, unknown][]): [string, unknown][] =>
    entries
      .filter(([key, value]) => typeof value === "function" && key !== "constructor")
      .map(([key, value]) => [`${path}.${key}`, value]);
  return [...named(`${tag}.prototype`, dataOf(ctor.prototype)), ...named(tag, dataOf(ctor, false))];
}
