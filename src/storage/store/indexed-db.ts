import { attempt } from "../task.js";
import { type Backend, type Connection, localStorageBackend, withMedium } from "./backend.js";
import { isClosingKey } from "./closing.js";

const TABLE = "tagwire";

/**
 * Keeps saves in an IndexedDB database of its own, called `name`.
 *
 * @example
 * const saves = createStore(game, indexedDbBackend("my-game"));
 */
export function indexedDbBackend(name: string): Backend {
  const transact = async <T>(
    mode: IDBTransactionMode,
    ask: (table: IDBObjectStore) => IDBRequest<T>,
  ): Promise<T> => {
    // A connection for each step cannot go stale, and never holds up another tab's deletion or upgrade.
    const database = await open(name);
    try {
      return await new Promise<T>((resolve, reject) => {
        // Browsers otherwise report success before the data is on the disk.
        const transaction = database.transaction(TABLE, mode, { durability: "strict" });
        const request = ask(transaction.objectStore(TABLE));
        // A full quota aborts the transaction after its request has succeeded.
        transaction.oncomplete = () => resolve(request.result);
        transaction.onabort = () => reject(transaction.error ?? new Error("the transaction was aborted"));
      });
    } finally {
      database.close();
    }
  };
  // A closing page's save may be here too. A Worker has no localStorage, and a page may be denied it.
  const spare = localStorageBackend(`tagwire-closing:${encodeURIComponent(name)}`);
  const spared = (key: string): unknown =>
    isClosingKey(key) ? attempt(() => spare.getItemRaw(key, {})) : undefined;
  function forget(key: string): void {
    if (typeof spared(key) === "string") spare.removeItem(key);
  }
  const backend: Backend = {
    getItemRaw: async (key) => spared(key) || transact("readonly", (table) => table.get(key)),
    setItemRaw: async (key, text) => void (await transact("readwrite", (table) => table.put(text, key))),
    hasItem: async (key) => !!spared(key) || (await transact("readonly", (table) => table.count(key))) > 0,
    async removeItem(key) {
      await transact("readwrite", (table) => table.delete(key));
      forget(key);
    },
    async getKeys() {
      const keys = (await transact("readonly", (table) => table.getAllKeys())).map(String);
      return [...new Set([...keys, ...(attempt(() => spare.getKeys() as string[]) ?? [])])];
    },
  };
  return withMedium(backend, {
    name: `IndexedDB ${name}`,
    takesBytes: true,
    connect: () => connect(name, spare),
    forget,
  });
}

/** A page that is closing can still commit a transaction, but has no time to open a database. */
function connect(name: string, spare: Backend): Connection {
  let database: IDBDatabase | undefined;
  let isOpening = false;
  let isClosed = false;
  function drop(): void {
    database?.close();
    database = undefined;
  }
  async function renew(): Promise<void> {
    if (database || isOpening || isClosed) return;
    isOpening = true;
    // If this fails, the next ordinary save fails too, and says why.
    database = await open(name).catch(() => undefined);
    isOpening = false;
    if (!database || isClosed) return drop();
    // Somebody is deleting the database, and opening it at once would make it again.
    database.onversionchange = drop;
    database.onclose = () => {
      drop();
      renew();
    };
  }
  function commit(key: string, text: string): boolean {
    const transaction = database?.transaction(TABLE, "readwrite", { durability: "strict" });
    transaction?.objectStore(TABLE).put(text, key);
    transaction?.commit?.();
    return !!transaction;
  }
  renew();
  return {
    put(key, text) {
      const isSent = attempt(() => commit(key, text));
      if (!isSent) drop();
      try {
        // Chromium drops the transaction of a page that goes away, if it has to wait for another.
        spare.setItemRaw(key, text);
      } catch (cause) {
        // The key alone lets the next page tell that the save was dropped.
        attempt(() => spare.setItemRaw(key, ""));
        // WebKit always drops it, and no feature shows that.
        if (isSent && !/^Apple/.test(globalThis.navigator?.vendor)) return;
        const obstacle = isSent
          ? "this browser drops a closing page's writes to IndexedDB"
          : "IndexedDB is not connected";
        throw new Error(
          `${obstacle}, and localStorage does not take the save; await flush() before leaving`,
          { cause },
        );
      }
    },
    renew,
    close() {
      isClosed = true;
      drop();
    },
  };
}

function open(name: string): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(name);
    request.onupgradeneeded = () => request.result.createObjectStore(TABLE);
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}
