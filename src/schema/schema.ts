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
  nullable(): Schema<T | null>;
  /** A field that is left out when it is undefined. */
  optional(): Schema.Optional<T>;
  /** What a missing field loads as. A value is copied for each use; a function is called. */
  default(valueOrFactory: T | (() => T)): Schema<T>;
  /** A further test, applied when saving and when loading. */
  refine<U extends T>(test: (value: T) => value is U, message: string): Schema<U>;
  refine(test: (value: T) => boolean, message: string): Schema<T>;
  /** Like `refine`, with a Standard Schema (zod, valibot) as the test. */
  check(schema: StandardSchema): Schema<T>;
  /** The field's key on the wire. */
  key(wireKey: string): Schema<T>;
  /** Earlier keys that still load. */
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
    nullable(): Optional<T | null>;
    default(valueOrFactory: T | (() => T)): Schema<T>;
    refine<U extends T | undefined>(test: (value: T | undefined) => value is U, message: string): Schema<U>;
    refine(test: (value: T | undefined) => boolean, message: string): Optional<T>;
    check(schema: StandardSchema): Optional<T>;
    key(wireKey: string): Optional<T>;
    aliases(...wireKeys: string[]): Optional<T>;
  }
}

/** The type of the values that a schema saves and loads. */
export type Infer<S> = S extends {
  readonly "~standard": { readonly types?: { output: infer T } | undefined };
}
  ? T
  : never;
