import { isNative } from "../engine/leaves/built-in.js";
import { className, describe } from "../errors/describe.js";
import { invalidDefinition, quote } from "../errors/error.js";
import { type Bag, isObject, isPlain } from "../json/value.js";
import { hasPrivateMembers, usesThis } from "../schema/class-source.js";
import {
  type Ctor,
  type Def,
  defOf,
  type StructDef,
  type Tag,
  type Variants,
  type Warning,
} from "../schema/def.js";
import { checkOption, migrationSteps, type StructOptions, unknownOptions } from "../schema/options.js";
import { checkClass, defineLevel } from "../schema/struct.js";
import { addMember } from "../schema/variants.js";
import { branchVersionKey, TYPE, VERSION } from "../schema/wire.js";
import { type Content, contentOfClass } from "./contents.js";

export interface CatalogOptions {
  readonly constants?: object;
  readonly unknownTags?: Variants["unknownTags"];
}

export interface EntryOptions extends Pick<StructOptions, "create" | "afterLoad" | "version" | "migrations"> {
  readonly ignore?: readonly string[];
  readonly aliases?: readonly Tag[];
  readonly schema?: unknown;
}

const ENTRY_OPTIONS = ["ignore", "create", "afterLoad", "aliases", "version", "migrations", "schema"];

interface Entry {
  readonly tag: Tag;
  readonly ctor: Ctor;
  readonly options: EntryOptions;
  readonly aliases: readonly Tag[];
  /** The classes that a hot reload replaced, whose instances are still saved. */
  readonly earlier: readonly Ctor[];
}

/** A registered class, with what it takes from the registered classes above it. */
export interface Member extends StructDef {
  readonly ctor: Ctor;
  readonly schema: Def | undefined;
  readonly content: Content | undefined;
  /** What only its constructor can make, if anything. */
  hiddenState(): string | undefined;
  /** The keys that the last loaded instance had, in order, where assigning is all that they need. */
  readonly plainNames: string[];
  /** The version keys that earlier tags of the classes above it gave, each with the present one. */
  readonly renamedKeys: readonly (readonly [earlier: string, key: string])[];
}

/** How the program reaches an object, and the table that it is in, if any. */
export interface Name {
  readonly name: string;
  readonly holder: object | undefined;
}

/** The classes and constants of one `auto`. */
export class Catalog {
  readonly constants: ReadonlyMap<string, unknown>;
  readonly constantNames: ReadonlyMap<unknown, string>;
  /** Objects that the program can reach by a name, such as `Terrain.LAVA`, and so may compare by identity. */
  readonly named = new Map<unknown, Name>();
  readonly warnings: readonly Warning[];
  readonly #unknownTags: Variants["unknownTags"];
  readonly #entries = new Map<Ctor, Entry>();
  readonly #byTag = new Map<Tag, Ctor>();
  #variants: Variants | undefined;

  constructor(classes: unknown, options: CatalogOptions) {
    if (!isObject(classes) || Array.isArray(classes)) {
      invalidDefinition(
        `auto takes an object whose keys are the tags, such as { Hero, Goblin }, got ${describe(classes)}`,
      );
    }
    const { constants = {}, unknownTags = "error" } = options;
    if (typeof unknownTags !== "function") checkOption("unknownTags", unknownTags, ["error", "keep"]);
    this.#unknownTags = unknownTags;
    this.warnings = unknownOptions("auto", options, ["constants", "unknownTags"]);
    this.constants = new Map(Object.entries(constants));
    this.constantNames = new Map([...this.constants].reverse().map(([name, value]) => [value, name]));

    // A class that is exported twice goes by its first name, and by "default" only if it has no other.
    const entries = Object.entries(classes).sort(
      ([a], [b]) => Number(a === "default") - Number(b === "default"),
    );
    for (const [tag, value] of entries) {
      const first = this.#entries.get(value as Ctor);
      if (first) this.add(first.tag, first.ctor, { aliases: [tag] }, false);
      else if (isClass(value)) this.add(tag, value as Ctor, undefined, false);
      else this.#noteName(value, tag);
    }
    for (const [name, value] of this.constants) this.#noteName(value, name);
  }

  /** A class that is registered again takes the new tag, and the new options over its earlier ones. Its old tag still loads. */
  add(tag: Tag, ctor: Ctor, given: EntryOptions | undefined, replace: boolean): void {
    const label = className(checkClass(ctor));
    const holder = this.#entries.get(this.#byTag.get(tag) as Ctor);
    const replaced = replace && holder?.tag === tag && holder.ctor !== ctor ? holder : undefined;
    const previous = this.#entries.get(ctor) ?? replaced;
    const before = this.#entries.get(ctor)?.options ?? {};
    const options = { ...before, ...given };
    const tags = [tag, ...(previous ? [previous.tag, ...previous.aliases] : []), ...(options.aliases ?? [])];
    for (const each of tags) {
      if (typeof each !== "string" && !Number.isFinite(each)) {
        invalidDefinition(`a tag is a string or a finite number, but that of ${label} is ${describe(each)}`);
      }
      const other = this.#byTag.get(each) ?? ctor;
      if (other === ctor || other === replaced?.ctor) continue;
      invalidDefinition(
        `tag ${quote(each)} is used by both ${className(other)} and ${label}; change one, or use .replace`,
      );
    }
    migrationSteps(label, options);
    if (options.schema !== undefined) defOf(options.schema, `the schema of ${label}`);
    if (options.ignore !== undefined && !Array.isArray(options.ignore)) {
      invalidDefinition(`ignore of ${label} is a list of property names, got ${describe(options.ignore)}`);
    }

    if (replaced) this.#entries.delete(replaced.ctor);
    const earlier = [...(previous?.earlier ?? []), ...(replaced ? [replaced.ctor] : [])];
    this.#entries.set(ctor, { tag, ctor, options, aliases: [...new Set(tags)].slice(1), earlier });
    for (const each of tags) this.#byTag.set(each, ctor);
    for (const [name, value] of dataOf(ctor)) this.#noteName(value, `${label}.${name}`);
    this.#variants = undefined;
  }

