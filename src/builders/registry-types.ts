import type { Tag } from "../schema/def.js";
import type { Schema } from "../schema/schema.js";
import type { UnknownVariant } from "../schema/unknown-variant.js";
import type {
  AnyClass,
  ClassOptions,
  Create,
  Demands,
  Fields,
  InstanceOf,
  Mistake,
  None,
  OptionsArgument,
  RequireConstructor,
  RequireFields,
  RequireKnownArgs,
  ValuesOf,
} from "./class-types.js";

/** What members inherit from their registry's options. */
export interface Inherited {
  readonly tag: string;
  /** The names in `fields`, ignored ones too. */
  readonly listed: PropertyKey;
  readonly values: object;
  readonly args: readonly string[];
  readonly creates: boolean;
  /** `UnknownVariant` when unknown tags are kept. */
  readonly kept: unknown;
}

export interface LayoutOptions<T, Key, Unknown> {
  /** The discriminator's key, and the property that holds it. Default `"type"`. */
  readonly tag?: Key;
  /** Puts the fields under this key, beside the tag: `{"type":"RIVER","data":{…}}`. */
  readonly content?: string;
  /** Makes the tag the only key: `{"RIVER":{…}}`. */
  readonly layout?: "external";
  /** What loading does with a tag that is not registered. Default `"error"`. */
  readonly unknownTags?: Unknown | "error" | Fallback<T>;
}

type Fallback<T> = { replace(unknown: UnknownVariant, context: unknown): T }["replace"];

export type RegistryCreate<T, Values> = {
  create(fields: Values, context: unknown, member: { tag: Tag; Class: new (...args: unknown[]) => T }): T;
}["create"];

type Literal<T> = string extends T ? never : number extends T ? never : T;

type CheckTag<Given, T, Key, Used> = [Literal<Given>] extends [never]
  ? unknown
  : [Given] extends [Used]
    ? Mistake<`tag '${Given & Tag}' is already registered`>
    : Key extends keyof T
      ? [Given] extends [T[Key]]
        ? unknown
        : Mistake<`tag '${Given & Tag}' differs from the class's own '${Key & string}'`>
      : unknown;

type MemberValues<I extends Inherited, Given, F, P> = I["values"] & ValuesOf<F & P> & Record<I["tag"], Given>;

type MemberOptions<I extends Inherited, C extends AnyClass, Given, F, P, A, Partial> = OptionsArgument<
  ClassOptions<InstanceOf<C>, F, P, A, Partial> &
    NoInfer<
      Create<
        InstanceOf<C>,
        A extends readonly [] ? I["values"] & ValuesOf<F & P> : MemberValues<I, Given, F, P>,
        A
      >
    > & {
      /** Earlier tags that still load. */
      readonly aliases?: readonly Tag[];
    },
  Demands<
    C,
    F & P,
    A,
    RequireFields<InstanceOf<C>, I["tag"] | I["listed"] | keyof F, Partial> &
      RequireKnownArgs<A, MemberValues<I, Given, F, P>> &
      ([I["creates"], A] extends [true, readonly []]
        ? unknown
        : RequireConstructor<C, A, MemberValues<I, Given, F, P>>)
  >
>;

/** What open and sealed registries share. `T` is the type of the values. */
export interface SealedRegistry<T, Tags = Tag> extends Schema<T> {
  /** The current tags, in the order of registration. */
  readonly tags: readonly Tags[];
  /** Whether a tag, or an alias of one, loads as a registered class. */
  has(tag: Tag): boolean;
  classOf(tag: Tag): (new (...args: never) => Exclude<T, UnknownVariant>) | undefined;
  /** The schema for a field that holds this class or its descendants. */
  of<C extends AnyClass>(
    subclass: C & ([Extract<T, InstanceOf<C>> | Extract<InstanceOf<C>, T>] extends [never] ? never : unknown),
  ): Schema<InstanceOf<C> | Extract<T, UnknownVariant>>;
}

/** An open registry: a schema for `Base`, to which any module may add subclasses at any time. */
export interface Registry<Base, I extends Inherited, Members = never, Tags = never>
  extends SealedRegistry<Base | I["kept"]> {
  /** Adds a subclass to this same registry. Repeating a registration does nothing. */
  register<
    const Given extends Tag,
    C extends AnyClass & { readonly prototype: Base },
    F extends Fields = None,
    P extends Fields = None,
    const A extends readonly string[] = I["args"],
    Partial extends boolean = false,
  >(
    tag: Given & NoInfer<CheckTag<Given, InstanceOf<C>, I["tag"], Tags>>,
    subclass: C,
    ...options: MemberOptions<I, C, Given, F, P, A, Partial>
  ): Registry<Base, I, Members | InstanceOf<C>, Tags | Literal<Given>>;

  /** Like `register`, but takes over the tag from its present class: for hot reloading. */
  replace<
    const Given extends Tag,
    C extends AnyClass & { readonly prototype: Base },
    F extends Fields = None,
    P extends Fields = None,
    const A extends readonly string[] = I["args"],
    Partial extends boolean = false,
  >(
    tag: Given & NoInfer<CheckTag<Given, InstanceOf<C>, I["tag"], never>>,
    subclass: C,
    ...options: MemberOptions<I, C, Given, F, P, A, Partial>
  ): Registry<Base, I, Members | InstanceOf<C>, Tags | Literal<Given>>;

  /** Closes the registry, and gives the exact union of the classes registered in this chain. */
  seal(): SealedRegistry<Members | I["kept"], [Tags] extends [never] ? Tag : Tags>;
}
