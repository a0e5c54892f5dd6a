import { isNative } from "../../engine/leaves/built-in.js";
import { CONTAINERS, containerOf } from "../../engine/leaves/containers.js";
import type { PathKey } from "../../errors/error.js";
import { isIndex, isObject, isPlain } from "../../json/value.js";
import { type PrivateField, sourceFactsOf } from "../../schema/source-facts.js";

export type Name = string | symbol;

/** Stands for the value of a getter that throws. */
export const THROWS: unique symbol = Symbol("throws");

/** The #private fields that the plugin opened. Each goes by its key in a save without the `$`: `#hp`, or `#hp:2`. */
function openedFields(object: object): readonly PrivateField[] {
  return sourceFactsOf(Object.getPrototypeOf(object))?.privateFields ?? [];
}

export function privateField(object: unknown, name: PathKey | symbol): PrivateField | undefined {
  if (typeof name !== "string" || name[0] !== "#" || !isObject(object)) return undefined;
  return openedFields(object).find(({ key }) => key === `$${name}`);
}

/** Whether the field holds the arrow function that its class made for this very object. */
export function holdsOwnArrow(object: object, name: Name, value: unknown): boolean {
  if (typeof value !== "function" || typeof name !== "string") return false;
  const facts = sourceFactsOf(Object.getPrototypeOf(object));
  return facts?.isOwnArrow(object, privateField(object, name) ?? name, value) === true;
}

export function read(object: unknown, key: PathKey | symbol): unknown {
  try {
    const field = privateField(object, key);
    const value = field ? field.get(object as object) : (object as Record<PathKey | symbol, unknown>)[key];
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

function actsAsMapOrSet(value: object): value is Iterable<unknown> {
  return actsAs(value, "Map") || actsAs(value, "Set");
}

export function isMap(value: unknown): value is Map<unknown, unknown> {
  return isObject(value) && (actsAs(value, "Map") || CONTAINERS.map.is(value));
}

export function isDate(value: unknown): value is Date {
  return isObject(value) && CONTAINERS.date.is(value);
}

export function isContainer(value: object): boolean {
  return actsAsMapOrSet(value) || containerOf(value) !== undefined;
}

/** What a container holds outside its properties, in order. A map gives its entries, and a date nothing. */
export function itemsOf(value: unknown): ArrayLike<unknown> | undefined {
  if (!isObject(value) || isDate(value)) return undefined;
  return actsAsMapOrSet(value) ? [...value] : containerOf(value)?.contentOf(value as never);
}

/** Where either array has an item, if the first has holes. It can then be far longer than what it holds. */
export function filledIndexes(items: ArrayLike<unknown>, others: ArrayLike<unknown>): number[] | undefined {
  if (!Array.isArray(items) || items.findIndex((_, index) => !(index in items)) < 0) return undefined;
  const keys = new Set([...Object.keys(items), ...Object.keys(others)]);
  return [...keys]
    .filter(isIndex)
    .map(Number)
    .sort((a, b) => a - b);
}

/** The steps to the value of a map's entry: its key if a path can hold that, or else its place among the pairs. */
export function stepsToValue(key: unknown, index: number): PathKey[] {
  return typeof key === "string" || typeof key === "number" ? [key] : [index, 1];
}

/** The value at the end of a path. `lists` remembers the items of the containers on the way. */
export function follow(
  root: unknown,
  path: readonly (PathKey | Name)[],
  lists: Map<unknown, ArrayLike<unknown> | undefined> = new Map(),
): unknown {
  return path.reduce((value: unknown, key) => {
    if (isMap(value) && value.has(key)) return value.get(key);
    if (typeof key !== "number") return read(value, key);
    if (!lists.has(value)) lists.set(value, itemsOf(value));
    return read(lists.get(value) ?? value, key);
  }, root);
}

/** Whether its properties are only the workings of a container, which `itemsOf` sees through. */
export function hasOnlyItems(value: object): boolean {
  return actsAsMapOrSet(value) && !containerOf(value);
}

/** Listing the keys of a typed array makes a string of every index. */
const MAX_LISTED_LENGTH = 100_000;

/** Own properties that hold state. A hidden symbol is some library's bookkeeping. */
export function ownNames(value: object): Name[] {
  const hides = containerOf(value)?.hides;
  if (ArrayBuffer.isView(value) && value.byteLength > MAX_LISTED_LENGTH) return [];
  const names = Reflect.ownKeys(value).filter((name) => {
    if (typeof name === "symbol") return Object.prototype.propertyIsEnumerable.call(value, name);
    if (name === "length") return !Array.isArray(value);
    if (name === "stack") return !(value instanceof Error);
    return !hides?.(name);
  });
  return [...names, ...openedFields(value).map(({ key }) => key.slice(1))];
}

/** Whether an own property is a mere getter. An enumerable getter with a setter is how MobX holds a field. */
export function isComputed(value: object, name: Name): boolean {
  const own = Object.getOwnPropertyDescriptor(value, name);
  return own?.get !== undefined && !(own.set && own.enumerable);
}

function isOfNativeClass(prototype: object): boolean {
  return isNative(Object.getOwnPropertyDescriptor(prototype, "constructor")?.value);
}

/** The built-in classes of two realms count as the same. */
export function haveSameClass(a: object, b: object): boolean {
  const [ours, theirs] = [Object.getPrototypeOf(a), Object.getPrototypeOf(b)];
  if (ours === theirs) return true;
  if (!ours || !theirs || ours.constructor?.name !== theirs.constructor?.name) return false;
  return [ours, theirs].every(isOfNativeClass) || [a, b].every(CONTAINERS.linkedList.is);
}

/** The getters that an object inherits, apart from those that only describe a container's items. */
export function inheritedGetters(value: object): string[] {
  const hasItems = isContainer(value);
  const names = new Set<string>();
  for (let at = Object.getPrototypeOf(value); at; at = Object.getPrototypeOf(at)) {
    if (hasItems && (isOfNativeClass(at) || Object.hasOwn(at, Symbol.for("tagwire.LinkedList")))) break;
    for (const [name, { get }] of Object.entries(Object.getOwnPropertyDescriptors(at)))
      if (get && name !== "__proto__") names.add(name);
  }
  return [...names];
}

/** Whether this is an instance of a class of the user's, or of a library's. */
export function isInstance(value: unknown): value is object {
  return isObject(value) && !isPlain(value) && !isContainer(value);
}
