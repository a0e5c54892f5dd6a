// One program can hold several copies of the library: ESM beside CommonJS, or one inside a mod's bundle.

/** Makes `instanceof Class` true for the instances of the same class in every copy. */
export function knownToAllCopies(Class: { readonly prototype: object }, name: string): void {
  const mark = Symbol.for(`tagwire.${name}`);
  Object.defineProperty(Class.prototype, mark, { value: true });
  Object.defineProperty(Class, Symbol.hasInstance, {
    value(this: unknown, value: unknown): boolean {
      // A user's subclass inherits this method, and must keep the ordinary test.
      if (this !== Class) return Function.prototype[Symbol.hasInstance].call(this, value);
      return typeof value === "object" && value !== null && mark in value;
    },
  });
}

/** Whether the value's own class, and no subclass, is the one that was marked with this name. */
export function isExactly(value: object, name: string): boolean {
  return Object.hasOwn(Object.getPrototypeOf(value), Symbol.for(`tagwire.${name}`));
}

/** A table that every copy sees. */
export function sharedTable<V>(name: string): WeakMap<object, V> {
  const key = Symbol.for(`tagwire.${name}`);
  const table = Reflect.get(globalThis, key) ?? new WeakMap();
  // Fails without a word where the global object is frozen, and each copy then has its own.
  Reflect.defineProperty(globalThis, key, { value: table });
  return table;
}
