// What only a game's source shows. The plugin records it, `discovered` reads the record, and the core asks here.
import { sharedTable } from "../errors/copies.js";
import type { Ctor } from "./def.js";

export interface PrivateField {
  /** As in the source: `#hp`. */
  readonly name: string;
  /**
   * Its key in a save: `$#hp`. Where several classes of one instance use the name, they are `$#hp:1`,
   * `$#hp:2` and so on, from the base class down.
   */
  readonly key: string;
  /** Whether it is declared with an initialiser other than a function. */
  readonly isInitialised: boolean;
  /** Both throw on an object that neither a constructor nor `blank` made, such as a proxy. */
  get(instance: object): unknown;
  set(instance: object, value: unknown): void;
}

/** About the instances that have one prototype, with all that they inherit. */
export interface SourceFacts {
  readonly privateFields: readonly PrivateField[];
  /** The public fields that are declared with an initialiser other than a function. */
  readonly initialised: readonly string[];
  /** Whether `privateFields` and `blank` cover the #private members that this very class declares. */
  covers(prototype: object): boolean;
  /** Whether the field still holds the function that its initialiser made for this instance. */
  isOwnArrow(instance: object, field: string | PrivateField, value: unknown): boolean;
  /**
   * Makes an instance with its #private members and arrow functions, and runs no other code of the class.
   * It has the properties `names`, in that order, as `undefined` unless they are arrow functions. `start`
   * is the object to use, where a built-in such as `Map` had to make it. Absent where `Object.create` does.
   */
  readonly blank: ((names: readonly string[], start?: object) => object) | undefined;
}

/** The module-level names of the included files that have run so far. */
export interface Discovery {
  /** Only grows. A tag that comes again is a hot reload. Ask for it anew before each use. */
  classes(): readonly (readonly [tag: string, ctor: Ctor, aliases: readonly string[]])[];
  /** Also of a function that a hot reload replaced. */
  nameOf(fn: unknown): string | undefined;
  functionNamed(name: string): unknown;
  /** The objects that modules' variables and static fields hold at this moment. */
  variables(): Iterable<readonly [name: string, value: object]>;
  /** The cause and the fix, if the source shows why a tag, a constant's name, a function or a class is unknown. */
  explain(unknown: unknown): string | undefined;
}

/** Holds one entry, under `Object`, from the first call of `discovered` on. */
export const sourceReaders = sharedTable<(prototype: object) => SourceFacts | undefined>("source");

/** Nothing, unless the plugin transformed this class or one above it. */
export function sourceFactsOf(prototype: object | null): SourceFacts | undefined {
  return prototype ? sourceReaders.get(Object)?.(prototype) : undefined;
}
