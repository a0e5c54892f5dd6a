import { isNative } from "../engine/leaves/built-in.js";
import { describe } from "../errors/describe.js";
import { invalidDefinition, quote } from "../errors/error.js";
import { type Bag, isObject, isPlain } from "../json/value.js";
import { usesThis } from "../schema/class-source.js";
import { type Ctor, defOf, type Tag, type Variants, type Warning } from "../schema/def.js";
import { checkOption, migrationSteps, unknownOptions } from "../schema/options.js";
import type { Discovery } from "../schema/source-facts.js";
import { checkClass } from "../schema/struct.js";
import { UnknownVariant } from "../schema/unknown-variant.js";
import { addMember, retiredTags } from "../schema/variants.js";
import { TYPE } from "../schema/wire.js";
import { Constants } from "./constants.js";
import { contentOf, isBuiltInItself } from "./contents.js";
import { CLASS, CONSTANT } from "./keys.js";
import {
  ancestorsOf,
  defineMember,
  type Entry,
  type EntryOptions,
  labelOf,
  type Member,
  NAME_LISTS,
  type Source,
} from "./member.js";
import { Named } from "./named.js";
import { entriesOf } from "./tables.js";

export type { Member };

export interface CatalogOptions {
  readonly constants?: object;
  readonly retired?: readonly Tag[];
  readonly restored?: readonly string[];
  readonly unknownTags?: Variants["unknownTags"];
}

/** The classes and constants of one `auto`. */
export class Catalog {
  readonly constants: Constants = new Constants();
  readonly named: Named = new Named();
  /** The variables that the game puts back itself, so that a copy of one is no loss. */
  readonly restored: readonly string[];
  readonly warnings: readonly Warning[];
  readonly retired: Variants["retired"];
  /** Under `discovered`, what the plugin found. */
  discovery: Discovery | undefined;
  readonly #unknownTags: Variants["unknownTags"];
  protected readonly entries = new Map<Ctor, Entry>();
  protected readonly byTag = new Map<Tag, Ctor>();
  #variants: Variants | undefined;

  constructor(classes: unknown, options: CatalogOptions) {
    if (!isObject(classes) || Array.isArray(classes)) {
      invalidDefinition(
        `auto takes an object whose keys are the tags, such as { Hero, Goblin }, got ${describe(classes)}`,
      );
    }
    const { constants = {}, restored = [], unknownTags = "error" } = options;
    if (typeof unknownTags !== "function") checkOption("unknownTags", unknownTags, ["error", "keep"]);
    if (!Array.isArray(restored) || restored.some(isObject))
      invalidDefinition('restored is a list of names, such as ["units"]');
    this.#unknownTags = unknownTags;
    this.restored = restored;
    this.retired = retiredTags(options.retired);
    this.warnings = unknownOptions("auto", options, ["constants", "restored", "retired", "unknownTags"]);

    // A class that is exported twice goes by its first name, and by "default" only if it has no other.
    const entries = Object.entries(classes).sort(
      ([a], [b]) => Number(a === "default") - Number(b === "default"),
    );
    for (const [tag, value] of entries) {
      const first = this.entries.get(value as Ctor);
      if (first) this.add(first.tag, first.ctor, { aliases: [tag] }, false);
      else if (isClass(value)) this.add(tag, value as Ctor, undefined, false);
      else this.named.note(value, { key: tag });
    }
    this.addConstants(constants);
  }

  addConstants(constants: object): void {
    this.constants.add(constants);
    for (const [key, value] of Object.entries(constants)) this.named.note(value, { key });
    this.named.watch(constants, this.constants.names);
  }

