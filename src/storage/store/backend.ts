import type { Limits } from "../../json/limits.js";
import type { Gzip } from "../document.js";

/**
 * Where a store keeps its text. An `unstorage` instance is one. Keys hold only lower-case ASCII letters,
 * digits, `-`, `_` and one dot, and are at most 255 long.
 */
export interface Backend {
  /** The text or its bytes; null or undefined if there is none. `limits` lets it refuse before reading. */
  getItemRaw(key: string, options: { limits?: Limits }): unknown;
  /** Must replace the earlier text whole, or fail and leave it. */
  setItemRaw(key: string, text: string): void | Promise<void>;
  /** Whether there is an item with this key. */
  hasItem(key: string): boolean | Promise<boolean>;
  /** Removes the item, if there is one. */
  removeItem(key: string): void | Promise<void>;
  /** The keys of all items, in any order. */
  getKeys(): string[] | Promise<string[]>;
}

/** What a store knows of a built-in back end, all of which store what they are given or throw. */
export interface Medium {
  /** The same for back ends that hold the same items. */
  readonly name?: string;
  /** Whether `setItemRaw` takes bytes too. */
  readonly takesBytes?: boolean;
  /** The default is `CompressionStream`. */
  readonly codec?: Gzip;
  /** The same items, through methods that never give a promise. */
  readonly blocking?: Backend;
  /** Gives a function that throws if the item has changed since. `setItemRaw` takes it, and calls it last. */
  watch?(key: string): () => void;
  /** For a back end that can write without waiting, though not read. */
  connect?(): Connection;
  /** Stops listing the key of a closing save that has not landed. If it lands after all, it stays. */
  forget?(key: string): void;
}

/** A way to write that stays open until it is closed. */
export interface Connection {
  /** Throws if the item may not be stored. */
  put(key: string, text: string): void;
  /** Opens it again if it was lost. */
  renew(): void;
  close(): void;
}

const MEDIUM = Symbol.for("tagwire.medium");

/** Not enumerable, so that `{ ...backend, setItemRaw }` is the user's own back end and is never bypassed. */
export function withMedium(backend: Backend, medium: Medium): Backend {
  return Object.defineProperty(backend, MEDIUM, { value: medium });
}

export function mediumOf(backend: Backend): Medium | undefined {
  return Object.getOwnPropertyDescriptor(backend, MEDIUM)?.value;
}

/** Keeps saves for as long as the program runs, for tests and previews. */
export function memoryBackend(): Backend {
  const items = new Map<string, string>();
  const backend: Backend = {
    getItemRaw: (key) => items.get(key),
    setItemRaw: (key, text) => void items.set(key, text),
    hasItem: (key) => items.has(key),
    removeItem: (key) => void items.delete(key),
    getKeys: () => [...items.keys()],
  };
  return withMedium(backend, { blocking: backend });
}

/**
 * Keeps saves in the page's `localStorage`, under keys that start with `name` and a slash. Browsers allow
 * about 5 MB.
 *
 * @example
 * const saves = createStore(game, localStorageBackend("my-game"), { gzip: true });
 */
export function localStorageBackend(name: string): Backend {
  const prefix = `${name}/`;
  const backend: Backend = {
    getItemRaw: (key) => localStorage.getItem(prefix + key),
    setItemRaw: (key, text) => localStorage.setItem(prefix + key, text),
    hasItem: (key) => localStorage.getItem(prefix + key) !== null,
    removeItem: (key) => localStorage.removeItem(prefix + key),
    getKeys: () =>
      Array.from({ length: localStorage.length }, (_, index) => localStorage.key(index) ?? "")
        .filter((key) => key.startsWith(prefix))
        .map((key) => key.slice(prefix.length)),
  };
  return withMedium(backend, { name: `localStorage ${name}`, blocking: backend });
}
