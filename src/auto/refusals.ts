import { isNative } from "../engine/leaves/built-in.js";
import { containerOf, propertyNames } from "../engine/leaves/containers.js";
import type { Settings } from "../engine/leaves/leaf.js";
import { className, describe } from "../errors/describe.js";
import { type ErrorCode, type PathKey, quote } from "../errors/error.js";
import { below, Fault } from "../errors/fault.js";
import { type Bag, isObject } from "../json/value.js";
import { declaresProperty } from "../schema/class-source.js";
import type { Ctor } from "../schema/def.js";
import { UnknownVariant } from "../schema/unknown-variant.js";
import type { Catalog } from "./catalog.js";
import { ancestorsOf, type Member } from "./member.js";
import type { Shape } from "./shapes.js";

/** What the rules ask of the walk, and only when they have something to refuse or report. */
export interface Site {
  readonly settings: Settings;
  /** Run once all is walked. */
  readonly lastChecks: (() => void)[];
  /** The path of the value or object that the rules were just given. */
  pathHere(): () => PathKey[];
  lose(about: object, topic: string, reason: () => string, key?: PathKey, isNotice?: boolean): void;
  hasMet(object: unknown): boolean;
}

const OTHERS_SHOWN = 20;
/** A base class that brings this many kinds of things that cannot be saved is likely an engine's. */
const ENGINE_SIZE = 5;

/** What one save cannot write. The save goes on to its end, so that one error names all of it. */
export class Refusals {
  /** One instance of each class that the save has met. */
  readonly samples: Bag[] = [];
  #first: [fault: Fault, subject: string, path: () => PathKey[]] | undefined;
  readonly #classes = new Set<string>();
  readonly #others = new Set<string>();
  readonly #searched = new Set<unknown>();

  constructor(
    readonly catalog: Catalog,
    readonly site: Site,
  ) {}

