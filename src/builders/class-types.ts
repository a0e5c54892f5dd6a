import type { JsonObject } from "../json/value.js";
import type { FieldStyle } from "../schema/def.js";
import type { Schema } from "../schema/schema.js";
import type { Ignored } from "../schema/struct.js";
import type {
  Checked,
  ConstructorMistake,
  FieldMistake,
  UnknownArgMistake,
  UnlistedMistake,
} from "./checks.js";
import type { AnyClass, InstanceOf, None, Plain, ValuesOf } from "./value-types.js";

export type Schemas = { readonly [name: string]: Schema<unknown> };

export type PrivateFields = { readonly [name: string]: Schema<unknown> | Ignored };

/** The names in `args`; undefined when the option is not given. */
export type Args = readonly string[] | undefined;

// Undefined is asked for first, as it fits every type when `strictNullChecks` is off.
type NamesIn<A> = A extends undefined ? never : A extends readonly (infer Name)[] ? Name : never;

export interface Versioning {
  /** The current version; 1 when not given. Raise it for a change that old saves need a migration for. */
  readonly version?: number;
  /**
   * For each earlier version, the step to the next one. A step takes plain JSON with wire keys.
   *
   * @example
   * migrations: { 1: ({ hp, ...rest }) => ({ ...rest, health: { now: hp, max: 10 } }) }
   */
  readonly migrations?: { readonly [from: number]: Migrate };
}

// Declared as a method, so that a step may give its parameter the old version's own type.
type Migrate = { step(old: JsonObject): object }["step"];

/** What a class takes from the options of its registry and branches. */
export interface Inherited {
  /** The key of the tag. */
  readonly tag: string;
  /** The shared fields, as they load. */
  readonly values: object;
  /** Properties that are neither saved nor asked for. */
  readonly ignored: PropertyKey;
  /** What the constructor receives, unless members are built by `create` or made from their prototype. */
  readonly args: readonly string[] | "create" | "prototype";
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

/** What `t.class`, `registry`, `branch` and `register` have in common. */
export interface ClassOptions<T, I extends Inherited, F, P, A, Create, Construct>
  extends FieldStyle,
    Versioning {
  /** A schema for each public data property, or `t.ignore`. */
  readonly fields?: CheckedFields<NoInfer<T>, F, Taken<I>>;
  /** A schema or `t.ignore` for `private` and `protected` properties, which the compiler cannot check. */
  readonly privateFields?: P;
  /**
   * Fields passed in order to the constructor. The rest are assigned afterwards.
   *
   * @example
   * args: ["x", "y"] // new Tile(x, y)
   */
  readonly args?: A;
  /**
   * Builds the instance in place of the constructor, from all fields or from those in `args`. Fields that it
   * does not use are assigned afterwards.
   *
   * @example
   * create: ({ name }, audio: Audio) => new Hero(name, audio)
   */
  readonly create?: Create;
  /** `false` runs no constructor: the instance is made from the prototype, and every field is assigned. */
  readonly construct?: Construct;
  /** Allows data properties that are not listed, for a class that extends a framework's. */
  readonly partial?: true;
  /**
   * Runs once, after the whole document is linked. The place to rebuild what is not saved.
   *
   * @example
   * afterLoad: (ship, scene: Scene) => scene.add(ship)
   */
  afterLoad?(instance: T, context: unknown): void;
}

export type OptionName = keyof ClassOptions<object, Inherited, None, None, Args, unknown, never>;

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

/** How a level builds instances. One that says so itself takes nothing of that from the level above. */
export type Building<I extends Inherited, A, Named, Construct> = false extends Construct
  ? "prototype"
  : "create" extends Named
    ? "create"
    : A extends undefined
      ? [I["args"], true] extends ["prototype", Construct]
        ? []
        : I["args"]
      : A;

type UnusedMistake<A, Named, Construct> = [Construct, false] extends [false, Construct]
  ? "create" extends Named
    ? "with construct: false, create would never be used"
    : [NamesIn<A>] extends [never]
      ? never
      : "with construct: false, args would never be used"
  : never;

/** The mistakes in a level's options that need no constructor to be seen. */
export type LevelMistake<T, I extends Inherited, F, P, A, Named, Construct> =
  | ("partial" extends Named ? never : UnlistedMistake<T, Taken<I> | I["ignored"] | keyof F>)
  | UnknownArgMistake<NamesIn<A>, Nameable<I, F & P, unknown>>
  | UnusedMistake<A, Named, Construct>;

/** A class that brings its own JSON methods needs no field list. */
type IsHandWritten<C extends AnyClass, Named, Built> = [
  InstanceOf<C>,
  C,
  (Named & ("fields" | "privateFields" | "args" | "create")) | Extract<Built, "prototype">,
] extends [
  { toJSON(...args: never): unknown } | { toJson(...args: never): unknown },
  { fromJSON(json: never): unknown } | { fromJson(json: never): unknown },
  never,
]
  ? true
  : false;

type BuildMistake<C, Built, Values> = Built extends readonly string[]
  ? ConstructorMistake<C, Built, Values>
  : never;

/** Reported at the class, so that it is seen when the options are left out too. */
export type ClassMistake<C extends AnyClass, I extends Inherited, F, P, A, Named, Construct, Tag = never> =
  IsHandWritten<C, Named, Building<I, A, Named, Construct>> extends true
    ? never
    : [LevelMistake<InstanceOf<C>, I, F, P, A, Named, Construct>] extends [never]
      ? BuildMistake<C, Building<I, A, Named, Construct>, Nameable<I, F & P, Tag>>
      : LevelMistake<InstanceOf<C>, I, F, P, A, Named, Construct>;

/** The options of a class that is built: one on its own, or a registry's member. */
export type MemberOptions<T, I extends Inherited, F, P, A, Context, Construct, Tag = never> = ClassOptions<
  T,
  I,
  F,
  P,
  A,
  (fields: Received<I, F & P, A, Tag>, context: Context) => T,
  Construct
>;
