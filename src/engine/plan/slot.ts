import { sharedTable } from "../../errors/copies.js";
import { refuseCopy } from "../../schema/def.js";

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

  /** A schema from another copy brings that copy's code, unless it is from before 0.3.0. */
  get code(): Code {
    return this.#own ?? this.#ofAnyCopy.get(globalThis) ?? refuseCopy();
  }
}
