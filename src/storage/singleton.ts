import { sharedTable } from "../errors/copies.js";

const byRealm = sharedTable<Map<string, unknown>>("storage");

/**
 * State that every copy of the package in a program shares, such as the ESM and the CommonJS build. Copies
 * may be of different releases, so a value that changes its shape needs a new name.
 */
export function singleton<T>(name: string, create: () => T): T {
  const values = byRealm.get(globalThis) ?? new Map<string, unknown>();
  byRealm.set(globalThis, values);
  if (!values.has(name)) values.set(name, create());
  return values.get(name) as T;
}
