import type { Ctor, Tag } from "../schema/def.js";
import type { Schema } from "../schema/schema.js";
import type { UnknownVariant } from "../schema/unknown-variant.js";
import { type MemberOptions, MemberTable, membersOf } from "../schema/variants.js";
import type {
  AnyClass,
  ClassOptions,
  Fields,
  InstanceOf,
  None,
  OptionsArgument,
  Plain,
  RequireFields,
  RequireKnownArgs,
  ValuesOf,
} from "./class-types.js";
import type { LayoutOptions, Registry, RegistryCreate } from "./registry-types.js";
import { SchemaObject } from "./schema-object.js";

class RegistryObject extends SchemaObject<unknown> {
  readonly #table: MemberTable;

  constructor(table: MemberTable) {
    super({ kind: "shared", inner: { kind: "variants", variants: table.variants } });
    this.#table = table;
  }

  get tags(): unknown[] {
    return membersOf(this.#table.variants).map((member) => member.tag);
  }

  has(tag: Tag): boolean {
    return this.#table.variants.byTag.has(tag);
  }

  classOf(tag: Tag): Ctor | undefined {
    return this.#table.variants.byTag.get(tag)?.ctor;
  }

  of(only: Ctor): Schema<unknown> {
    const { variants } = this.#table;
    this.#table.checkSubclass(only);
    return new SchemaObject({ kind: "shared", inner: { kind: "variants", variants, only } });
  }

  register(tag: Tag, ctor: Ctor, options: MemberOptions = {}): this {
    this.#table.add(tag, ctor, options, false);
    return this;
  }

  replace(tag: Tag, ctor: Ctor, options: MemberOptions = {}): this {
    this.#table.add(tag, ctor, options, true);
    return this;
  }

  seal(): this {
    this.#table.sealed = true;
    return this;
  }
}

/** Starts a registry of the subclasses of `base`. The options are shared by all of them. */
export function registry<
  C extends AnyClass,
  const Key extends string = "type",
  F extends Fields = None,
  P extends Fields = None,
  const A extends readonly string[] = readonly [],
  Partial extends boolean = false,
  Keep extends "keep" = never,
  Creates = never,
>(
  base: C,
  ...options: OptionsArgument<
    ClassOptions<InstanceOf<C>, F, P, A, Partial> &
      LayoutOptions<InstanceOf<C>, Key, Keep> & {
        /** Builds every member that has no `args` or `create` of its own. */
        readonly create?: NoInfer<RegistryCreate<InstanceOf<C>, Plain<ValuesOf<F & P>>>> | Creates;
      },
    RequireFields<InstanceOf<C>, Key | keyof F, Partial> &
      RequireKnownArgs<A, ValuesOf<F & P> & Record<Key, Tag>>
  >
): Registry<
  InstanceOf<C>,
  {
    tag: Key;
    listed: keyof F | (Partial extends true ? keyof InstanceOf<C> : never);
    values: Plain<ValuesOf<F & P>>;
    args: A;
    creates: [Creates] extends [never] ? false : true;
    kept: [Keep] extends [never] ? never : UnknownVariant;
  }
>;
export function registry(base: unknown, options: object = {}): unknown {
  return new RegistryObject(new MemberTable(base as Ctor, options));
}