  /** A class that is registered again takes the new tag, and the new options over its earlier ones. Its old tag still loads. */
  add(tag: Tag, ctor: Ctor, given: EntryOptions | undefined, replace: boolean): void {
    this.discover();
    const label = labelOf({ ctor: checkClass(ctor), tag });
    const holder = this.entries.get(this.byTag.get(tag) as Ctor);
    const replaced = replace && holder?.tag === tag && holder.ctor !== ctor ? holder : undefined;
    const previous = this.entries.get(ctor) ?? replaced;
    const before = this.entries.get(ctor)?.options ?? {};
    const options = { ...before, ...given };
    const tags = [tag, ...(previous ? [previous.tag, ...previous.aliases] : []), ...(options.aliases ?? [])];
    for (const each of tags) {
      if (typeof each !== "string" && !Number.isFinite(each)) {
        invalidDefinition(`a tag is a string or a finite number, but that of ${label} is ${describe(each)}`);
      }
      const other = this.byTag.get(each) ?? ctor;
      if (other === ctor || other === replaced?.ctor) continue;
      invalidDefinition(
        `tag ${quote(each)} is used by both ${labelOf(this.entries.get(other) as Entry)} and ${label}; change one, or use .replace`,
      );
    }
    migrationSteps(label, options);
    if (options.schema !== undefined) defOf(options.schema, `the schema of ${label}`);
    for (const list of NAME_LISTS) {
      if (options[list] !== undefined && !Array.isArray(options[list]))
        invalidDefinition(`${list} of ${label} is a list of property names, got ${describe(options[list])}`);
    }

    if (replaced) this.entries.delete(replaced.ctor);
    const earlier = [...(previous?.earlier ?? []), ...(replaced ? [replaced.ctor] : [])];
    this.entries.set(ctor, { tag, ctor, options, aliases: [...new Set(tags)].slice(1), earlier });
    for (const each of tags) this.byTag.set(each, ctor);
    // By the tag, which `restored` can name in a minified build too.
    for (const [name, value] of entriesOf(ctor)) this.named.note(value, { key: `${tag}.${name}` });
    this.#variants = undefined;
  }

  /** Takes in the classes of the files that have run since the last call. */
  discover(): void {}

  /** The names that hold for one save alone. */
  namedNow(_root: object): Named {
    return this.named.late();
  }

  sourceOf(_prototype: object | null): Source | undefined {
    return undefined;
  }

  /** Made on first use, since a class may be registered before the one that it extends. */
  get variants(): Variants {
    if (this.#variants) return this.#variants;
    const variants: Variants = {
      tagKey: TYPE,
      layout: "internal",
      base: Object as unknown as Ctor,
      unknownTags: this.#unknownTags,
      retired: this.retired,
      byTag: new Map(),
      byPrototype: new Map(),
      revision: 0,
    };
    for (const entry of this.entries.values()) {
      const lineage = ancestorsOf(entry.ctor).flatMap((each) => this.entryOf(each) ?? []);
      const member = defineMember([...new Set(lineage)], this.sourceOf(entry.ctor.prototype));
      addMember(variants, member, entry.aliases, undefined);
      for (const { prototype } of entry.earlier) variants.byPrototype.set(prototype, [member]);
    }
    this.#variants = variants;
    return variants;
  }

  memberFor(prototype: object | null): Member | undefined {
    return this.variants.byPrototype.get(prototype as object)?.[0] as Member | undefined;
  }

  /** Whether the object has a form in a save, whatever it holds. */
  knows(value: object): boolean {
    if (isPlain(value) || this.constants.names.has(value) || this.memberFor(Object.getPrototypeOf(value)))
      return true;
    const content = contentOf(value);
    return content ? isBuiltInItself(value, content) : (value as object) instanceof UnknownVariant;
  }

  /** If the value stands for a class or a constant that the program lacks, the key that it was saved under. */
  unknownName(value: unknown): string | undefined {
    if (this.#unknownTags !== "keep" || !(value instanceof UnknownVariant)) return undefined;
    return [CLASS, CONSTANT].find((key) => (value.data as Bag | null)?.[key] === value.tag);
  }

  /** Also a placeholder, which may stand for one. */
  isFunction(value: unknown): boolean {
    return typeof value === "function" || this.unknownName(value) !== undefined;
  }

  protected entryOf(ctor: Ctor): Entry | undefined {
    return this.entries.get(ctor);
  }
}

/** Before `class`, and after compiling for old runtimes, a class is a function that uses `this` or has methods. */
export function isClass(value: unknown): boolean {
  if (typeof value !== "function" || !isObject(value.prototype) || isNative(value)) return false;
  const prototype: Bag = value.prototype;
  // A generator function has a prototype too.
  if (Symbol.toStringTag in value) return false;
  return (
    // Babel locks the prototype, as `class` does. That shows on Hermes too, which keeps no source.
    (!Object.getOwnPropertyDescriptor(value, "prototype")?.writable && !Object.isFrozen(value)) ||
    /^class\b/.test(Function.prototype.toString.call(value)) ||
    Object.getOwnPropertyNames(prototype).length > 1 ||
    Object.getPrototypeOf(prototype) !== Object.prototype ||
    usesThis(value)
  );
}
