import { isBuiltIn, typedArrayName } from "../../engine/leaves/built-in.js";
import type { PathKey } from "../../errors/error.js";
import { isObject, isPlain } from "../../json/value.js";
import { LinkedList } from "../../schema/linked-list.js";

export type Name = string | symbol;

/** Stands for the value of a getter that throws. */
export const THROWS: unique symbol = Symbol("throws");

export function read(object: unknown, key: PathKey | symbol): unknown {
  try {
    const value = (object as Record<PathKey | symbol, unknown>)[key];
    // A rejection that nobody waits for would end the process.
    if (value instanceof Promise) value.catch(() => {});
    return value;
  } catch {
    return THROWS;
  }
}

/** The format writes -0 as 0, so the two count as one. */
export function isSame(a: unknown, b: unknown): boolean {
  return a === b || Object.is(a, b);
}

/** Also true of the `Map` or `Set` look-alikes that MobX makes. */
function actsAs(value: object, name: "Map" | "Set"): boolean {
  return read(value, Symbol.toStringTag) === name && Symbol.iterator in value;
}

export function isMap(value: unknown): value is Map<unknown, unknown> {
  return isObject(value) && (value instanceof Map || actsAs(value, "Map"));
}

/** What a container holds outside its properties, in order. A map gives its entries. */
export function itemsOf(value: unknown): ArrayLike<unknown> | undefined {
  if (!isObject(value)) return undefined;
  if (Array.isArray(value) || typedArrayName(value)) return value as unknown as ArrayLike<unknown>;
  if (value instanceof DataView) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  const iterates = isMap(value) || value instanceof Set || value instanceof LinkedList;
  return iterates || actsAs(value, "Set") ? [...(value as unknown as Iterable<unknown>)] : undefined;
}

/** The steps to the value of a map's entry: its key if a path can hold that, or else its place among the pairs. */
export function stepsToValue(key: unknown, index: number): PathKey[] {
  return typeof key === "string" || typeof key === "number" ? [key] : [index, 1];
}

/** The value at the end of a path. */
export function follow(root: unknown, path: readonly (PathKey | Name)[]): unknown {
  return path.reduce((value: unknown, key) => {
    if (isMap(value) && value.has(key)) return value.get(key);
    return read((typeof key === "number" && itemsOf(value)) || value, key);
  }, root);
}

/** Whether its properties are only the workings of a container, which `itemsOf` sees through. */
export function hasOnlyItems(value: object): boolean {
  return (actsAs(value, "Map") && !isBuiltIn(value, Map)) || (actsAs(value, "Set") && !isBuiltIn(value, Set));
}

/** Listing the keys of a typed array makes a string of every index. */
const MAX_LISTED_LENGTH = 100_000;
const LINKS: readonly Name[] = ["first", "last", "count"];

/** Own properties that hold state. A hidden symbol is some library's bookkeeping. */
export function ownNames(value: object): Name[] {
  const isIndexed = Array.isArray(value) || typedArrayName(value) !== undefined;
  if (ArrayBuffer.isView(value) && value.byteLength > MAX_LISTED_LENGTH) return [];
  return Reflect.ownKeys(value).filter((name) => {
    if (typeof name === "symbol") return Object.prototype.propertyIsEnumerable.call(value, name);
    if (isIndexed) return name !== "length" && !/^\d+$/.test(name);
    if (name === "stack") return !(value instanceof Error);
    return !(LINKS.includes(name) && value instanceof LinkedList);
  });
}

/** Whether an own property is a mere getter. An enumerable getter with a setter is how MobX holds a field. */
export function isComputed(value: object, name: Name): boolean {
  const own = Object.getOwnPropertyDescriptor(value, name);
  return own?.get !== undefined && !(own.set && own.enumerable);
}

function isNative(prototype: object): boolean {
  const ctor: unknown = Object.getOwnPropertyDescriptor(prototype, "constructor")?.value;
  return typeof ctor === "function" && /\[native code]\s*}$/.test(Function.prototype.toString.call(ctor));
}

/** The built-in classes of two realms count as the same. */
export function haveSameClass(a: object, b: object): boolean {
  const [ours, theirs] = [Object.getPrototypeOf(a), Object.getPrototypeOf(b)];
  if (ours === theirs) return true;
  if (!ours || !theirs || ours.constructor?.name !== theirs.constructor?.name) return false;
  return (isNative(ours) && isNative(theirs)) || (a instanceof LinkedList && b instanceof LinkedList);
}

/** The getters that an object inherits, apart from those that only describe a container's items. */
export function inheritedGetters(value: object): string[] {
  const isContainer = itemsOf(value) !== undefined;
  const names = new Set<string>();
  for (let at = Object.getPrototypeOf(value); at; at = Object.getPrototypeOf(at)) {
    if (isContainer && (isNative(at) || Object.hasOwn(at, Symbol.for("tagwire.LinkedList")))) break;
    for (const [name, { get }] of Object.entries(Object.getOwnPropertyDescriptors(at)))
      if (get && name !== "__proto__") names.add(name);
  }
  return [...names];
}

/** Whether this is an instance of a class of the user's, or of a library's. */
export function isInstance(value: unknown): value is object {
  if (!isObject(value) || isPlain(value) || Array.isArray(value)) return false;
  return !(isMap(value) || value instanceof Set || value instanceof LinkedList || ArrayBuffer.isView(value));
}
