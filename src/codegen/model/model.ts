import type { Primitive, Tag } from "../../schema/def.js";
import type { Place } from "./problems.js";

/** Something that a user's module exports. */
export interface Export {
  readonly file: string;
  /** The exported name, or "default". */
  readonly name: string;
  /** What its own file calls it. */
  readonly local: string;
  /** What leads from the export to the thing, such as `.Kind` in a namespace. */
  readonly path?: string;
  /** `file` is the name of a package. */
  readonly isPackage?: boolean;
}

/** A piece of code, with the exports that it needs imported. */
export type Snippet = readonly (string | Export)[];

export interface Literal<T extends Primitive = Primitive> {
  readonly value: T;
  /** Set for a member of a TypeScript enum, which its bare value cannot stand for. */
  readonly spelling?: Snippet;
}

/** A value that is saved as its name. */
export interface Constant {
  readonly name: string;
  readonly value: Snippet;
  readonly aliases: readonly string[];
}

export type Scalar = "string" | "boolean" | "int" | "int64" | "number" | "bigint" | "date" | "json";
export type Container = "array" | "grid" | "set" | "linkedList" | "record";
/**
 * "escaped" holds foreign JSON that uses keys which the wire format reserves. Inside it, "unescaped"
 * holds records and plain JSON, which show their keys to the user.
 */
export type Wrapper = "nullable" | "optional" | "shared" | "escaped" | "unescaped";

export type Type =
  | { readonly kind: Scalar }
  | { readonly kind: Container | Wrapper; readonly item: Type }
  | { readonly kind: "map" | "tuple" | "union"; readonly items: readonly Type[] }
  /** A collection under `$values`. `tag` is the `$type` beside it. */
  | { readonly kind: "values"; readonly item: Type; readonly tag?: string; readonly alwaysId: boolean }
  /** A record whose JSON has a tag among the entries. */
  | { readonly kind: "taggedRecord"; readonly item: Type; readonly tagKey: string; readonly tag: string }
  /** A tuple in which the item at `restAt` stands for any number. */
  | { readonly kind: "openTuple"; readonly items: readonly Type[]; readonly restAt: number }
  /** An option of a union that JSON could not tell from another. The first name is written. */
  | { readonly kind: "labelled"; readonly item: Type; readonly names: readonly string[] }
  /** An optional value whose absence is written, since a missing key means the default. */
  | { readonly kind: "explicit"; readonly item: Type }
  | { readonly kind: "constant"; readonly values: readonly Constant[] }
  /** Something that the call's context holds, or an ignored property of a plain object. */
  | { readonly kind: "context" | "omitted" }
  | { readonly kind: "literals"; readonly values: readonly Literal[] }
  | { readonly kind: "typedArray"; readonly name: string; readonly wire: "base64" | "numbers" }
  | { readonly kind: "object"; readonly fields: readonly Field[] }
  | { readonly kind: "tagged"; readonly tagKey: string; readonly variants: readonly Variant[] }
  | { readonly kind: "named"; readonly target: Declaration; readonly items: readonly Type[] }
  | { readonly kind: "parameter"; readonly index: number }
  | { readonly kind: "custom"; readonly schema: Export };

export interface Variant {
  readonly tag: string;
  readonly fields: readonly Field[];
}

export interface Field {
  readonly name: string;
  readonly key: string;
  readonly type: Type;
  readonly aliases?: readonly string[];
  /** What a missing key loads as. */
  readonly fallback?: Snippet;
  /** What a written constructor assigns when it is given nothing. */
  readonly initial?: string;
  readonly isPrivate?: boolean;
  /** The property's type says more than a schema can check, as a branded string does. */
  readonly needsCast?: boolean;
  readonly place?: Place;
}

export interface TypeParameter {
  readonly name: string;
  readonly constraint?: Snippet;
}

interface Named {
  name: string;
  parameters: readonly TypeParameter[];
  /** Where to import it from. What has no source is written out. */
  source?: Export;
  place?: Place;
}

/** A field's name, nothing, an object whose keys take fields, or false for a required value that is not saved. */
export type Argument = string | undefined | false | ReadonlyMap<string, string>;

export type Construction =
  /** `restored` are fields that the constructor alters, so that the saved values are put back. */
  | { readonly by: "constructor"; readonly args: readonly Argument[]; readonly restored: readonly string[] }
  /** `args` are the fields that it takes, where that is not all of them. */
  | {
      readonly by: "factory";
      readonly method: string;
      readonly takesContext: boolean;
      readonly args: readonly string[] | undefined;
      readonly isInherited: boolean;
    }
  /** No constructor runs. `presets` are the properties that it would set and that are not saved. */
  | { readonly by: "prototype"; readonly presets: ReadonlyMap<string, string> }
  | { readonly by: "fromJSON" };

export interface Version {
  readonly current: number;
  readonly migrations?: Export;
  /** Set where subclasses share the counter: its name in saves, and the version of those that lack it. */
  readonly shared?: { readonly name: string; readonly from: number };
}

/** A method to call after loading. */
export interface Hook {
  readonly method: string;
  readonly isPrivate: boolean;
  readonly takesContext: boolean;
}

export interface ClassDeclaration extends Named {
  readonly kind: "class";
  isAbstract: boolean;
  /** Inherited ones too, but not the tag. */
  fields: Field[];
  /** Public properties that are not saved. */
  ignored: string[];
  ignoredPrivate?: string[];
  construction: Construction;
  hooks?: readonly Hook[];
  /** It has `toJSON`, which would be used if no field were listed. */
  overridesJson?: boolean;
  /** Its fields have the types that its parameters are given, since its registry cannot pass those on. */
  isErased?: boolean;
  /** It extends a library's class, whose properties are not listed. */
  isPartial?: boolean;
  /** Its fields are not known, so whatever it loads is kept as it is. */
  isOpaque?: boolean;
  version?: Version;
  hierarchy?: Hierarchy;
  parent?: ClassDeclaration;
  tag?: Literal<Tag>;
  tagAliases?: readonly string[];
  contract?: Contract;
}

/** The user's interface or abstract class that a written class makes concrete. */
export interface Contract {
  readonly source: Export;
  /** The fields that an abstract class declares itself. */
  readonly inherited: readonly string[];
  /** The fields that its constructor takes. An interface has none. */
  readonly superArgs?: readonly string[];
}

/** What becomes one registry. */
export interface Hierarchy {
  readonly base: ClassDeclaration;
  readonly tagKey: string;
  /** The key that holds the fields, beside the tag. */
  readonly content?: string;
  readonly layout?: "external" | "array";
  /** The classes that have a tag. The base may be one of them. */
  readonly members: ClassDeclaration[];
  /** The fields that the registry lists for all of its members. */
  shared: readonly Field[];
  readonly version?: Version;
  readonly keepsUnknownTags?: boolean;
}

export interface EnumDeclaration extends Named {
  readonly kind: "enum";
  readonly members: readonly { readonly name: string; readonly wire: Primitive }[];
  /** A `const enum` has no object to pass to `t.enum`. */
  readonly isConst?: boolean;
}

/** A name for any other type. */
export interface AliasDeclaration extends Named {
  readonly kind: "alias";
  type: Type;
  needsCast?: boolean;
  /** The user's file does not export it, so only its schema has a name. */
  isHidden?: boolean;
}

export type Declaration = ClassDeclaration | EnumDeclaration | AliasDeclaration;

export interface Model {
  readonly declarations: readonly Declaration[];
  /** The type of a whole document, and the name that the user gave it. */
  readonly root?: { readonly name: string; readonly type: Type };
}
