import { folderBackend } from "tagwire/node";
import { type Backend, createStore, localStorageBackend, memoryBackend } from "tagwire/store";
import { createStorage, prefixStorage } from "unstorage";
import fsDriver from "unstorage/drivers/fs-lite";
import memoryDriver from "unstorage/drivers/memory";
import { expect, vi } from "vitest";
import { game, scratch } from "./support.js";

/** Stands in for `localStorage`, with a quota in characters as browsers count it. */
export function stubLocalStorage() {
  const items = new Map<string, string>();
  const storage = {
    quota: Infinity,
    used: () => [...items].reduce((size, [key, text]) => size + key.length + text.length, 0),
    get length() {
      return items.size;
    },
    key: (index: number) => [...items.keys()][index],
    getItem: (key: string) => items.get(key) ?? null,
    removeItem: (key: string) => void items.delete(key),
    setItem(key: string, text: string) {
      const growth = text.length - (items.get(key)?.length ?? -key.length);
      if (storage.used() + growth > storage.quota) throw new DOMException("no room", "QuotaExceededError");
      items.set(key, text);
    },
  };
  vi.stubGlobal("localStorage", storage);
  return storage;
}

/** A user's own back end, which relies on everything that `Backend` promises. */
export function textBackend(): Backend {
  const inner = memoryBackend();
  return {
    ...inner,
    async setItemRaw(key, text) {
      expect([key, key.length <= 255, typeof text]).toEqual([key, true, "string"]);
      inner.setItemRaw(key, Buffer.from(text).toString());
    },
  };
}

// The browser tests cover IndexedDB and the real localStorage.
export const BACKENDS: [string, () => Backend][] = [
  ["memory", memoryBackend],
  ["a folder", () => folderBackend(scratch("saves").path)],
  ["localStorage", () => stubLocalStorage() && localStorageBackend("game")],
  ["a back end for text only", textBackend],
  ["unstorage in memory", () => createStorage()],
  ["unstorage on files", () => createStorage({ driver: fsDriver({ base: scratch().folder }) })],
  ["unstorage with a prefix", () => prefixStorage(createStorage(), "player:7")],
  [
    "unstorage with a driver for text only",
    () => createStorage({ driver: { ...memoryDriver(), getItemRaw: undefined, setItemRaw: undefined } }),
  ],
];

/** What every back end must do with gzip, backups and `recover`, in one pass for those that are slow to set up. */
export async function exercise(backend: Backend) {
  for (const gzip of [false, true]) {
    const store = createStore(game, backend, { gzip, backups: 2 });
    expect([await store.get("Slot 1", { default: "new" }), await store.list()]).toEqual(["new", []]);
    for (const turn of [1, 2, 3]) await store.set("Slot 1", { turn, notes: "é🌍" }, { label: `day ${turn}` });
    expect(await store.get("Slot 1")).toEqual({ turn: 3, notes: "é🌍" });
    expect(await store.list()).toMatchObject([{ name: "Slot 1", label: "day 3" }]);
    await backend.setItemRaw("_53lot_201.json", '{"turn":');
    expect(await store.get("Slot 1", { recover() {} })).toEqual({ turn: 2, notes: "é🌍" });
    await store.delete("Slot 1");
    expect(await backend.getKeys()).toEqual([]);
  }
}
