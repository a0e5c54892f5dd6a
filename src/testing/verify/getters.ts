import { isObject } from "../../json/value.js";
import { findProperty } from "../../schema/struct.js";
import { Pair } from "./pair.js";
import { follow, isSame, type Name, read, THROWS } from "./reflect.js";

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

const MAX_STEPS_READ_AGAIN = 16;

/** Whether a getter leads to the same value each time, as one that picks an object at random does not. */
export function isRepeatable(pair: Pair): boolean {
  const { original, start } = pair;
  if (pair.route !== "getter" || pair.depth - start.depth > MAX_STEPS_READ_AGAIN) return true;
  if (pair.again !== original && (isObject(original) || typeof original === "function")) return true;
  const path: Pair["key"][] = [];
  for (let at = pair; at !== start.up; at = at.up as Pair) path.unshift(at.key);
  return Array.from({ length: READINGS }).every(() => isSame(follow(start.up?.original, path), original));
}

/** The properties, public or #private, that a getter's source reads. */
function namesReadBy(object: object, getter: Name): Name[] {
  const source = String(findProperty(object, getter as string)?.get);
  return [...source.matchAll(/this\??\.(#?[\w$]+)/g)].map(([, name]) => name);
}

/**
 * A getter that only shows an ignored property, or one that is known to differ, is no further difference.
 * So the copy borrows those properties from the original while getters are read.
 */
export class Loans {
  readonly #wanted: [owner: Pair, name: Name][] = [];
  readonly #made: [copy: object, name: Name, own: PropertyDescriptor | undefined][] = [];
  /** By copy, the properties that it could not take, being frozen or having an accessor there, and the #private ones behind them. */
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
      else {
        const behind = namesReadBy(copy, name).filter((each) => String(each).startsWith("#"));
        this.#refused.set(copy, [...(this.#refused.get(copy) ?? []), name, ...behind]);
      }
    }
  }

  /** Whether the getter's source names a property that could not be lent. */
  isMissedBy(copy: object, getter: Name): boolean {
    const refused = this.#refused.get(copy);
    return refused !== undefined && namesReadBy(copy, getter).some((name) => refused.includes(name));
  }

  /** The copy may hold live objects of the game, such as constants, so nothing stays lent. */
  takeBack(): void {
    for (const [copy, name, own] of this.#made.splice(0).reverse()) {
      if (own) Reflect.defineProperty(copy, name, own);
      else Reflect.deleteProperty(copy, name);
    }
  }
}
