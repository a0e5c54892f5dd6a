import { sharedTable } from "../../errors/copies.js";

/**
 * A place for code that only the schemas of `t` and `registry` need. Making such a schema fills it, so
 * a program that saves with `auto` alone bundles none of that code. The schemas themselves stay plain
 * data, which a mod's copy of the library can read whatever its version.
 */
export class Slot<Code extends object> {
  #own: Code | undefined;
  readonly #ofAnyCopy: WeakMap<object, Code>;

  constructor(name: string) {
    this.#ofAnyCopy = sharedTable(name);
  }

  fill(code: Code): void {
    this.#own = code;
    this.#ofAnyCopy.set(globalThis, code);
  }

  /** It is there whenever a schema that needs it exists. That may have come from another copy, and then so does this. */
  get code(): Code {
    return this.#own ?? (this.#ofAnyCopy.get(globalThis) as Code);
  }
}
