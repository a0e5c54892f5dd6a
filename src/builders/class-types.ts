import type { Json, JsonObject } from "../json/value.js";
import type { FieldStyle } from "../schema/def.js";
import type { Infer, Schema } from "../schema/schema.js";
import type { Ignored } from "../schema/struct.js";

/** Any class, also an abstract one or one whose constructor is private. */
export interface AnyClass {
  readonly prototype: object;
  readonly name: string;
  readonly length: number;
}

/** `prototype` fills a generic class's parameters with `any`, so the signature is asked first. */
export type InstanceOf<C extends AnyClass> = C extends abstract new (
  ...args: never
) => infer T
  ? T
  : C["prototype"];

export type Fields = { readonly [name: string]: Schema<unknown> | Ignored };
export type None = Record<never, never>;
export type Plain<T> = { [K in keyof T]: T[K] } & {};

/** Nothing satisfies it, so the compiler prints the message. */
export interface Mistake<Message extends string> {
  readonly mistake: Message;
}

/** The loaded value of each field that is not ignored. */
export type ValuesOf<F> = { -readonly [K in keyof F as F[K] extends Ignored ? never : K]: Infer<F[K]> };

export interface Versioning {
  /** The current version; 1 when not given. */
  readonly version?: number;
  /** For each earlier version, the step to the next one. */
  readonly migrations?: { readonly [from: number]: Migrate };
}

// Declared as a method, so that a step may give its parameter the old version's own type.
type Migrate = { step(old: JsonObject): { readonly [key: string]: Json | undefined } | object }["step"];

type DataKeys<T> = {
  [K in keyof T]-?: K extends string
    ? string extends K
      ? never
      : 0 extends 1 & T[K]
        ? K
        : [NonNullable<T[K]>] extends [never]
          ? K
          : NonNullable<T[K]> extends (...args: never) => unknown
            ? never
            : K
    : never;
}[keyof T];

/**
 * The values that a property can hold and its schema would refuse to save. Object types are left out:
 * a sealed registry rightly serves a property of the base type, and `T[]` one of `readonly T[]`.
 */
type Unsavable<Property, Saved> = unknown extends Property
  ? never
  : Property extends Saved
    ? never
    : Property extends readonly (infer Item)[]
      ? Item extends readonly unknown[] | object
        ? never
        : Exclude<Item, Extract<Saved, readonly unknown[]>[number]>
      : Property extends object
        ? never
        : Property;

type CheckField<T, K extends keyof T & string, Saved> = [Saved] extends [T[K]]
  ? [Unsavable<T[K], Saved>] extends [never]
    ? unknown
    : Mistake<`the schema of '${K}' does not cover every value of the property`>
  : Mistake<`the schema of '${K}' does not give the property's type`>;

type CheckFields<T, F> = {
  readonly [K in keyof F]: K extends keyof T & string
    ? F[K] extends Ignored
      ? unknown
      : CheckField<T, K, Infer<F[K]>>
    : Mistake<`'${K & string}' is not a public property; private ones go in privateFields`>;
};

type Unlisted<T, Listed, Partial> = Partial extends true ? never : Exclude<DataKeys<T>, Listed>;

export type RequireFields<T, Listed, Partial> = [Unlisted<T, Listed, Partial>] extends [never]
  ? unknown
  : { readonly fields: { readonly [K in Unlisted<T, Listed, Partial> & keyof T]: Schema<T[K]> | Ignored } };

type ArgValues<A, Values> = { -readonly [I in keyof A]: A[I] extends keyof Values ? Values[A[I]] : never };

/** Without `create`, the fields named by `args` must fit the constructor. */
export type RequireConstructor<C, A, Values> = C extends new (
  ...args: infer Parameters
) => unknown
  ? ArgValues<A, Values> extends Parameters
    ? unknown
    :
        | { readonly create: unknown }
        | { readonly args: Mistake<"args do not fit the constructor"> & Parameters }
  : { readonly create: unknown };

/** What `t.class`, `registry` and `register` have in common. */
export interface ClassOptions<T, F, P, A, Partial> extends FieldStyle, Versioning {
  /** A schema for each public data property, or `t.ignore`. */
  readonly fields?: F & NoInfer<CheckFields<T, F>>;
  /** Schemas for `private` and `protected` properties, which the compiler cannot check. */
  readonly privateFields?: P;
  /** Fields passed in order to the constructor. The rest are assigned afterwards. */
  readonly args?: A;
  /** Allows data properties that are not listed, for a class that extends a framework's. */
  readonly partial?: Partial;
  /** Runs once, after the whole document is linked. */
  afterLoad?(instance: T, context: unknown): void;
}

export interface Create<T, Values, A> {
  /** Builds the instance from all fields, or from those in `args` if that is given. */
  create?(
    fields: Plain<A extends readonly [] ? Values : Pick<Values, ArgName<A> & keyof Values>>,
    context: unknown,
  ): T;
}

type ArgName<A> = A extends readonly (infer Name)[] ? Name : never;

export type RequireKnownArgs<A, Values> = [Exclude<ArgName<A>, keyof Values>] extends [never]
  ? unknown
  : { readonly args: Mistake<`'${Exclude<ArgName<A>, keyof Values> & string}' in args is not a field`> };

/** A class that brings its own JSON methods needs no field list. */
export type HandWritten = (
  | { readonly prototype: { toJSON(...args: never): unknown } }
  | { readonly prototype: { toJson(...args: never): unknown } }
) &
  ({ fromJSON(json: never): unknown } | { fromJson(json: never): unknown });

/** The demands on a class's options, unless its own JSON methods do the work. */
export type Demands<C, F, A, Checks> = C extends HandWritten
  ? [keyof F, A] extends [never, readonly []]
    ? unknown
    : Checks
  : Checks;

/** The options may be left out when nothing is demanded of them. */
export type OptionsArgument<Options, Demanded> = unknown extends Demanded
  ? [options?: Options]
  : [options: Options & Demanded];
