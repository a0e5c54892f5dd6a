import type { Infer } from "../schema/schema.js";
import type { Ignored } from "../schema/struct.js";

export type None = Record<never, never>;

/** Makes hovers show the members rather than how they were computed. */
export type Plain<T> = { [K in keyof T]: T[K] } & {};

/** True of a schema whose definition the compiler has refused already. It gets no second error. */
export type IsUntyped<Given> = 0 extends 1 & Given ? true : false;

type Present<T = unknown> = { readonly "~present": T };

/** The object that some fields load as. */
export type ValuesOf<F> = Plain<
  {
    -readonly [K in keyof F as F[K] extends Ignored | Present ? never : K]: IsUntyped<F[K]> extends true
      ? F[K]
      : Infer<F[K]>;
  } & {
    -readonly [K in keyof F as F[K] extends Present ? K : never]?: F[K] extends Present<infer T> ? T : never;
  }
>;

/** Any class, also an abstract one or one whose constructor is private. */
export interface AnyClass {
  readonly prototype: object;
  readonly name: string;
}

/** `prototype` fills a generic class's parameters with `any`, so the signature is asked first. */
export type InstanceOf<C extends AnyClass> = C extends abstract new (
  ...args: never
) => infer T
  ? T
  : C["prototype"];
