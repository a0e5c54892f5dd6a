// A constructor that freezes or seals its instance may lock a saved value out. Then a copy takes its place.
import { quote } from "../../errors/error.js";
import type { Bag } from "../../json/value.js";
import { hasPrivateMembers } from "../../schema/class-source.js";
import type { StructDef } from "../../schema/def.js";
import { findProperty, isGetterOnly } from "../../schema/struct.js";
import type { LoadState } from "../graph/pending.js";
import { holds, type Saved } from "./alike.js";
import { isReadOnly } from "./read-only.js";

/** For each copy, the locked instance that it stands for. */
export const originals = new WeakMap<object, object>();

/** A copy has no #private members, and functions made by the constructor would still see the original. */
export function canCopy(instance: object, { fields }: StructDef): boolean {
  const isBound = ([name, { value, get }]: [string, PropertyDescriptor]): boolean =>
    get !== undefined || (typeof value === "function" && !fields.some((field) => field.name === name));
  return (
    !hasPrivateMembers(Object.getPrototypeOf(instance)) &&
    !Object.entries(Object.getOwnPropertyDescriptors(instance)).some(isBound)
  );
}

/** The instance itself if it can take what is `wanted` of it, or cannot be copied. */
export function unlockedCopy(
  def: StructDef,
  instance: Bag,
  wanted: Saved[],
  lacksTag: boolean,
  load: LoadState,
): Bag {
  // Filling is the last resort: what the constructor put there may be a default that other instances share.
  const stuck = wanted.filter((each) => {
    const [{ name, isArg }, value] = each;
    const isLocked = isReadOnly(instance, name) && !isGetterOnly(instance, name);
    return isLocked && (isArg ? !holds(instance, each, load) : instance[name] !== value);
  });
  if (!(stuck.length > 0 || lacksTag) || !canCopy(instance, def)) return instance;
  const copy: Bag = Object.create(Object.getPrototypeOf(instance));
  for (const name of Reflect.ownKeys(instance))
    Object.defineProperty(copy, name, {
      ...findProperty(instance, name as string),
      writable: true,
      configurable: true,
    });
  originals.set(copy, instance);
  for (const [{ name, key }] of stuck.filter(([{ isArg }]) => isArg)) {
    const reason = `${def.label} locks another ${quote(name)} in than was saved, so it loads as a copy that its constructor has not seen; store it as it is given, or set putBack: false`;
    load.lose(def.ctor as object, `load ${name}`, reason, copy, key);
  }
  return copy;
}

export function lockLike(copy: object, original: object): void {
  if (Object.isFrozen(original)) Object.freeze(copy);
  else if (Object.isSealed(original)) Object.seal(copy);
  else Object.preventExtensions(copy);
}
