import { type Bag, isObject, isPlain } from "../json/value.js";

export function isTable(value: unknown): value is object {
  return Array.isArray(value) || value instanceof Map || (isPlain(value) && value !== (globalThis as object));
}

/** A Map's entries, or the enumerable properties of anything else, with no getter called. */
export function entriesOf(table: object): [key: unknown, value: unknown][] {
  if (table instanceof Map) return [...table];
  // Spares a level's million numbers a descriptor each.
  if (Array.isArray(table) && !table.some((item) => isObject(item) || typeof item === "function")) return [];
  try {
    return Object.keys(table).map((name) => [name, Object.getOwnPropertyDescriptor(table, name)?.value]);
  } catch {
    // A module in a circle of imports throws until it has run.
    return [];
  }
}

export function valuesOf(table: object): unknown[] {
  return table instanceof Map ? [...table.values()] : Object.values(table as Bag);
}
