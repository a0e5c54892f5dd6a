import type { Versioning } from "../builders/class-types.js";
import { SchemaObject } from "../builders/schema-object.js";
import type { AnyClass, InstanceOf } from "../builders/value-types.js";
import type { Planner } from "../engine/plan/planner.js";
import { describe } from "../errors/describe.js";
import { invalidDefinition } from "../errors/error.js";
import { isObject } from "../json/value.js";
import { type Ctor, type Def, ENGINE, refuseCopy, type Tag } from "../schema/def.js";
import type { Schema } from "../schema/schema.js";
import type { Discovery } from "../schema/source-facts.js";
import { checkClass } from "../schema/struct.js";
import type { UnknownVariant } from "../schema/unknown-variant.js";
import { membersOf } from "../schema/variants.js";
import { Catalog, type CatalogOptions } from "./catalog.js";
import { DiscoveringCatalog } from "./discovering.js";
import type { EntryOptions } from "./member.js";
import { AutoWalk } from "./walk.js";

export interface AutoOptions {
  /**
   * Objects and functions that are saved as their names, and come back as these very values. A function
   * anywhere inside one is saved as its path.
   */
  readonly constants?: object;
  /** The names of module variables that the game puts back itself, as `into` does. Saving one is then not reported. */
  readonly restored?: readonly string[];
  /** Tags of classes that are gone. Their objects are left out of arrays, sets and maps, and are `null` in properties. */
  readonly retired?: readonly Tag[];
  /** What loading does with a tag that is not registered: `"error"` (default), `"keep"`, or what a function gives. */
  readonly unknownTags?:
    | "error"
    | "keep"
    | { replace(unknown: UnknownVariant, context: unknown): object }["replace"];
}

type PropertyNames<T> = readonly ((keyof T & string) | (string & {}))[];

/** `ignore`, `keep`, `overrides`, `afterLoad` and the migrations hold for the class's registered subclasses too. */
interface AutoClassOptions<T> extends Versioning {
  /** Properties that are not saved. */
  readonly ignore?: PropertyNames<T>;
  /**
   * Properties, or paths such as `"pos.x"`, that are saved although they are accessors or are in `ignore`.
   * They are assigned after `create`.
   */
  readonly keep?: PropertyNames<T>;
  /** Methods that an instance may cover with a function that has a name as a constant. */
  readonly overrides?: PropertyNames<T>;
  /**
   * Gives the instance, over which the saved properties are then assigned. Without it no constructor runs.
   * `saved` lacks the properties that lead back to this instance.
   */
  create?(saved: T, context: unknown): T;
  /** Runs once, after the whole document is linked. */
  afterLoad?(instance: T, context: unknown): void;
  /** Earlier tags that still load. */
  readonly aliases?: readonly Tag[];
  /** Saves the class by this schema. Saves from before it still load, and are checked against it. */
  readonly schema?: Schema<T>;
}

/** A registry of classes that are saved whole, and the schema of any value made of them. */
export interface Auto extends Schema<unknown> {
  /**
   * Adds a class, or gives options to one that is there.
   *
   * @example
   * game.register("Ship", Ship, { ignore: ["sprite"], afterLoad: (ship) => ship.show() });
   */
  register<C extends AnyClass>(tag: Tag, Class: C, options?: AutoClassOptions<NoInfer<InstanceOf<C>>>): this;
  /** Like `register`, but takes over the tag from its present class: for hot reloading. */
  replace<C extends AnyClass>(tag: Tag, Class: C, options?: AutoClassOptions<NoInfer<InstanceOf<C>>>): this;
  /**
   * Adds constants that come later, such as a mod's.
   *
   * @example
   * game.addConstants({ ruby: ITEMS.ruby });
   */
  addConstants(constants: object): this;
  /** The schema for an instance of this class or of a descendant. */
  of<C extends AnyClass>(Class: C): Schema<InstanceOf<C>>;
  /** The current tags. */
  readonly tags: readonly Tag[];
  /** Whether a tag, or an alias of one, loads as a registered class. */
  has(tag: Tag): boolean;
  /** The class that a tag loads as. */
  classOf(tag: Tag): (new (...args: never) => object) | undefined;
}

/** Of any value or, given that description as `any`, of one class. */
function autoDef(catalog: Catalog, any?: Def, only?: Ctor): Def {
  const plan = (planner: Planner): AutoWalk =>
    planner.engine === ENGINE ? new AutoWalk(catalog, planner, any ?? def, only) : refuseCopy();
  const def: Def = { kind: "custom", engine: ENGINE, plan };
  return def;
}

class AutoObject extends SchemaObject<unknown> {
  readonly #catalog: Catalog;

  constructor(catalog: Catalog) {
    super(autoDef(catalog));
    this.#catalog = catalog;
  }

  get tags(): unknown[] {
    this.#catalog.discover();
    return membersOf(this.#catalog.variants).map((member) => member.tag);
  }

  has(tag: Tag): boolean {
    return this.classOf(tag) !== undefined;
  }

  classOf(tag: Tag): Ctor | undefined {
    this.#catalog.discover();
    return this.#catalog.variants.byTag.get(tag)?.ctor;
  }

  addConstants(constants: object): this {
    if (!isObject(constants)) invalidDefinition(`addConstants takes an object, got ${describe(constants)}`);
    this.#catalog.addConstants(constants);
    return this;
  }

  of(only: Ctor): Schema<unknown> {
    checkClass(only);
    return new SchemaObject(autoDef(this.#catalog, this["~def"], only));
  }

  register(tag: Tag, ctor: Ctor, options?: EntryOptions): this {
    this.#catalog.add(tag, ctor, options, false);
    return this;
  }

  replace(tag: Tag, ctor: Ctor, options?: EntryOptions): this {
    this.#catalog.add(tag, ctor, options, true);
    return this;
  }
}

/**
 * Saves classes with no field lists: every own enumerable property, and no constructor runs. The keys of
 * `classes` are the tags, and entries that are not classes are passed over. Field types are not checked.
 *
 * @example
 * import * as model from "./model.js";
 *
 * const game = auto(model);
 * await saveFile("slot1.json", game.of(model.World), world);
 * const restored = await loadFile("slot1.json", game.of(model.World));
 */
export function auto(classes: object, options: AutoOptions = {}): Auto {
  return new AutoObject(new Catalog(classes, options as CatalogOptions)) as unknown as Auto;
}

/** An `auto` of the classes and functions that the plugin found. */
export function autoWith(options: AutoOptions, discovery: Discovery): Auto {
  return new AutoObject(new DiscoveringCatalog(options as CatalogOptions, discovery)) as unknown as Auto;
}