  /** Made on first use, since a class may be registered before the one that it extends. */
  get variants(): Variants {
    if (this.#variants) return this.#variants;
    const variants: Variants = {
      tagKey: TYPE,
      layout: "internal",
      base: Object as unknown as Ctor,
      unknownTags: this.#unknownTags,
      byTag: new Map(),
      byPrototype: new Map(),
      revision: 0,
    };
    for (const entry of this.#entries.values()) {
      const member = this.#member(entry);
      addMember(variants, member, entry.aliases, undefined);
      for (const { prototype } of entry.earlier) variants.byPrototype.set(prototype, [member]);
    }
    this.#variants = variants;
    return variants;
  }

  memberFor(prototype: object | null): Member | undefined {
    return this.variants.byPrototype.get(prototype as object)?.[0] as Member | undefined;
  }

  /** Also the entries of a table, such as `ITEMS.sword`, and those of a table in it. */
  #noteName(value: unknown, name: string, holder?: object, levels = 2): void {
    if (!isObject(value) || this.named.has(value)) return;
    this.named.set(value, { name, holder });
    const isTable = Array.isArray(value) || isPlain(value);
    const entries = levels === 0 ? [] : value instanceof Map ? value : isTable ? dataOf(value) : [];
    for (const [key, entry] of entries)
      this.#noteName(entry, `${name}[${quote(isObject(key) ? "…" : key)}]`, value, levels - 1);
  }

  #member(entry: Entry): Member {
    const { ctor, tag, options } = entry;
    const lineage = ancestorsOf(ctor).flatMap((each) => this.#entries.get(each) ?? []);
    const level = lineage.reduceRight((parent: StructDef | undefined, each) => {
      const fields = Object.fromEntries((each.options.ignore ?? []).map((name) => [name, { ignored: true }]));
      const { afterLoad, version, migrations } = each.options;
      const key = each === entry ? VERSION : branchVersionKey(String(each.tag));
      return defineLevel(
        className(each.ctor),
        { fields, afterLoad, version, migrations },
        ["fields", ...ENTRY_OPTIONS],
        key,
        parent,
      );
    }, undefined) as StructDef;
    const content = contentOfClass(ctor);
    let hidden: [string | undefined] | undefined;
    return {
      ...level,
      ctor,
      tag,
      create: options.create,
      construct: false,
      schema: options.schema === undefined ? undefined : defOf(options.schema),
      content,
      warnings: lineage.flatMap((each) => unknownOptions(className(each.ctor), each.options, ENTRY_OPTIONS)),
      hiddenState() {
        hidden ??= [hiddenStateOf(ctor, content)];
        return hidden[0];
      },
      plainNames: [],
      renamedKeys: lineage
        .slice(1)
        .flatMap((each) =>
          each.aliases.map(
            (alias) => [branchVersionKey(String(alias)), branchVersionKey(String(each.tag))] as const,
          ),
        ),
    };
  }
}

/** Its enumerable properties, with no getter called. */
function dataOf(object: object): [name: string, value: unknown][] {
  return Object.keys(object).map((name) => [name, Object.getOwnPropertyDescriptor(object, name)?.value]);
}

/** The class itself, and then those above it. */
function ancestorsOf(ctor: Ctor): Ctor[] {
  const all = [ctor];
  for (
    let at = Object.getPrototypeOf(ctor.prototype);
    at && Object.getPrototypeOf(at);
    at = Object.getPrototypeOf(at)
  ) {
    if (Object.hasOwn(at, "constructor")) all.push(at.constructor);
  }
  return all;
}

function hiddenStateOf(ctor: Ctor, content: Content | undefined): string | undefined {
  const native = content ? undefined : ancestorsOf(ctor).find(isNative);
  if (native) return `the inner state of a built-in ${className(native)}`;
  // A URL has #private members of its own, which its constructor makes.
  const isOwn = !content || !hasPrivateMembers(content.base.prototype);
  const first = isOwn ? ancestorsOf(ctor).findLast((each) => hasPrivateMembers(each.prototype)) : undefined;
  return first && `#private members${first === ctor ? "" : ` from ${className(first)}`}`;
}

/** Before `class`, and after compiling for old runtimes, a class is a function that uses `this` or has methods. */
function isClass(value: unknown): boolean {
  if (typeof value !== "function" || !isObject(value.prototype) || isNative(value)) return false;
  const prototype: Bag = value.prototype;
  // A generator function has a prototype too.
  if (Symbol.toStringTag in value) return false;
  return (
    /^class\b/.test(Function.prototype.toString.call(value)) ||
    Object.getOwnPropertyNames(prototype).length > 1 ||
    Object.getPrototypeOf(prototype) !== Object.prototype ||
    usesThis(value)
  );
}
