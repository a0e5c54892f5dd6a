/** Any JSON value. */
export type Json = null | boolean | number | string | Json[] | JsonObject;
/** A JSON object, such as a migration gets. */
export type JsonObject = { [key: string]: Json };

/** An object whose properties the engines read and write by name. */
export type Bag = Record<string, unknown>;

export function isObject(value: unknown): value is Bag {
  return typeof value === "object" && value !== null;
}

/** True for object literals of any realm; false for arrays and class instances. */
export function isPlain(value: unknown): value is JsonObject {
  if (typeof value !== "object" || value === null) return false;
  const prototype: object | null = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Whether a key is an array index. An object lists those first, whatever order they were added in. */
export function isIndex(key: string): boolean {
  return String((Number(key) >>> 0) % 0xffffffff) === key;
}

export function getOwn<T>(object: Record<string, T>, key: string): T | undefined {
  return Object.hasOwn(object, key) ? object[key] : undefined;
}

const LONGEST_GAP = 32;

/**
 * V8 would make `{"1000":1}` a block of 12 kB. It keeps numbered properties in a table instead, once one of them
 * has had unusual attributes. Call this before a key is assigned.
 */
export function keepSparse(object: object, key: string): void {
  const index = key.charCodeAt(0) <= 57 ? Number(key) : 0;
  if (!(index > LONGEST_GAP)) return;
  for (let gap = 1; gap <= LONGEST_GAP; gap++) if (index - gap in object) return;
  if (isIndex(key) && !(key in object) && Reflect.defineProperty(object, key, { configurable: true }))
    Reflect.deleteProperty(object, key);
}

/** Assignment to `__proto__` would replace the prototype rather than store data. */
export function setOwn<T>(object: Record<string, T>, key: string, value: T): void {
  keepSparse(object, key);
  if (key !== "__proto__") object[key] = value;
  else Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}

export function without<T>(object: Record<string, T>, ...keys: (string | undefined)[]): Record<string, T> {
  const rest: Record<string, T> = {};
  for (const key of Object.keys(object)) if (!keys.includes(key)) setOwn(rest, key, object[key]);
  return rest;
}

/** Visits every array and object, without recursion. The root is at depth 1. */
export function eachContainer(root: unknown, visit: (container: Bag, depth: number) => void): void {
  const stack: unknown[] = isObject(root) ? [root, 1] : [];
  while (stack.length > 0) {
    const depth = stack.pop() as number;
    const container = stack.pop() as Bag;
    visit(container, depth);
    for (const child of Array.isArray(container) ? container : Object.values(container)) {
      if (isObject(child)) stack.push(child, depth + 1);
    }
  }
}
