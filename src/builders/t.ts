import { describe } from "../errors/describe.js";
import { invalidDefinition } from "../errors/error.js";
import type { Json } from "../json/value.js";
import {
  type Ctor,
  type Def,
  defOf,
  type FieldStyle,
  type Primitive,
  type Tag,
  type TypedArrayCtor,
} from "../schema/def.js";
import { checkObjectKey, defineConstant, defineEnum } from "../schema/enum.js";
import type { LinkedList } from "../schema/linked-list.js";
import { CLASS_OPTIONS, checkOption, OBJECT_OPTIONS, type StructOptions } from "../schema/options.js";
import type { Infer, Schema } from "../schema/schema.js";
import type { StandardSchema } from "../schema/standard.js";
import { defineClass, defineLevel } from "../schema/struct.js";
import { defineTagged } from "../schema/tagged.js";
import { VERSION } from "../schema/wire.js";
import { wireKeys } from "../schema/wire-keys.js";
import type { Checked } from "./checks.js";
import type {
  Args,
  ClassMistake,
  Giving,
  MemberOptions,
  NothingInherited,
  OptionName,
  PrivateFields,
  Schemas,
  Versioning,
} from "./class-types.js";
import { enumSources } from "./enum-names.js";
import { withItsCode } from "./schema-code.js";
import { SchemaObject } from "./schema-object.js";
import { type ConstantName, staticsOf } from "./statics.js";
import type { AnyClass, InstanceOf, IsUntyped, None, Plain, ValuesOf } from "./value-types.js";

type AnySchema = Schema<unknown>;

type EnumSpelling<Name extends PropertyKey> = {
  /** How members are written: by `"value"` (default), `"name"`, `"index"`, or through a table by name. */
  readonly wire?: "value" | "name" | "index" | { readonly [K in Name]: Primitive };
};

function schema<T>(def: Def): Schema<T> {
  return new SchemaObject(withItsCode(def));
}

function holding<T>(
  kind: "array" | "grid" | "set" | "linkedList" | "map" | "record" | "shared",
  item: unknown,
): Schema<T> {
  return schema({ kind, inner: defOf(item, `the argument of t.${kind}`) });
}

function defsOf(items: readonly AnySchema[]): Def[] {
  if (!Array.isArray(items)) invalidDefinition("t.tuple and t.union take their schemas in one array");
  return items.map((item, index) => defOf(item, `item ${index}`));
}

/** Any text. */
export const string: Schema<string> = schema({ kind: "string" });
/** `true` or `false`. */
export const boolean: Schema<boolean> = schema({ kind: "boolean" });
/** A whole number, at most 2^53 − 1 in size. */
export const int: Schema<number> = schema({ kind: "int" });
/** Any number. `NaN` and the infinities are written as strings. */
export const number: Schema<number> = schema({ kind: "number" });
/** A `bigint`, written as digits in a string. */
export const bigint: Schema<bigint> = schema({ kind: "bigint" });
/** A `bigint` written as a bare JSON number, as other programs write 64-bit ids. */
export const int64: Schema<bigint> = schema({ kind: "int64" });
/** A valid `Date`, written as ISO 8601 in UTC. */
export const date: Schema<Date> = schema({ kind: "date" });
/** An `ArrayBuffer`, written as its bytes in base64. */
export const arrayBuffer: Schema<ArrayBuffer> = schema({ kind: "typedArray", ctor: ArrayBuffer as never });
/** Any JSON. Keys such as `$ref` are plain data inside it. */
export const json: Schema<Json> = schema({ kind: "json" });
/**
 * In `fields` or `privateFields`: a property that is deliberately not saved.
 *
 * @example
 * t.class(Ship, { fields: { speed: t.number, sprite: t.ignore } });
 */
export const ignore: { readonly ignored: true } = { ignored: true };

/**
 * Exactly this string, number, boolean or null.
 *
 * @example
 * const header = t.object({ game: t.literal("skyfall") });
 */
export function literal<const T extends Primitive>(value: T): Schema<T> {
  return schema(defineEnum([value]));
}

/**
 * One of a list of values, or a member of a TypeScript enum.
 *
 * @example
 * const facing = t.enum(["UP", "DOWN"]);
 * const element = t.enum(Element, { wire: "name" });
 */
function enumeration<const E extends readonly Primitive[] | { readonly [name: string]: string | number }>(
  members: E,
  options: EnumSpelling<E extends readonly (infer V)[] ? `${V & Primitive}` : keyof E & string> = {},
): Schema<E extends readonly (infer V)[] ? V : E[keyof E & string]> {
  const def = defineEnum(members, options.wire);
  if (!Array.isArray(members)) enumSources.set(def, members);
  return schema(def);
}

