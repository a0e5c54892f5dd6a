import { describe } from "../errors/describe.js";
import { invalidDefinition, type PathKey, quote } from "../errors/error.js";
import type { Bag, JsonObject } from "../json/value.js";
import type { Naming } from "./naming.js";
import type { UnknownVariant } from "./unknown-variant.js";

export type Tag = string | number;
export type Primitive = string | number | boolean | null;
export type UnknownFields = "error" | "ignore" | "keep";
export type ScalarKind = "string" | "boolean" | "int" | "number" | "bigint" | "int64" | "date";
export type Migration = (old: JsonObject) => unknown;
export type Ctor = new (...args: unknown[]) => Bag;

export interface TypedArrayCtor {
  new (buffer: ArrayBuffer): ArrayBufferView;
  readonly BYTES_PER_ELEMENT: number;
}

/** Why a value fails a refinement, and where inside the value. */
export interface Objection {
  readonly message: string;
  readonly path?: readonly PathKey[];
}

/** What a schema describes, as plain data. */
export type Def =
  | { readonly kind: ScalarKind | "json" }
  | { readonly kind: "enum"; readonly values: readonly Primitive[]; readonly wires: readonly Primitive[] }
  | { readonly kind: "constant"; readonly byName: ReadonlyMap<string, unknown> }
  | { readonly kind: "typedArray"; readonly ctor: TypedArrayCtor }
  | {
      readonly kind: "array" | "grid" | "set" | "linkedList" | "map";
      readonly inner: Def;
      /** Of a map that is written as an object. */
      readonly layout?: "object";
      /** Of an array that is a row of a grid. */
      readonly isRow?: boolean;
    }
  | { readonly kind: "record"; readonly inner: Def }
  | { readonly kind: "tuple" | "union"; readonly items: readonly Def[] }
  | { readonly kind: "struct"; readonly struct: StructDef }
  | { readonly kind: "variants"; readonly variants: Variants; readonly only?: Ctor }
  | { readonly kind: "shared"; readonly inner: Def; readonly values?: ValuesLayout }
  | CustomDef
  | { readonly kind: "lazy"; readonly resolve: () => Def }
  | {
      readonly kind: "convert";
      readonly inner: Def;
      encode(value: unknown, context: unknown): unknown;
      decode(wire: unknown, context: unknown): unknown;
    }
  | Modifier;

/** How `t.values` wraps a collection. */
export interface ValuesLayout {
  readonly type: string | undefined;
  readonly alwaysId: boolean;
}

/** A schema that brings its own plan, so that a program which does not use it does not bundle it. */
export interface CustomDef {
  readonly kind: "custom";
  readonly engine: number;
  /** Takes the `Planner` and gives a `Plan`, which this layer does not know. */
  plan(planner: never): unknown;
}

/** A custom plan calls into the engine of whichever copy runs it. This has to rise when those calls change. */
export const ENGINE = 2;

export function refuseCopy(): never {
  return invalidDefinition("this schema is from another version of tagwire; update the older copy");
}

export type Modifier = { readonly inner: Def } & (
  | { readonly kind: "nullable" | "optional" }
  | { readonly kind: "default"; readonly value: unknown }
  | { readonly kind: "refine"; readonly object: (value: unknown) => Objection | undefined }
  | { readonly kind: "key" | "aliases"; readonly keys: readonly string[] }
);

/** Options that a mapper sets for all objects, and a class for itself. A `t.object` takes all but `putBack`. */
export interface FieldStyle {
  /** Turns property names into wire keys. `.key` wins. */
  readonly naming?: Naming;
  /** What loading does with members that no field claims. Default `"error"`. */
  readonly unknownFields?: UnknownFields;
  /** Leaves out fields that are null, and reads a missing nullable field as null. */
  readonly omitNull?: boolean;
  /** Leaves out fields that equal their default. */
  readonly omitDefaults?: boolean;
  /**
   * Who wins where a constructor or `create` makes another value than the save has: `true` for the save,
   * `false` for what they made. Unset, the save wins, and a notice says so.
   */
  readonly putBack?: boolean;
}

