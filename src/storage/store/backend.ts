import type { Limits } from "../../json/limits.js";

/**
 * Where a store keeps its text. An `unstorage` instance is one. Keys hold only lower-case ASCII letters,
 * digits, `-`, `_` and one dot, and are at most 255 long.
 */
export interface Backend {
  /** The text or its bytes; null or undefined if there is none. `limits` lets it refuse before reading. */
  getItemRaw(key: string, options: { limits?: Limits }): unknown;
  /** Must replace the earlier text whole, or fail and leave it. */
  setItemRaw(key: string, text: string): void | Promise<void>;
  hasItem(key: string): boolean | Promise<boolean>;
  removeItem(key: string): void | Promise<void>;
  getKeys(): string[] | Promise<string[]>;
}

/** Keeps saves for as long as the program runs, for tests and previews. */
export function memoryBackend(): Backend {
  const items = new Map<string, string>();
  return {
    getItemRaw: (key) => items.get(key),
    setItemRaw: (key, text) => void items.set(key, text),
    hasItem: (key) => items.has(key),
    removeItem: (key) => void items.delete(key),
    getKeys: () => [...items.keys()],
  };
}

/** Keeps saves in the page's `localStorage`, under keys that start with `name` and a slash. */
export function localStorageBackend(name: string): Backend {
  const prefix = `${name}/`;
  return {
    getItemRaw: (key) => localStorage.getItem(prefix + key),
    setItemRaw: (key, text) => localStorage.setItem(prefix + key, text),
    hasItem: (key) => localStorage.getItem(prefix + key) !== null,
    removeItem: (key) => localStorage.removeItem(prefix + key),
    getKeys: () =>
      Array.from({ length: localStorage.length }, (_, index) => localStorage.key(index) ?? "")
        .filter((key) => key.startsWith(prefix))
        .map((key) => key.slice(prefix.length)),
  };
}
