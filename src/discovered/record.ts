// What the transformed files write down as they run. They import nothing, so that no module's order or
// format changes, and meet the library under a symbol on the global object.
import type { Ctor } from "../schema/def.js";

/** Its number changes with the shapes below, so that a file from another release is not misread. */
export const RECORD_KEY = "tagwire.record.1";

export interface SourceRecord {
  /** While it is set, a constructor and the initialisers make only #private members and arrow functions. */
  blank: boolean;
  /** By prototype. */
  readonly classes: WeakMap<object, ClassRecord>;
  /** What the modules have defined since this list was last emptied. */
  readonly names: NameRecord[];
  /** The names in all of the game's included files, whether they have run or not. */
  listing?: Listing;
  /** Knows which instance and field each arrow function was made for. */
  Arrow?: { isOf(fn: unknown, instance: object, field: string): boolean };
}

/** `"assigned"` is a field that the constructor always assigns, which may keep an arrow that was there. */
export type Initialiser = "none" | "value" | "arrow" | "assigned";

type Access = [get: (instance: object) => unknown, set: (instance: object, value: unknown) => void];

/** `"accessor"` is a field declared with that keyword, whose value is as hidden as a #private one. */
export type FieldRecord = readonly [name: string, initialiser: Initialiser, hidden?: Access | "accessor"];

export interface ClassRecord {
  readonly ctor: Ctor;
  readonly fields: readonly FieldRecord[];
  /** Only in a class that obeys `blank`. */
  readonly blank?: {
    /** Arguments that satisfy the constructor's patterns, and keep its defaults from running. */
    readonly args: readonly unknown[];
    readonly isDerived: boolean;
    readonly hasPrivate: boolean;
  };
}

/**
 * `"either"` is a function that may be a constructor. `"result"` is what a call gave, and counts only if
 * that is a class: a function that a call made may hold state, as a random generator does. The value of
 * a `"variable"` is a function that reads it.
 */
export type NameKind = "class" | "function" | "either" | "result" | "variable";

export const isConstant = (kind: NameKind): boolean => kind === "function" || kind === "either";

/** `place` is the file, followed by a number for a scope inside it. */
export type Name = readonly [kind: NameKind, name: string, aliases: readonly string[], place: string];
export type NameRecord = readonly [...Name, value: unknown];

type ListedName = readonly [kind: NameKind, name: string, ...aliases: string[]];
export type Listing = readonly (readonly [place: string, names: readonly ListedName[]])[];

export function fileOf(place: string): string {
  return place.replace(/:\d+$/, "");
}
