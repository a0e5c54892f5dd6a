// The JSON of a lock. It names no class, since class names do not survive minifying.
import { TagwireError } from "../../errors/error.js";
import { type Bag, getOwn, isObject } from "../../json/value.js";
import type { Primitive, Tag, Variants } from "../../schema/def.js";

export const LOCK_FORMAT = 1;

export type Table<T> = Readonly<Record<string, T>>;

/** What one state of a schema writes. */
export interface Release {
  readonly root: Shape;
  readonly types: Table<Shape>;
}

/** A string is a scalar kind, `"json"`, or the name of a typed array's class. */
export type Shape =
  | string
  | { readonly enum: readonly (Primitive | EnumMember)[] }
  | { readonly constant: readonly string[]; readonly aliases?: readonly string[] }
  | { [K in WrapperKind]: { readonly [P in K]: Shape } }[WrapperKind]
  | ObjectMapShape
  | { readonly tuple: readonly Shape[] }
  | { readonly union: readonly Shape[] }
  | RefShape
  | SharedShape
  | ObjectShape
  | VariantsShape
  | AutoShape;

export const LIST_KINDS = ["array", "grid", "set", "linkedList", "map"] as const;
export const WRAPPER_KINDS = [
  ...LIST_KINDS,
  "record",
  "nullable",
  "optional",
  "converted",
  "refined",
] as const;
export type WrapperKind = (typeof WRAPPER_KINDS)[number];

/** A member that is more than its wire value. `value` is left out where it equals `wire`, and `name` where it equals `value`. */
export interface EnumMember {
  readonly wire: Primitive;
  readonly value?: Primitive;
  readonly name?: string;
}

/** A `Map` that is written as an object. */
export interface ObjectMapShape {
  readonly record: Shape;
  readonly keys: Shape;
}

export interface RefShape {
  readonly ref: string;
  /** The tags that a field made by `.of` holds. */
  readonly only?: readonly string[];
}

export interface SharedShape {
  readonly shared: Shape;
  readonly values?: { readonly type?: string };
}

export interface FieldShape {
  readonly type: Shape;
  /** Left out where it is the wire key. */
  readonly property?: string;
  readonly aliases?: readonly string[];
  /** What a missing key means. */
  readonly missing?: "optional" | "default";
  /** The JSON text of the default that saving leaves out. */
  readonly omitted?: string;
  /** It is a constructor argument that leads back to its class, so saving refused a cycle through it. */
  readonly acyclic?: true;
}

/** By wire key. A field with nothing but a type is written as that type. */
export type Fields = Table<Shape | FieldShape>;

export interface ObjectShape {
  readonly class?: true;
  /** The class writes itself, with `toJSON`. */
  readonly handWritten?: true;
  readonly aliases?: readonly string[];
  readonly versions?: Table<number>;
  readonly unknownFields?: "ignore" | "keep";
  readonly fields: Fields;
}

export interface VariantsShape {
  readonly class?: true;
  readonly layout: Variants["layout"];
  readonly tag?: string;
  readonly content?: string;
  readonly unknownTags?: "keep" | "replace";
  readonly defaultTag?: string;
  readonly retired?: readonly string[];
  /** What all members have. */
  readonly fields?: Fields;
  readonly members: Table<ObjectShape>;
}

export interface AutoShape {
  readonly auto: true;
  readonly constants?: readonly string[];
  /** The functions inside the constants, and those of the plugin that the samples held. */
  readonly paths?: readonly string[];
  readonly retired?: readonly string[];
  readonly unknownTags?: "keep" | "replace";
  readonly members: Table<AutoMemberShape>;
  /** The classes that no sample held, where samples were given. */
  readonly unsampled?: readonly string[];
}

export interface AutoMemberShape {
  readonly versions?: Table<number>;
  readonly content?: string;
  readonly schema?: Shape;
  readonly keep?: readonly string[];
  readonly overrides?: readonly string[];
  readonly properties?: Properties;
}

/** The properties that every instance in the samples had, and those that only some had. */
export interface Properties {
  readonly always: readonly string[];
  readonly sometimes?: readonly string[];
}

export function unwrap(shape: Shape): [kind: WrapperKind, inner: Shape] | [] {
  const kind = isObject(shape) && WRAPPER_KINDS.find((each) => each in shape);
  return kind ? [kind, (shape as Record<WrapperKind, Shape>)[kind]] : [];
}

/** Of a `Map` that is written as an object. */
export function keysOf(shape: Shape): Shape | undefined {
  return typeof shape === "object" && "keys" in shape ? shape.keys : undefined;
}

export function fieldsOf(fields: Fields = {}): [key: string, field: FieldShape][] {
  return Object.entries(fields).map(([key, field]) => [
    key,
    typeof field === "object" && "type" in field ? field : { type: field },
  ]);
}

export function isAlwaysWritten({ missing, omitted }: FieldShape): boolean {
  return missing !== "optional" && omitted === undefined;
}

/** A tag as a key of `members`. A string that could be taken for a number is quoted. */
export function keyOfTag(tag: Tag): string {
  return typeof tag === "string" && /^[-\d"]/.test(tag) ? JSON.stringify(tag) : String(tag);
}

export function tagOfKey(key: string): Tag {
  return /^[-\d"]/.test(key) ? JSON.parse(key) : key;
}

export function refuseLock(reason: string): never {
  throw new TagwireError(
    "invalid_argument",
    `this is not a whole lock: ${reason}; restore it from version control`,
  );
}

export function typeNamed({ types }: Release, name: string): Shape {
  return getOwn(types, name) ?? refuseLock(`it has no type ${JSON.stringify(name)}`);
}

/** Whether two releases differ at most in how their types are named and divided, and under the keys `apartFrom`. */
export function isSameShape(ours: Release, theirs: Release, apartFrom: readonly string[] = []): boolean {
  const met = new Map<unknown, Set<unknown>>();
  const pairs: [unknown, unknown, isTable: boolean][] = [[ours.root, theirs.root, false]];
  const isRef = (value: unknown): value is RefShape => isObject(value) && "ref" in value;
  for (const [a, b, isTable] of pairs) {
    if (met.get(a)?.has(b)) continue;
    met.set(a, (met.get(a) ?? new Set()).add(b));
    if (!isTable && (isRef(a) || isRef(b))) {
      pairs.push([isRef(a) ? typeNamed(ours, a.ref) : a, isRef(b) ? typeNamed(theirs, b.ref) : b, false]);
      pairs.push([(a as Bag | undefined)?.only, (b as Bag | undefined)?.only, false]);
    } else if (isObject(a) && isObject(b)) {
      for (const key of new Set([...Object.keys(a), ...Object.keys(b)])) {
        if (!isTable && apartFrom.includes(key)) continue;
        pairs.push([getOwn(a, key), getOwn(b, key), !isTable && (key === "fields" || key === "members")]);
      }
    } else if (a !== b) return false;
  }
  return true;
}