export interface VersionDef {
  readonly key: string;
  /** Whose version it is, for messages. */
  readonly label: string;
  /** The step at index i leads from version i + 1; the current version is one more than the length. */
  readonly steps: readonly Migration[];
}

/** A loss that the definition alone gives away. It is reported when the schema is used. */
export interface Warning {
  readonly topic: string;
  readonly reason: string;
}

/** A class, a registry member or a `t.object`, with all that it inherits. */
export interface StructDef {
  /** For messages only. */
  readonly label: string;
  readonly ctor?: Ctor;
  readonly tag?: Tag;
  /** The property that holds the tag, if instances have one. */
  readonly tagKey?: string;
  readonly fields: readonly FieldDef[];
  /** Properties marked `t.ignore`. */
  readonly ignored: readonly string[];
  /** Properties that are neither listed nor ignored are expected. */
  readonly partial: boolean;
  /** False when instances are made from the prototype. */
  readonly construct: boolean;
  /** Fields that the constructor or `create` receives. */
  readonly args: readonly string[];
  readonly create?: (fields: Bag, context: unknown, member: { tag?: Tag; Class?: Ctor }) => unknown;
  readonly afterLoad: readonly ((instance: unknown, context: unknown) => void)[];
  /** One for each level, the registry's first. */
  readonly versions: readonly VersionDef[];
  readonly warnings: readonly Warning[];
  readonly style: FieldStyle;
  /** The names of the class's own JSON methods, when they take the place of fields. */
  readonly methods?: readonly [to: string, from: string];
}

export interface FieldDef {
  readonly name: string;
  readonly def: Def;
  readonly declaredIn: string;
}

/** The members of a registry or a `t.tagged`. A registry's tables grow as classes are registered. */
export interface Variants {
  readonly tagKey: string;
  readonly layout: "internal" | "adjacent" | "external" | "array";
  readonly contentKey?: string;
  /** Absent for plain data. */
  readonly base?: Ctor;
  readonly unknownTags: "error" | "keep" | ((unknown: UnknownVariant, context: unknown) => unknown);
  /** The tag of an object that has none. */
  readonly defaultTag?: Tag;
  /** Tags whose objects loading leaves out. Absent if there are none. */
  readonly retired?: ReadonlySet<Tag>;
  /** An object's keys are strings, so the variant "1" of `t.tagged` has a twin here that takes the number 1. */
  readonly byNumber?: Map<Tag, StructDef>;
  /** Current tags and their aliases. */
  readonly byTag: Map<Tag, StructDef>;
  readonly byPrototype: Map<object, StructDef[]>;
  /** What the members of each branch inherit, by the prototype of its class. */
  readonly branches?: Map<object, StructDef>;
  /** Rises with every change, so that caches know when to refill. */
  revision: number;
}

export function describeField({ name, declaredIn }: Omit<FieldDef, "def">): string {
  return `field ${quote(name)} of ${declaredIn}`;
}

export function defOf(schema: unknown, role: string | Omit<FieldDef, "def"> = "the schema"): Def {
  const def = (schema as { "~def"?: Def } | undefined)?.["~def"];
  if (def) return def;
  const subject = typeof role === "string" ? role : describeField(role);
  return invalidDefinition(
    `${subject} is ${describe(schema)}, not a schema; use t.lazy for one defined later`,
  );
}

const MODIFIER_KINDS: readonly string[] = ["nullable", "optional", "default", "refine", "key", "aliases"];

/** The modifiers around a schema, outermost first, and what they wrap. */
export function peel(def: Def, throughLazy: boolean): { modifiers: Modifier[]; core: Def } {
  const modifiers: Modifier[] = [];
  let core = def;
  for (let steps = 0; steps < 1000; steps++) {
    if (core.kind === "lazy" && throughLazy) core = core.resolve();
    else if (MODIFIER_KINDS.includes(core.kind)) {
      modifiers.push(core as Modifier);
      core = (core as Modifier).inner;
    } else return { modifiers, core };
  }
  return invalidDefinition("t.lazy leads only to itself; put an object or container in between");
}
