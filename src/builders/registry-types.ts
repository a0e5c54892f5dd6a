import type { Tag } from "../schema/def.js";
import type { Schema } from "../schema/schema.js";
import type { UnknownVariant } from "../schema/unknown-variant.js";
import type { Checked, Fits, TagMistake } from "./checks.js";
import type {
  Args,
  Building,
  ClassMistake,
  ClassOptions,
  Giving,
  Inherited,
  LevelMistake,
  MemberOptions,
  NothingInherited,
  OptionName,
  PrivateFields,
  Received,
} from "./class-types.js";
import type { AnyClass, InstanceOf, None, Plain, ValuesOf } from "./value-types.js";

/** A registry's own options inherit nothing, but may name the tag. */
export interface TagOnly<Key extends string> extends Omit<NothingInherited, "tag"> {
  readonly tag: Key;
}

export type UnknownTags<T> = "error" | "keep" | Fallback<T>;

// Declared as a method, so that the function may give the context its own type.
type Fallback<T> = { replace(unknown: UnknownVariant, context: unknown): T }["replace"];

type Create<T, Fields, Context> = (
  fields: Fields,
  context: Context,
  member: { readonly tag: Tag; readonly Class: new (...args: unknown[]) => T },
) => T;

/** The options that a registry or a branch hands down to its members. */
type LevelOptions<T, I extends Inherited, F, P, A, Context, Construct> = ClassOptions<
  T,
  I,
  F,
  P,
  A,
  Create<T, Received<I, F & P, A, I["tag"] extends keyof T ? T[I["tag"]] : Tag>, Context>,
  Construct
>;

/** The properties of a level that its members need not list. */
export type LeftOut<T, F, P, Named> = Exclude<
  "partial" extends Named ? keyof T : keyof F | keyof P,
  keyof ValuesOf<F & P>
>;

export interface RegistryOptions<T, Key extends string, F, P, A, Context, Unknown, Construct>
  extends LevelOptions<T, TagOnly<NoInfer<Key>>, F, P, A, Context, Construct> {
  /** The discriminator's key, and the property that holds it. Default `"type"`. */
  readonly tag?: Key;
  /** Puts the fields under this key, beside the tag: `{"type":"RIVER","data":{…}}`. */
  readonly content?: string;
  /** `"external"` makes the tag the only key: `{"RIVER":{…}}`. `"array"` gives `["RIVER",{…}]`. */
  readonly layout?: "external" | "array";
  /**
   * What loading does with a tag that is not registered: `"error"` (default), `"keep"` it as an
   * `UnknownVariant` that is saved again whole, or a function that gives an instance in its place.
   */
  readonly unknownTags?: Unknown | Fallback<T>;
  /** The tag of an object that has none, such as one that was saved before its class had subclasses. */
  readonly defaultTag?: Tag;
  /**
   * The tags of classes that are gone. Their objects are left out of lists, sets and maps, and load as `null`
   * where that is allowed.
   */
  readonly retired?: readonly Tag[];
}

export type RegistryOptionName = keyof RegistryOptions<
  object,
  string,
  None,
  None,
  Args,
  unknown,
  never,
  never
>;

type Known<T> = Exclude<T, UnknownVariant>;
type Kept<T> = Extract<T, UnknownVariant>;
type Outsider = "the class does not extend the registry's base";

/** A registry that takes no more classes, as `seal` gives it. `T` is the type of the values. */
export interface SealedRegistry<T, Tags = Tag> extends Schema<T> {
  /** The current tags, in the order of registration. */
  readonly tags: readonly Tags[];
  /** Whether a tag, or an alias of one, loads as a registered class. */
  has(tag: Tag): boolean;
  /** The class that a tag, or an alias of one, loads as. */
  classOf(tag: Tag): (new (...args: never) => Known<T>) | undefined;
  /**
   * The schema for a field that holds this class or its descendants.
   *
   * @example
   * const fields = { source: tiles.of(RiverTile) };
   */
  of<C extends AnyClass>(
    subclass: Checked<
      C,
      [Extract<Known<T>, InstanceOf<C>> | Extract<InstanceOf<C>, T>] extends [never] ? Outsider : never
    >,
  ): Schema<InstanceOf<C> | Kept<T>>;
}

/** `Used` is the tags that may not be given again. */
type Register<T, I extends Inherited, Members, Tags extends Tag, Used extends Tag> = <
  const Given extends Tag,
  C extends AnyClass,
  F extends object = None,
  P extends PrivateFields = None,
  const A extends Args = undefined,
  Named extends OptionName | "aliases" = never,
  Context = unknown,
  Construct extends boolean = never,
>(
  tag: Checked<Given, TagMistake<Given, InstanceOf<C>, I["tag"], Used>>,
  subclass: Checked<
    C,
    Fits<InstanceOf<C>, T> extends true ? ClassMistake<C, I, F, P, A, Named, Construct, Given> : Outsider
  >,
  options?: MemberOptions<NoInfer<InstanceOf<C>>, I, F, P, A, Context, Construct, Given> &
    Giving<Named> & {
      /** Earlier tags that still load. */
      readonly aliases?: readonly Tag[];
    },
) => Registry<T, I, Members | InstanceOf<C>, Tags | Given>;

type Branch<T, I extends Inherited> = <
  C extends AnyClass,
  F extends object = None,
  P extends PrivateFields = None,
  const A extends Args = undefined,
  Named extends OptionName | "name" = never,
  Context = unknown,
  Construct extends boolean = never,
>(
  subclass: Checked<
    C,
    Fits<InstanceOf<C>, T> extends true ? LevelMistake<InstanceOf<C>, I, F, P, A, Named, Construct> : Outsider
  >,
  options?: LevelOptions<NoInfer<InstanceOf<C>>, I, F, P, A, Context, Construct> &
    Giving<Named> & {
      /** Names the branch's version in saves, as `"$version.<name>"`. Default: its depth below the registry. */
      readonly name?: string;
    },
) => Registry<
  InstanceOf<C> | Kept<T>,
  {
    tag: I["tag"];
    values: Plain<I["values"] & ValuesOf<F & P>>;
    ignored: I["ignored"] | LeftOut<InstanceOf<C>, F, P, Named>;
    args: Building<I, A, Named, Construct>;
  }
>;

/** An open registry: a schema for a base class, to which any module may add subclasses at any time. */
export interface Registry<T, I extends Inherited, Members = never, Tags extends Tag = never>
  extends SealedRegistry<T> {
  /**
   * Adds a subclass to this same registry, with the fields that it adds. Repeating a registration does nothing.
   *
   * @example
   * tiles.register("RIVER", RiverTile, { fields: { depth: t.int }, aliases: ["STREAM"] });
   */
  readonly register: Register<T, I, Members, Tags, Tags>;
  /** Like `register`, but takes over the tag from its present class: for hot reloading. */
  readonly replace: Register<T, I, Members, Tags, never>;
  /**
   * A level between this one and its members, whose fields, construction, migrations and hooks they inherit.
   * It is the schema of that class's descendants, and shares the registry's tags.
   *
   * @example
   * const actors = entities.branch(Actor, { privateFields: { xp: t.int } });
   * actors.register("actor", Actor).register("boss", Boss, { fields: { phase: t.int } });
   */
  readonly branch: Branch<T, I>;
  /** Closes the registry, and gives the exact union of the classes registered in this chain. */
  seal(): [Tags] extends [never] ? SealedRegistry<T> : SealedRegistry<Members | Kept<T>, Tags>;
}
