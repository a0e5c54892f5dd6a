import type { JsonObject } from "../json/value.js";
import type { FieldStyle } from "../schema/def.js";
import type { Schema } from "../schema/schema.js";
import type {
  Checked,
  ConstructorMistake,
  FieldMistake,
  UnknownArgMistake,
  UnlistedMistake,
} from "./checks.js";
import type { AnyClass, InstanceOf, None, Plain, ValuesOf } from "./value-types.js";

export type Schemas = { readonly [name: string]: Schema<unknown> };

/** The names in `args`; undefined when the option is not given. */
export type Args = readonly string[] | undefined;

// Undefined is asked for first, as it fits every type when `strictNullChecks` is off.
type NamesIn<A> = A extends undefined ? never : A extends readonly (infer Name)[] ? Name : never;

export interface Versioning {
  /** The current version; 1 when not given. */
  readonly version?: number;
  /** For each earlier version, the step to the next one. */
  readonly migrations?: { readonly [from: number]: Migrate };
}

// Declared as a method, so that a step may give its parameter the old version's own type.
type Migrate = { step(old: JsonObject): object }["step"];

/** What a class takes from its registry's options. */
export interface Inherited {
  /** The key of the tag. */
  readonly tag: string;
  /** The shared fields, as they load. */
  readonly values: object;
  /** Properties that are neither saved nor asked for. */
  readonly ignored: PropertyKey;
  /** What the constructor receives, unless the registry's `create` builds the members. */
  readonly args: readonly string[] | "create";
}

export interface NothingInherited {
  readonly tag: never;
  readonly values: None;
  readonly ignored: never;
  readonly args: [];
}

/** The properties that a registry saves for its members. */
type Taken<I extends Inherited> = I["tag"] | keyof I["values"];

/** A faulty field has its mistake as its type, so that the error points at it. */
type CheckedFields<T, F, Taken> = [{ [K in keyof F]: FieldMistake<T, K, F[K], Taken> }[keyof F]] extends [
  never,
]
  ? F & NoInfer<{ readonly [K in keyof T]?: unknown }>
  : NoInfer<{ readonly [K in keyof F]: Checked<F[K], FieldMistake<T, K, F[K], Taken>> }>;

/** What `t.class`, `registry` and `register` have in common. */
export interface ClassOptions<T, I extends Inherited, F, P, A, Create> extends FieldStyle, Versioning {
  /** A schema for each public data property, or `t.ignore`. */
  readonly fields?: CheckedFields<NoInfer<T>, F, Taken<I>>;
  /** Schemas for `private` and `protected` properties, which the compiler cannot check. */
  readonly privateFields?: P;
  /** Fields passed in order to the constructor. The rest are assigned afterwards. */
  readonly args?: A;
  /** Builds the instance from all fields, or from those in `args` if that is given. */
  readonly create?: Create;
  /** Allows data properties that are not listed, for a class that extends a framework's. */
  readonly partial?: true;
  /** Runs once, after the whole document is linked. */
  afterLoad?(instance: T, context: unknown): void;
}

export type OptionName = keyof ClassOptions<object, Inherited, None, None, Args, unknown>;

/** Infers which options are given. Their names are known before a callback among them has its types. */
export type Giving<Named extends string> = { readonly [Name in Named]?: unknown };

/** What `args` can name: the fields and the tag. */
export type Nameable<I extends Inherited, Fields, Tag> = I["values"] &
  ValuesOf<Fields> &
  Record<I["tag"], Tag>;

/** The first argument of `create`. */
export type Received<I extends Inherited, Fields, A, Tag> = NoInfer<
  A extends undefined
    ? Plain<I["values"] & ValuesOf<Fields>>
    : Plain<Pick<Nameable<I, Fields, Tag>, NamesIn<A> & keyof Nameable<I, Fields, Tag>>>
>;

/** The mistakes in `fields` and `args` that need no constructor to be seen. */
export type ListMistake<T, I extends Inherited, F, P, A, Named> =
  | ("partial" extends Named ? never : UnlistedMistake<T, Taken<I> | I["ignored"] | keyof F>)
  | UnknownArgMistake<NamesIn<A>, Nameable<I, F & P, unknown>>;

/** A class that brings its own JSON methods needs no field list. */
type IsHandWritten<C extends AnyClass, Named> = [
  InstanceOf<C>,
  C,
  Named & ("fields" | "privateFields" | "args" | "create"),
] extends [
  { toJSON(...args: never): unknown } | { toJson(...args: never): unknown },
  { fromJSON(json: never): unknown } | { fromJson(json: never): unknown },
  never,
]
  ? true
  : false;

type BuildMistake<C, Given, Values> = Given extends readonly string[]
  ? ConstructorMistake<C, Given, Values>
  : never;

/** Reported at the class, so that it is seen when the options are left out too. */
export type ClassMistake<C extends AnyClass, I extends Inherited, F, P, A, Named, Tag = never> =
  IsHandWritten<C, Named> extends true
    ? never
    : [ListMistake<InstanceOf<C>, I, F, P, A, Named>] extends [never]
      ? "create" extends Named
        ? never
        : BuildMistake<C, A extends undefined ? I["args"] : A, Nameable<I, F & P, Tag>>
      : ListMistake<InstanceOf<C>, I, F, P, A, Named>;

/** The options of a class that is built: one on its own, or a registry's member. */
export type MemberOptions<T, I extends Inherited, F, P, A, Context, Tag = never> = ClassOptions<
  T,
  I,
  F,
  P,
  A,
  (fields: Received<I, F & P, A, Tag>, context: Context) => T
>;
