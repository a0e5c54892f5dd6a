import { isObject } from "../../json/value.js";
import { findProperty } from "../../schema/struct.js";
import { Pair } from "./pair.js";
import { follow, isSame, type Name, privateField, read, THROWS } from "./reflect.js";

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
  const pair = new Pair(original, copy, again, owner, name, owner.route === "methods" ? "methods" : "getter");
  pair.getter ??= pair;
  return pair;
}

const MAX_STEPS_READ_AGAIN = 16;

/** A getter may copy a long list whose every item differs, so all those differences share its readings. */
export class Readings {
  readonly #byGetter = new Map<Pair, unknown[]>();
  readonly #items = new Map<unknown, ArrayLike<unknown> | undefined>();

  /** Whether a getter leads to the same value each time, as one that picks an object at random does not. */
  isRepeatable(pair: Pair): boolean {
    const { original, start } = pair;
    if (pair.route !== "getter" || pair.depth - start.depth > MAX_STEPS_READ_AGAIN) return true;
    if (pair.again !== original && (isObject(original) || typeof original === "function")) return true;
    const path: Pair["key"][] = [];
    for (let at = pair; at !== start; at = at.up as Pair) path.unshift(at.key);
    const readings =
      this.#byGetter.get(start) ??
      Array.from({ length: READINGS }, () => read(start.up?.original, start.key));
    if (path.length > 0) this.#byGetter.set(start, readings);
    return readings.every((reading) => isSame(follow(reading, path, this.#items), original));
  }
}

/** The properties, public or #private, that a getter's source reads. */
export function namesReadBy(object: object, getter: Name): Name[] {
  const source = String(findProperty(object, getter as string)?.get);
  return [...source.matchAll(/this\??\.(#?[\w$]+)/g)].map(([, name]) => name);
}

/**
 * A getter that only shows an ignored property, or one that is known to differ, is no further difference.
 * So the copy borrows those properties from the original while getters are read.
 */
export class Loans {
  readonly #wanted: [owner: Pair, name: Name][] = [];
  readonly #made: (() => void)[] = [];
  /** By copy, the properties that it could not take, being frozen or having an accessor there, and the #private ones behind them. */
  readonly #refused = new Map<unknown, Name[]>();

  get isUsed(): boolean {
    return this.#made.length + this.#refused.size > 0;
  }

  want(owner: Pair, name: Name): void {
    this.#wanted.push([owner, name]);
  }

  make(copyOf: (original: unknown) => unknown): void {
    for (const [owner, name] of this.#wanted.splice(0)) {
      const [original, copy] = [owner.original as object, owner.copy as object];
      const isData = [original, copy].every((each) => !findProperty(each, name as string)?.get);
      const undo = isData && lend(copy, name, copyOf(read(original, name)));
      if (undo) this.#made.push(undo);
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
    for (const undo of this.#made.splice(0).reverse()) undo();
  }
}

/** Gives what undoes it, or nothing if the object does not take the value. */
function lend(object: object, name: Name, value: unknown): (() => void) | undefined {
  const field = privateField(object, name);
  if (field) {
    const before = read(object, name);
    if (before === THROWS) return undefined;
    field.set(object, value);
    return () => field.set(object, before);
  }
  const own = Object.getOwnPropertyDescriptor(object, name);
  if (!Reflect.defineProperty(object, name, own ? { value } : { value, configurable: true, writable: true }))
    return undefined;
  return () => (own ? Reflect.defineProperty(object, name, own) : Reflect.deleteProperty(object, name));
}
