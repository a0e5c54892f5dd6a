import type { Tag } from "../schema/def.js";
import type { Schema } from "../schema/schema.js";
import type { UnknownVariant } from "../schema/unknown-variant.js";
import type { Checked, Fits, TagMistake } from "./checks.js";
import type {
  Args,
  ClassMistake,
  ClassOptions,
  Giving,
  Inherited,
  MemberOptions,
  NothingInherited,
  OptionName,
  Received,
  Schemas,
} from "./class-types.js";
import type { AnyClass, InstanceOf, None } from "./value-types.js";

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

export interface RegistryOptions<T, Key extends string, F, P, A, Context, Unknown>
  extends ClassOptions<
    T,
    TagOnly<NoInfer<Key>>,
    F,
    P,
    A,
    Create<T, Received<TagOnly<Key>, F & P, A, Key extends keyof T ? T[Key] : Tag>, Context>
  > {
  /** The discriminator's key, and the property that holds it. Default `"type"`. */
  readonly tag?: Key;
  /** Puts the fields under this key, beside the tag: `{"type":"RIVER","data":{…}}`. */
  readonly content?: string;
  /** `"external"` makes the tag the only key: `{"RIVER":{…}}`. `"array"` gives `["RIVER",{…}]`. */
  readonly layout?: "external" | "array";
  /** What loading does with a tag that is not registered. Default `"error"`. */
  readonly unknownTags?: Unknown | Fallback<T>;
}

export type RegistryOptionName = keyof RegistryOptions<object, string, None, None, Args, unknown, never>;

type Known<T> = Exclude<T, UnknownVariant>;
type Kept<T> = Extract<T, UnknownVariant>;
type Outsider = "the class does not extend the registry's base";

/** What open and sealed registries share. `T` is the type of the values. */
export interface SealedRegistry<T, Tags = Tag> extends Schema<T> {
  /** The current tags, in the order of registration. */
  readonly tags: readonly Tags[];
  /** Whether a tag, or an alias of one, loads as a registered class. */
  has(tag: Tag): boolean;
  classOf(tag: Tag): (new (...args: never) => Known<T>) | undefined;
  /** The schema for a field that holds this class or its descendants. */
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
  P extends Schemas = None,
  const A extends Args = undefined,
  Named extends OptionName | "aliases" = never,
  Context = unknown,
>(
  tag: Checked<Given, TagMistake<Given, InstanceOf<C>, I["tag"], Used>>,
  subclass: Checked<
    C,
    Fits<InstanceOf<C>, T> extends true ? ClassMistake<C, I, F, P, A, Named, Given> : Outsider
  >,
  options?: MemberOptions<NoInfer<InstanceOf<C>>, I, F, P, A, Context, Given> &
    Giving<Named> & {
      /** Earlier tags that still load. */
      readonly aliases?: readonly Tag[];
    },
) => Registry<T, I, Members | InstanceOf<C>, Tags | Given>;

/** An open registry: a schema for a base class, to which any module may add subclasses at any time. */
export interface Registry<T, I extends Inherited, Members = never, Tags extends Tag = never>
  extends SealedRegistry<T> {
  /** Adds a subclass to this same registry. Repeating a registration does nothing. */
  readonly register: Register<T, I, Members, Tags, Tags>;
  /** Like `register`, but takes over the tag from its present class: for hot reloading. */
  readonly replace: Register<T, I, Members, Tags, never>;
  /** Closes the registry, and gives the exact union of the classes registered in this chain. */
  seal(): [Tags] extends [never] ? SealedRegistry<T> : SealedRegistry<Members | Kept<T>, Tags>;
}