/**
 * One of these very objects or functions, saved as its name. Given a class, it takes the statics that are
 * instances of that class or, if there are none, all statics.
 *
 * @example
 * const think = t.constant({ patrol, chase }, { aliases: { walk: "patrol" } });
 * const terrain = t.constant(Terrain);
 */
export function constant<V extends object>(
  values: V,
  options: {
    /** Earlier names that still load, each with its current name. */
    readonly aliases?: { readonly [earlier: string]: NoInfer<ConstantName<V> & string> };
  } = {},
): Schema<V[ConstantName<V>]> {
  return schema(defineConstant(typeof values === "function" ? staticsOf(values) : values, options.aliases));
}

/**
 * A typed array of this class, written as its bytes in base64.
 *
 * @example
 * const heights = t.typedArray(Uint8Array);
 */
export function typedArray<T>(
  // The result of `slice` is the array over a plain `ArrayBuffer`, in a spelling that TypeScript 5.4 reads.
  ctor: TypedArrayCtor & { readonly prototype: { slice(): T } },
): Schema<T> {
  if (!ctor?.BYTES_PER_ELEMENT)
    invalidDefinition(`expected a class such as Uint8Array, got ${describe(ctor)}`);
  return schema({ kind: "typedArray", ctor });
}

/**
 * An array whose items all have one schema.
 *
 * @example
 * const inventory = t.array(items);
 */
export function array<T>(item: Schema<T>): Schema<T[]> {
  return holding("array", item);
}

/**
 * An array of rows of equal length.
 *
 * @example
 * const map = t.grid(tiles); // Tile[][]
 */
export function grid<T>(cell: Schema<T>): Schema<T[][]> {
  return holding(
    "grid",
    schema({ kind: "array", inner: defOf(cell, "the argument of t.grid"), isRow: true }),
  );
}

/** tagwire's `LinkedList`, written as an array. */
export function linkedList<T>(item: Schema<T>): Schema<LinkedList<T>> {
  return holding("linkedList", item);
}

/** A `Set`, written as an array in its own order. */
export function set<T>(item: Schema<T>): Schema<Set<T>> {
  return holding("set", item);
}

/**
 * A `Map`, written as an array of `[key, value]` pairs. Its keys may be instances.
 *
 * @example
 * const threat = t.map(entities, t.number);
 * const names = t.map(t.int, t.string, { layout: "object" }); // {"3":"Ada"}
 */
export function map<K, V>(
  key: Schema<K>,
  value: Schema<V>,
  options: {
    /** Writes the map as a JSON object. Its keys must then be strings, integers, constants or members of an enum. */
    readonly layout?: "object";
  } = {},
): Schema<Map<K, V>> {
  const { layout } = options;
  const inner = defOf(tuple([key, value]));
  checkOption("layout", layout, ["object"]);
  if (!layout) return schema({ kind: "map", inner });
  checkObjectKey(defOf(key));
  return schema({ kind: "map", inner, layout });
}

/**
 * A plain object with any keys. Keys such as `$ref` are plain data inside it.
 *
 * @example
 * const flags = t.record(t.boolean);
 */
export function record<T>(value: Schema<T>): Schema<Record<string, T>> {
  return holding("record", value);
}

/**
 * An array of fixed length, with a schema for each position.
 *
 * @example
 * const position = t.tuple([t.int, t.int]);
 */
export function tuple<const S extends readonly AnySchema[]>(
  items: S,
): Schema<{ -readonly [I in keyof S]: Infer<S[I]> }> {
  return schema({ kind: "tuple", items: defsOf(items) });
}

/**
 * A value that fits one of the options. Loading takes the first that fits, and saving refuses a value
 * that would load as another option.
 *
 * @example
 * const id = t.union([t.int, t.string]);
 */
export function union<const S extends readonly AnySchema[]>(options: S): Schema<Infer<S[number]>> {
  if (options.length === 0) invalidDefinition("t.union needs at least one option");
  return schema({ kind: "union", items: defsOf(options) });
}

/**
 * A plain object with these fields. It has no identity unless it is wrapped in `t.shared`.
 *
 * @example
 * const stats = t.object({ hp: t.int, title: t.string.optional() });
 */
export function object<F extends Schemas>(
  fields: F,
  options: Omit<FieldStyle, "putBack"> & Versioning = {},
): Schema<ValuesOf<F>> {
  const struct = defineLevel("the object", { ...options, fields }, [...OBJECT_OPTIONS, "fields"], VERSION);
  wireKeys(struct, undefined);
  return schema({ kind: "struct", struct });
}

/**
 * Plain objects told apart by the number or string under `tagKey`. Each variant is a tag and a `t.object`.
 *
 * @example
 * const order = t.tagged("op", [[1, t.object({ x: t.int })], [2, t.object({})]]);
 */
