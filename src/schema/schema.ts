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
  optional(): Schema<T | undefined>;
  /** What a missing field loads as. A value is copied for each use; a function is called. */
  default(valueOrFactory: T | (() => T)): Schema<Exclude<T, undefined>>;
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

/** The type of the values that a schema saves and loads. */
export type Infer<S> = S extends {
  readonly "~standard": { readonly types?: { output: infer T } | undefined };
}
  ? T
  : never;
