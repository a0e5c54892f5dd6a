/**
 * A function that is made on its first call. Callers go through `run`, so recursive schemas need no
 * order of compilation, and a class that no document uses is never compiled.
 */
export class Unit<F extends (...args: never[]) => unknown> {
  run: F;

  constructor(make: () => F) {
    this.run = ((...args: never[]) => {
      this.run = make();
      return this.run(...args);
    }) as F;
  }
}

/** Remembers a function's result for each object. */
export function perObject<K extends object, V>(make: (key: K) => V): (key: K) => V {
  const known = new WeakMap<K, V>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined) {
      value = make(key);
      known.set(key, value);
    }
    return value;
  };
}
