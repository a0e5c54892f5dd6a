import type { StandardResult, StandardSchema } from "./standard.js";

/** Describes how values of type `T` are saved. Modifiers return a new schema. */
export interface Schema<out T> {
  /** Standard Schema 1: validates plain JSON and gives the restored value. */
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (json: unknown) => StandardResult<T>;
    readonly types?: { readonly input: unknown; readonly output: T } | undefined;
  };
  /** Also allows `null`. */
  nullable(): Schema<T | null>;
  /** Also allows `undefined`. Such a field is left out of the save, and may be missing from it. */
  optional(): Schema.Optional<T>;
  /**
   * What a missing field loads as. A value is copied for each use; a function is called.
   *
   * @example
   * t.object({ gold: t.int.default(0) });
   */
  default(valueOrFactory: T | (() => T)): Schema<T>;
  /** A further test, applied when saving and when loading. A type guard narrows the type. */
  refine<U extends T>(test: (value: T) => value is U, message: string): Schema<U>;
  /**
   * A further test, applied when saving and when loading.
   *
   * @example
   * t.int.refine((gold) => gold >= 0, "must not be negative");
   */
  refine(test: (value: T) => boolean, message: string): Schema<T>;
  /** Like `refine`, with a Standard Schema (zod, valibot) as the test. */
  check(schema: StandardSchema): Schema<T>;
  /** The field's key in the save, if it is not the property's name. */
  key(wireKey: string): Schema<T>;
  /**
   * Earlier keys that still load, for a field that was renamed.
   *
   * @example
   * t.object({ health: t.int.aliases("hp") });
   */
  aliases(...wireKeys: string[]): Schema<T>;
}

export declare namespace Schema {
  /**
   * What `.optional()` gives. It has a type of its own because a generic function cannot tell whether
   * its `T` includes undefined, and so could not tell which keys of a `t.object` are required.
   */
  interface Optional<out T> extends Schema<T | undefined> {
    /** For the compiler only. */
    readonly "~present": T;
    /** Also allows `null`. */
    nullable(): Optional<T | null>;
    /** What a missing field loads as, in place of `undefined`. */
    default(valueOrFactory: T | (() => T)): Schema<T>;
    /** A further test, applied when saving and when loading. A type guard narrows the type. */
    refine<U extends T | undefined>(test: (value: T | undefined) => value is U, message: string): Schema<U>;
    /** A further test, applied when saving and when loading. */
    refine(test: (value: T | undefined) => boolean, message: string): Optional<T>;
    /** Like `refine`, with a Standard Schema (zod, valibot) as the test. */
    check(schema: StandardSchema): Optional<T>;
    /** The field's key in the save, if it is not the property's name. */
    key(wireKey: string): Optional<T>;
    /** Earlier keys that still load, for a field that was renamed. */
    aliases(...wireKeys: string[]): Optional<T>;
  }
}

/**
 * The type of the values that a schema saves and loads.
 *
 * @example
 * const point = t.object({ x: t.int, y: t.int });
 * type Point = Infer<typeof point>;
 */
export type Infer<S> = S extends {
  readonly "~standard": { readonly types?: { output: infer T } | undefined };
}
  ? T
  : never;
