import type { Primitive, Tag } from "../../schema/def.js";

/** One type, in the format of Dart's squint_json. Keys that squint_json does not know are optional. */
export interface TypeMetadata {
  readonly className: string;
  /** For a class: all of its members, inherited ones and the tag too. */
  readonly members?: readonly MemberMetadata[];
  /** For an enum: the names of its members, and how JSON spells each. */
  readonly values?: readonly string[];
  readonly valuesJSON?: readonly string[];
  /** The JSON values themselves, when some are not strings. */
  readonly exactValues?: readonly Primitive[];
  readonly typeParameters?: readonly string[];
  readonly abstract?: boolean;
  readonly extends?: string;
  /** The classes that extend this one directly. */
  readonly subclasses?: readonly string[];
  readonly tagKey?: string;
  readonly tag?: Tag;
  readonly tagAliases?: readonly string[];
  /** Its own `toJSON` decides what is written, so the members are not known. */
  readonly opaque?: boolean;
  readonly generator?: string;
}

export interface MemberMetadata {
  readonly name: string;
  readonly type: string;
  readonly nullable: boolean;
  /** The key in JSON, when that is not the name. */
  readonly key?: string;
  readonly aliases?: readonly string[];
  /** The type in tagwire's wider vocabulary, when `type` only comes close. */
  readonly exactType?: string;
}

export const GENERATOR = "tagwire analyze";

export function metadataFileName(className: string): string {
  return `sqdb_${className.toLowerCase()}.json`;
}

/** Dart's typed lists, by the JavaScript array that matches each. */
export const TYPED_LISTS: ReadonlyMap<string, string> = new Map(
  "Int8 Uint8 Uint8Clamped Int16 Uint16 Int32 Uint32 Float32 Float64 BigInt64 BigUint64"
    .split(" ")
    .map((element) => [`${element}Array`, `${element.replace("Big", "")}List`]),
);

/** The names of scalars. squint_json has none of the last three, and gets `String` or `int` for them. */
export const SCALAR_NAMES = {
  string: "String",
  boolean: "bool",
  int: "int",
  number: "double",
  json: "dynamic",
  date: "DateTime",
  bigint: "BigInt",
  int64: "Int64",
} as const;

/** The names that `exactType` has for types with one argument. */
export const WRAPPER_NAMES = {
  array: "List",
  grid: "Grid",
  set: "Set",
  linkedList: "LinkedList",
  optional: "Optional",
} as const;

const VOCABULARY: ReadonlySet<string> = new Set([
  ...Object.values(SCALAR_NAMES),
  ...Object.values(WRAPPER_NAMES),
  ...TYPED_LISTS.values(),
  ..."Map Pairs Tuple Union Literal Base64 num Object".split(" "),
]);

/** In `exactType`, this tells a class such as Grid or DateTime from the built-in type of that name. */
export const DECLARED_MARK = "@";

export function exactName(declared: string): string {
  return VOCABULARY.has(declared) ? DECLARED_MARK + declared : declared;
}
