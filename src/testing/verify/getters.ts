import { isObject } from "../../json/value.js";
import { findProperty } from "../../schema/struct.js";
import { Pair } from "./pair.js";
import { isSame, type Name, read, THROWS } from "./reflect.js";

/** A coin gives the same side this often once in a billion tries. */
const READINGS = 30;

/** What a getter gives on both sides, unless that says nothing of the object's state. */
export function readGetter(owner: Pair, name: Name): Pair | undefined {
  const original = read(owner.original, name);
  const copy = read(owner.copy, name);
  if (original === THROWS || isSame(original, copy)) return undefined;
  const again = read(owner.again, name);
  // The copy is read as often as the original, in case reading changes both.
  const copyAgain = read(owner.copy, name);
  if (isObject(original) || typeof original === "function") {
    // A new object from a new object, as in `v.normalized.normalized`, could go on for ever.
    if (again !== original && owner.again !== owner.original) return undefined;
  } else {
    if (!isSame(original, again) || !(isObject(copy) || isSame(copy, copyAgain))) return undefined;
    for (let count = 0; count < READINGS; count++)
      if (!isSame(read(owner.original, name), original) || isSame(read(owner.copy, name), original))
        return undefined;
  }
  return new Pair(original, copy, again, owner, name, owner.route === "methods" ? "methods" : "getter");
}

/**
 * A getter that only shows an ignored property, or one that is known to differ, is no further difference.
 * So the copy borrows those properties from the original while getters are read.
 */
export class Loans {
  readonly #wanted: [owner: Pair, name: Name][] = [];
  readonly #made: [copy: object, name: Name, own: PropertyDescriptor | undefined][] = [];
  /** By copy, the properties that it could not take, being frozen or having an accessor there. */
  readonly #refused = new Map<unknown, Name[]>();

  want(owner: Pair, name: Name): void {
    this.#wanted.push([owner, name]);
  }

  make(copyOf: (original: unknown) => unknown): void {
    for (const [owner, name] of this.#wanted.splice(0)) {
      const copy = owner.copy as object;
      const isData =
        !findProperty(copy, name as string)?.get &&
        !findProperty(owner.original as object, name as string)?.get;
      const own = Object.getOwnPropertyDescriptor(copy, name);
      const value = isData ? copyOf(read(owner.original, name)) : undefined;
      if (
        isData &&
        Reflect.defineProperty(copy, name, own ? { value } : { value, configurable: true, writable: true })
      )
        this.#made.push([copy, name, own]);
      else this.#refused.set(copy, [...(this.#refused.get(copy) ?? []), name]);
    }
  }

  /** Whether the getter's source names a property that could not be lent. */
  isMissedBy(copy: object, getter: Name): boolean {
    const refused = this.#refused.get(copy);
    if (!refused) return false;
    const source = String(findProperty(copy, getter as string)?.get);
    const names = [...source.matchAll(/this\??\.#?([\w$]+)/g)].map(([, name]): Name => name);
    return refused.some((name) => names.includes(name));
  }

  /** The copy may hold live objects of the game, such as constants, so nothing stays lent. */
  takeBack(): void {
    for (const [copy, name, own] of this.#made.splice(0).reverse()) {
      if (own) Reflect.defineProperty(copy, name, own);
      else Reflect.deleteProperty(copy, name);
    }
  }
}
