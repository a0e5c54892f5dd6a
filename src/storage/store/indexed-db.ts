import { type Backend, type Connection, withMedium } from "./backend.js";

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
  const backend: Backend = {
    getItemRaw: (key) => transact("readonly", (table) => table.get(key)),
    setItemRaw: async (key, text) => void (await transact("readwrite", (table) => table.put(text, key))),
    hasItem: async (key) => (await transact("readonly", (table) => table.count(key))) > 0,
    removeItem: (key) => transact("readwrite", (table) => table.delete(key)),
    getKeys: async () => (await transact("readonly", (table) => table.getAllKeys())).map(String),
  };
  return withMedium(backend, { name: `IndexedDB ${name}`, takesBytes: true, connect: () => connect(name) });
}

/** A page that is closing can still commit a transaction, but has no time to open a database. */
function connect(name: string): Connection {
  let database: IDBDatabase | undefined;
  let isClosed = false;
  const close = (): void => {
    isClosed = true;
    database?.close();
  };
  open(name).then(
    (opened) => {
      database = opened;
      database.onversionchange = close;
      database.onclose = close;
      if (isClosed) close();
    },
    // The next ordinary save fails too, and says why.
    close,
  );
  return {
    put(key, text) {
      if (!database || isClosed) return false;
      const transaction = database.transaction(TABLE, "readwrite", { durability: "strict" });
      transaction.objectStore(TABLE).put(text, key);
      transaction.commit?.();
      return true;
    },
    close,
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
