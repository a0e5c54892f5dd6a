import type { Ctor, Def, Tag } from "../schema/def.js";
import type { BranchOptions, MemberOptions } from "../schema/options.js";
import type { Schema } from "../schema/schema.js";
import type { UnknownVariant } from "../schema/unknown-variant.js";
import { checkSubclass, descendsFrom, Level, membersOf } from "../schema/variants.js";
import type { Checked } from "./checks.js";
import type { Args, Building, Giving, LevelMistake, PrivateFields } from "./class-types.js";
import type {
  LeftOut,
  Registry,
  RegistryOptionName,
  RegistryOptions,
  TagOnly,
  UnknownTags,
} from "./registry-types.js";
import { withItsCode } from "./schema-code.js";
import { SchemaObject } from "./schema-object.js";
import type { AnyClass, InstanceOf, None, ValuesOf } from "./value-types.js";

class RegistryObject extends SchemaObject<unknown> {
  readonly #level: Level;

  constructor(level: Level) {
    super(defOfLevel(level, level.parent && level.ctor));
    this.#level = level;
  }

  get tags(): unknown[] {
    return membersOf(this.#level.variants).flatMap(({ tag }) => (this.has(tag as Tag) ? [tag] : []));
  }

  has(tag: Tag): boolean {
    return this.classOf(tag) !== undefined;
  }

  classOf(tag: Tag): Ctor | undefined {
    const { variants, ctor } = this.#level;
    const found = variants.byTag.get(tag)?.ctor;
    return descendsFrom(found, ctor) ? found : undefined;
  }

  of(only: Ctor): Schema<unknown> {
    checkSubclass(only, this.#level.ctor);
    return new SchemaObject(defOfLevel(this.#level, only));
  }

  branch(ctor: Ctor, options: BranchOptions = {}): RegistryObject {
    return new RegistryObject(this.#level.branch(ctor, options));
  }

  register(tag: Tag, ctor: Ctor, options: MemberOptions = {}): this {
    this.#level.add(tag, ctor, options, false);
    return this;
  }

  replace(tag: Tag, ctor: Ctor, options: MemberOptions = {}): this {
    this.#level.add(tag, ctor, options, true);
    return this;
  }

  seal(): this {
    this.#level.sealed = true;
    return this;
  }
}

function defOfLevel({ variants }: Level, only: Ctor | undefined): Def {
  return withItsCode({ kind: "shared", inner: { kind: "variants", variants, only } });
}

/**
 * Starts a registry: the schema of `base` and its subclasses, which are told apart by a tag. All members
 * inherit the options.
 *
 * @example
 * const tiles = registry(Tile, { args: ["x", "y"], fields: { x: t.int, y: t.int } })
 *   .register("GRASS", GrassTile)
 *   .register("RIVER", RiverTile, { fields: { depth: t.int } });
 */
export function registry<
  C extends AnyClass,
  const Key extends string = "type",
  F extends object = None,
  P extends PrivateFields = None,
  const A extends Args = undefined,
  Named extends RegistryOptionName = never,
  Context = unknown,
  Unknown extends UnknownTags<InstanceOf<C>> = never,
  Construct extends boolean = never,
>(
  base: Checked<C, LevelMistake<InstanceOf<C>, TagOnly<Key>, F, P, A, Named, Construct>>,
  options?: RegistryOptions<NoInfer<InstanceOf<C>>, Key, F, P, A, Context, Unknown, Construct> &
    Giving<Named>,
): Registry<
  InstanceOf<C> | ("keep" extends Unknown ? UnknownVariant : never),
  {
    tag: Key;
    values: ValuesOf<F & P>;
    ignored: LeftOut<InstanceOf<C>, F, P, Named>;
    args: Building<TagOnly<Key>, A, Named, Construct>;
  }
>;
export function registry(base: unknown, options: object = {}): unknown {
  return new RegistryObject(Level.root(base as Ctor, options));
}
