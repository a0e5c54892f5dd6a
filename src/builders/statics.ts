// Which statics of a class are its constants: for the compiler, and by the same rule at run time.
import type { Ctor } from "../schema/def.js";
import type { Fits } from "./checks.js";
import type { AnyClass, InstanceOf } from "./value-types.js";

type StaticName<C> = Exclude<keyof C, "prototype">;

type InstanceName<C extends AnyClass> = {
  [K in StaticName<C>]: C[K] extends (...args: never) => unknown
    ? never
    : Fits<C[K], InstanceOf<C> & object> extends true
      ? K
      : never;
}[StaticName<C>];

export type ConstantName<V> = keyof V &
  (V extends AnyClass ? ([InstanceName<V>] extends [never] ? StaticName<V> : InstanceName<V>) : keyof V);

/** The statics that are instances of the class. When none is, all of them, with the static methods. */
export function staticsOf(ctor: object): Record<string, unknown> {
  const statics = new Map<string, unknown>();
  for (let owner = ctor; Object.hasOwn(owner, "prototype"); owner = Object.getPrototypeOf(owner)) {
    for (const [name, { value, enumerable }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      if ((enumerable || typeof value === "function") && !statics.has(name)) statics.set(name, value);
    }
  }
  const instances = [...statics].filter(([, value]) => value instanceof (ctor as Ctor));
  return Object.fromEntries(instances.length > 0 ? instances : statics);
}
