import type { LoadState } from "../engine/graph/pending.js";
import { isNative } from "../engine/leaves/built-in.js";
import { className } from "../errors/describe.js";
import type { Bag } from "../json/value.js";
import { hasOwnPrivateMembers, hasPrivateMembers } from "../schema/class-source.js";
import { type Ctor, type Def, defOf, type StructDef, type Tag } from "../schema/def.js";
import { type StructOptions, unknownOptions } from "../schema/options.js";
import type { PrivateField, SourceFacts } from "../schema/source-facts.js";
import { defineLevel } from "../schema/struct.js";
import { branchVersionKey, VERSION } from "../schema/wire.js";
import { type Content, contentOfClass } from "./contents.js";
import { nameOf } from "./keys.js";
import type { Site } from "./refusals.js";

export interface EntryOptions extends Pick<StructOptions, "create" | "afterLoad" | "version" | "migrations"> {
  readonly ignore?: readonly string[];
  readonly keep?: readonly string[];
  readonly overrides?: readonly string[];
  readonly aliases?: readonly Tag[];
  readonly schema?: unknown;
}

/** The options that list properties. Subclasses add to them. */
export const NAME_LISTS = ["ignore", "keep", "overrides"] as const;

const ENTRY_OPTIONS = [...NAME_LISTS, "create", "afterLoad", "aliases", "version", "migrations", "schema"];

/** A class as it was registered. */
export interface Entry {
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
  /** Properties, or paths such as `pos.x`, that are saved whatever they are. None of them is in `ignored`. */
  readonly keep: readonly string[];
  readonly overrides: readonly string[];
  readonly schema: Def | undefined;
  readonly content: Content | undefined;
  /** Under `discovered`, what the plugin saw in its source. */
  readonly source: Source | undefined;
  /** What only its constructor can make, if anything. */
  hiddenState(): string | undefined;
  /** The version keys that earlier tags of the classes above it gave, each with the present one. */
  readonly renamedKeys: readonly (readonly [earlier: string, key: string])[];
  /** The reader's own: see plain-instance.ts. */
  readonly forms: unknown[];
}

/** A value that is written under `key`: what `get` gives or, if there is none, `object[name]`. */
export interface Property {
  readonly name: string;
  readonly key: string;
  readonly get: ((object: Bag) => unknown) | undefined;
}

/** How the #private fields and arrow functions of one class are saved and loaded. See discovering.ts. */
export interface Source {
  readonly facts: SourceFacts;
  readonly arrows: readonly (string | PrivateField)[];
  complete(properties: Property[], member: Member, site: Site): Property[];
  stepsFor(member: Member, keys: readonly string[]): SourceSteps;
}

/** For an instance that was saved with certain keys. */
export interface SourceSteps {
  /** By the index of a key, the field that it is for. */
  readonly privateFields: readonly (PrivateField | undefined)[];
  blank(start: Bag | undefined): Bag | undefined;
  finish(object: Bag, load: LoadState): void;
}

/** `lineage` is the class's own entry, and then those of the registered classes above it. */
export function defineMember(lineage: readonly Entry[], source: Source | undefined): Member {
  const [{ ctor, tag, options }, ...above] = lineage;
  const level = lineage.reduceRight((parent: StructDef | undefined, each) => {
    const { afterLoad, version, migrations } = each.options;
    const key = each.ctor === ctor ? VERSION : branchVersionKey(String(each.tag));
    return defineLevel(labelOf(each), { afterLoad, version, migrations }, ENTRY_OPTIONS, key, parent);
  }, undefined) as StructDef;
  const [ignore, keep, overrides] = NAME_LISTS.map((list) => [
    ...new Set([...lineage].reverse().flatMap((each) => (each.options[list] ?? []).map(String))),
  ]);
  const content = contentOfClass(ctor);
  let hidden: [string | undefined] | undefined;
  return {
    ...level,
    ctor,
    tag,
    ignored: ignore.filter((name) => !keep.includes(name)),
    keep,
    overrides,
    create: options.create,
    construct: false,
    schema: options.schema === undefined ? undefined : defOf(options.schema),
    content,
    source,
    warnings: lineage.flatMap((each) => unknownOptions(labelOf(each), each.options, ENTRY_OPTIONS)),
    hiddenState() {
      hidden ??= [hiddenStateOf(ctor, content, source?.facts)];
      return hidden[0];
    },
    renamedKeys: above.flatMap((each) =>
      each.aliases.map(
        (alias) => [branchVersionKey(String(alias)), branchVersionKey(String(each.tag))] as const,
      ),
    ),
    forms: [],
  };
}

/** Whether `ignore` names the property or the #private field that a key of a save is for. */
export function isIgnored({ ignored }: Member, key: string): boolean {
  if (ignored.length === 0) return false;
  return ignored.includes(key.startsWith("$#") ? key.slice(1).split(":")[0] : (nameOf(key) as string));
}

/** An arrow field that has a method's name covers it by the class's own wish. */
export function mayOverride(member: Member | undefined, name: string): boolean {
  return Boolean(member?.overrides.includes(name) || member?.source?.arrows.includes(name));
}

export function labelOf({ ctor, tag }: Pick<Entry, "ctor" | "tag">): string {
  return ctor.name && ctor.name !== "default" ? className(ctor) : String(tag);
}

/** The class itself, and then those above it. */
export function ancestorsOf(ctor: Ctor): Ctor[] {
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

function hiddenStateOf(
  ctor: Ctor,
  content: Content | undefined,
  facts: SourceFacts | undefined,
): string | undefined {
  const native = content ? undefined : ancestorsOf(ctor).find(isNative);
  if (native) return `the inner state of a built-in ${className(native)}`;
  // A URL has #private members of its own, which its constructor makes.
  if (content && hasPrivateMembers(content.base.prototype)) return undefined;
  const first = ancestorsOf(ctor).findLast(
    ({ prototype }) => !facts?.covers(prototype) && hasOwnPrivateMembers(prototype),
  );
  return first && `#private members${first === ctor ? "" : ` from ${className(first)}`}`;
}
