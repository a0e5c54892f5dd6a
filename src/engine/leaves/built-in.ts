import { isExactly } from "../../errors/copies.js";
import { type Bag, isObject, isPlain } from "../../json/value.js";
import { LinkedList } from "../../schema/linked-list.js";

type Class<T> = abstract new (...args: never) => T;

/** Like `instanceof`, also for a Date, Map or Set of another realm, such as an iframe or a Jest test. */
export function isBuiltIn<T>(value: unknown, ctor: Class<T>): value is T {
  if (value instanceof ctor) return true;
  // These throw for any other kind of value, whatever it calls itself. The look at its name spares most throws.
  const probe: (() => unknown) | undefined = ctor.prototype.getTime ?? ctor.prototype.has;
  if (!probe || !/(?:Date|Map|Set)]/.test(Object.prototype.toString.call(value))) return false;
  try {
    probe.call(value);
    return true;
  } catch {
    return false;
  }
}

/** For an instance of a built-in class or of `LinkedList`: whether its class is a subclass of that. */
export function isOfSubclass(value: object, ctor: Class<unknown>): boolean {
  const prototype: object = Object.getPrototypeOf(value);
  if (prototype === ctor.prototype) return false;
  return ctor === LinkedList ? !isExactly(value, "LinkedList") : !isPlain(prototype);
}

/** "Float32Array" for such an array or an instance of its subclass, in any realm. */
export function typedArrayName(value: unknown): string | undefined {
  return Reflect.get(Object.getPrototypeOf(Uint8Array.prototype), Symbol.toStringTag, value);
}

/** Whether a class is built into the runtime. */
export function isNative(ctor: unknown): boolean {
  return (
    typeof ctor === "function" &&
    /^\s*function [\w ]*\(\) \{\s*\[native code]\s*}\s*$/.test(Function.prototype.toString.call(ctor))
  );
}

/** The built-in classes of two realms count as the same, and so do the `LinkedList`s of two copies. */
export function haveSameClass(a: object, b: object): boolean {
  const [ours, theirs] = [Object.getPrototypeOf(a), Object.getPrototypeOf(b)];
  if (ours === theirs) return true;
  if (!ours || !theirs) return false;
  if (isExactly(a, "LinkedList")) return isExactly(b, "LinkedList");
  const [first, second] = [ours, theirs].map(
    (each) => Object.hasOwn(each, "constructor") && each.constructor,
  );
  return isNative(first) && isNative(second) && first.name === second.name;
}

/** All plain objects are of one kind. */
export function isSameKind(held: object, loaded: unknown): loaded is Bag {
  return isPlain(held) ? isPlain(loaded) : isObject(loaded) && haveSameClass(held, loaded);
}