export function tagged<const Key extends string, const V extends readonly (readonly [Tag, Schema<object>])[]>(
  tagKey: Key,
  members: V,
): Schema<{ [I in keyof V]: Plain<Record<Key, V[I][0]> & Infer<V[I][1]>> }[number]>;
/**
 * Plain objects told apart by the string under `tagKey`. Each variant is a `t.object`.
 *
 * @example
 * const order = t.tagged("kind", { move: t.object({ x: t.int, y: t.int }), wait: t.object({}) });
 */
export function tagged<const Key extends string, V extends { readonly [tag: string]: Schema<object> }>(
  tagKey: Key,
  members: V,
): Schema<{ [K in keyof V]: Plain<Record<Key, `${K & Tag}`> & Infer<V[K]>> }[keyof V]>;
export function tagged(tagKey: string, members: object): AnySchema {
  return schema({ kind: "variants", variants: defineTagged(tagKey, members) });
}

/**
 * A schema that is looked up on first use, for recursion. The compiler needs its type written out.
 *
 * @example
 * const room = t.class(Room, { fields: { exits: t.array(t.lazy((): Schema<Room> => room)) } });
 */
export function lazy<T, Given = unknown>(
  get: () => Schema<T> & Given,
): Schema<T | (IsUntyped<Given> extends true ? Given & T : never)> {
  let def: Def | undefined;
  return schema({ kind: "lazy", resolve: () => (def ??= defOf(get(), "the result of t.lazy")) });
}

/**
 * Saves a `T` as a value of `wire`. Both functions get the `context` of the call.
 *
 * @example
 * const url = t.convert(t.string, { encode: (url: URL) => url.href, decode: (href) => new URL(href) });
 */
export function convert<Wire, T, Context = unknown>(
  wire: Schema<Wire>,
  converter: {
    /** Gives what is saved in place of the value. */
    encode: (value: T, context: Context) => NoInfer<Wire>;
    /** Makes the value from what was saved. */
    decode: (wire: Wire, context: Context) => T;
  },
): Schema<T>;
/** For functions that have an optional second parameter of their own, as `parseInt` has. */
export function convert<Wire, T>(
  wire: Schema<Wire>,
  converter: { encode: (value: T) => NoInfer<Wire>; decode: (wire: Wire) => T },
): Schema<T>;
export function convert(
  wire: AnySchema,
  converter: Omit<Def & { kind: "convert" }, "kind" | "inner">,
): AnySchema {
  return schema({
    kind: "convert",
    inner: defOf(wire, "the wire schema of t.convert"),
    encode: converter.encode,
    decode: converter.decode,
  });
}

/**
 * Gives a plain object or container identity, as class instances have: what two places share is saved once.
 *
 * @example
 * const item = t.shared(t.object({ name: t.string }));
 * const hero = t.object({ inventory: t.array(item), held: item.nullable() });
 */
export function shared<T>(inner: Schema<T>): Schema<T> {
  return holding("shared", inner);
}

/**
 * A collection as .NET writes it when it preserves references: `{"$id":"2","$values":[…]}`. It has identity.
 *
 * @example
 * const units = t.values(t.array(unit));
 */
export function values<T>(
  collection: Schema<T>,
  options: {
    /** The collection's `$type`, in files that have one. */
    readonly type?: string;
    /** `false` writes the `$id` only when something refers to it. */
    readonly alwaysId?: boolean;
  } = {},
): Schema<T> {
  const { type, alwaysId = true } = options;
  return schema({
    kind: "shared",
    inner: defOf(collection, "the argument of t.values"),
    values: { type, alwaysId },
  });
}

/**
 * JSON that a Standard Schema (zod, valibot) checks. The value is kept as it is, never transformed.
 *
 * @example
 * const settings = t.standard(z.object({ volume: z.number().max(1) }));
 */
export function standard<Input>(checker: StandardSchema<Input>): Schema<Input> {
  return json.check(checker) as Schema<Input>;
}

/**
 * Instances of exactly this class. For a class with subclasses, use `registry`.
 *
 * @example
 * const hero = t.class(Hero, { args: ["name"], fields: { name: t.string, hp: t.int, sprite: t.ignore } });
 */
function classSchema<
  C extends AnyClass,
  F extends object = None,
  P extends PrivateFields = None,
  const A extends Args = undefined,
  Named extends OptionName = never,
  Context = unknown,
  Construct extends boolean = never,
>(
  ctor: Checked<C, ClassMistake<C, NothingInherited, F, P, A, Named, Construct>>,
  options?: MemberOptions<NoInfer<InstanceOf<C>>, NothingInherited, F, P, A, Context, Construct> &
    Giving<Named>,
): Schema<InstanceOf<C>>;
function classSchema(ctor: unknown, options: object = {}): AnySchema {
  const struct = defineClass(ctor as Ctor, options as StructOptions, CLASS_OPTIONS);
  wireKeys(struct, undefined);
  return schema({ kind: "shared", inner: { kind: "struct", struct } });
}

export { classSchema as class, enumeration as enum };
