import type { Ctor, Tag } from "../schema/def.js";
import type { Schema } from "../schema/schema.js";
import type { UnknownVariant } from "../schema/unknown-variant.js";
import { type MemberOptions, MemberTable, membersOf } from "../schema/variants.js";
import type { Checked } from "./checks.js";
import type { Args, Giving, ListMistake, Schemas } from "./class-types.js";
import type {
  Registry,
  RegistryOptionName,
  RegistryOptions,
  TagOnly,
  UnknownTags,
} from "./registry-types.js";
import { SchemaObject } from "./schema-object.js";
import type { AnyClass, InstanceOf, None, ValuesOf } from "./value-types.js";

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
  F extends object = None,
  P extends Schemas = None,
  const A extends Args = undefined,
  Named extends RegistryOptionName = never,
  Context = unknown,
  Unknown extends UnknownTags<InstanceOf<C>> = never,
>(
  base: Checked<C, ListMistake<InstanceOf<C>, TagOnly<Key>, F, P, A, Named>>,
  options?: RegistryOptions<NoInfer<InstanceOf<C>>, Key, F, P, A, Context, Unknown> & Giving<Named>,
): Registry<
  InstanceOf<C> | ("keep" extends Unknown ? UnknownVariant : never),
  {
    tag: Key;
    values: ValuesOf<F & P>;
    ignored: Exclude<"partial" extends Named ? keyof InstanceOf<C> : keyof F, keyof ValuesOf<F>>;
    args: "create" extends Named ? "create" : A extends undefined ? [] : A;
  }
>;
export function registry(base: unknown, options: object = {}): unknown {
  return new RegistryObject(new MemberTable(base as Ctor, options));
}