  /** `subject` names the thing in a list of others. */
  add(code: ErrorCode, subject: string, reason: string, key?: PathKey): void {
    if (!this.#classes.has(subject)) this.#others.add(subject);
    if (!this.#first) {
      const path = this.site.pathHere();
      this.#first = [new Fault(code, reason), subject, () => path().concat(key ?? [])];
      this.site.lastChecks.push(() => this.#refuse());
    }
  }

  /** A function or a symbol. `holder` and `key` say where it is. */
  addNameless(value: unknown, holder: Shape | undefined, key: PathKey | undefined): void {
    const what = typeof value === "symbol" ? "a symbol" : describe(value);
    const member = holder?.member;
    let fix = member
      ? "list it in constants, or ignore the property"
      : "if it uses no variables of its own object, list it in constants, or a table that holds it and no state, since a constant's content is not saved; otherwise make it a method of a class";
    if (member && typeof value === "function") {
      const remade = member.create
        ? ""
        : ` and give ${member.label} a create that calls it, or load with into unless it is an item of a list`;
      const plugin = this.catalog.discovery || member.create ? "" : ", or use tagwire/plugin";
      fix = `if the constructor makes it, ignore the property${remade}${plugin}; otherwise list it, or a table that holds it, in constants`;
    }
    const place = member ? `${member.label}.${key}` : key;
    const reason = `${what} cannot be saved; ${this.catalog.discovery?.explain(value) ?? fix}`;
    this.add("wrong_type", place ? `${what} in ${place}` : what, reason);
  }

  addUnregistered(value: Bag): void {
    const { catalog } = this;
    const prototype: object = Object.getPrototypeOf(value);
    const ctor = prototype.constructor;
    const name = nameOfClass(value);
    let reason: string;
    if (!Object.hasOwn(prototype, "constructor")) {
      const fix =
        'register a function that has it as its prototype: register("Tag", Object.assign(() => {}, { prototype: template }))';
      reason = `this object inherits from another, as after Object.create(template); ${fix}`;
    } else if (isNative(ctor)) {
      const fix =
        "ignore the property that holds it, list the object in constants, or register its class with a schema";
      reason = `a built-in ${name} cannot be saved as it is; ${fix}`;
    } else {
      const last = catalog.variants.byTag.get("default");
      const fix =
        last?.tag === "default"
          ? `spreading modules keeps only the last default export, so import each under a name: auto({ ${ctor?.name && ctor.name !== "default" ? name : "Name"}, … })`
          : `${catalog.discovery ? "add its file or package to the plugin's include, " : ""}register it, ignore the property that holds it, or list the object in constants`;
      reason = `${ctor?.name ? "class " : ""}${name} is not registered; ${catalog.discovery?.explain(ctor) ?? fix}`;
    }
    if (!this.#first) this.samples.push(value);
    if (!isNative(ctor) || !Object.hasOwn(prototype, "constructor"))
      this.#search(value, this.#classes, this.#searched);
    this.add("unregistered_class", name, reason);
  }

  /** A name in `keep` that leads nowhere is likely misspelt. */
  noteAbsent(object: Bag, path: string): void {
    const { ctor, label, ignored } = this.catalog.memberFor(Object.getPrototypeOf(object)) as Member;
    const reason = `keep names ${quote(path)}, which this ${label} does not have`;
    if (!ignored.includes(path)) this.site.lose(ctor, `keep ${path}`, () => reason);
  }

  /** Looks through what will not be written, by data properties alone: it may be anything, a window too. */
  #search(start: unknown, classes: Set<string>, searched: Set<unknown>): void {
    const { catalog } = this;
    const stack: unknown[] = [start];
    while (stack.length > 0) {
      const value = stack.pop();
      if (!isObject(value) || searched.has(value) || catalog.constants.names.has(value)) continue;
      searched.add(value);
      const member = catalog.memberFor(Object.getPrototypeOf(value));
      if (member?.schema || value instanceof UnknownVariant || (ArrayBuffer.isView(value) && value !== start))
        continue;
      if (!catalog.knows(value)) classes.add(nameOfClass(value));
      const container = containerOf(value);
      if (container && container.holds !== "numbers") stack.push({ ...container.contentOf(value as never) });
      for (const name of propertyNames(value).reverse()) {
        if (!member?.ignored.includes(name)) stack.push(Object.getOwnPropertyDescriptor(value, name)?.value);
      }
    }
  }

  /** The advice for a class whose base brings much that cannot be saved, and the classes that it settles. */
  #blameBase(instance: Bag): [advice: string, classes: Set<string>] | undefined {
    const { catalog } = this;
    const prototype: object = Object.getPrototypeOf(instance);
    const member = catalog.memberFor(prototype);
    const base = ancestorsOf((member?.ctor ?? prototype.constructor ?? Object) as Ctor)
      .slice(1)
      .find((each) => !catalog.memberFor(each.prototype) && !isNative(each));
    if (!base || member?.schema) return undefined;
    const classes = new Set<string>();
    const searched = new Set<unknown>([instance]);
    for (const name of propertyNames(instance)) {
      const isOwn = declaresProperty(prototype, name) && !declaresProperty(base.prototype, name);
      if (!isOwn && !member?.ignored.includes(name))
        this.#search(Object.getOwnPropertyDescriptor(instance, name)?.value, classes, searched);
    }
    if (classes.size < ENGINE_SIZE) return undefined;
    const [label, from] = [member?.label ?? nameOfClass(instance), className(base)];
    const options = `ignore: Object.keys(new ${from}()), create: () => new ${label}(), and keep for what you need of it, such as keep: ["pos.x", "pos.y"]`;
    return [
      `${classes.size} unregistered classes come from ${from}, the base class of ${label}; if that is an engine's, register ${label} with ${options}. Otherwise register them`,
      classes,
    ];
  }

  #refuse(): never {
    const [{ code, reason }, subject, path] = this.#first as [Fault, string, () => PathKey[]];
    const blamed = this.samples.map((each) => this.#blameBase(each)).filter((each) => each !== undefined);
    const isBlamed = (name: string): boolean => blamed.some(([, classes]) => classes.has(name));
    const isLeft = (name: string): boolean => name !== subject && !isBlamed(name);
    const [classes, others] = [this.#classes, this.#others].map((names) => [...names].filter(isLeft));
    const parts = [
      ...blamed.slice(0, 1).map(([advice, names]) => `${advice}: ${shortList([...names], ENGINE_SIZE)}`),
      !isBlamed(subject) && reason,
      classes.length > 0 && `Not registered either: ${classes.join(", ")}`,
      others.length > 0 && `Cannot be saved either: ${shortList(others, OTHERS_SHOWN)}`,
    ];
    throw below(path(), new Fault(code, parts.filter(Boolean).join(". ")));
  }
}

function shortList(names: string[], most: number): string {
  return (names.length > most ? [...names.slice(0, most), "…"] : names).join(", ");
}

function nameOfClass(value: object): string {
  const prototype: object = Object.getPrototypeOf(value);
  return Object.hasOwn(prototype, "constructor") ? className(prototype.constructor) : "Object.create(…)";
}
