// What some of unstorage's drivers need before they keep the promises of a `Backend`.
import { nameBeside } from "../backups.js";
import { attempt, run } from "../task.js";
import type { Backend } from "./backend.js";
import { asText, contentOf } from "./wrapping.js";

interface Driver {
  readonly name?: string;
  getKeys(base: string, options: object): string[] | Promise<string[]>;
}

/** How many keys S3 gives for one request, which is all that the driver makes. */
const S3_PAGE = 1000;

/** Any other back end is given back as it is. */
export function adaptUnstorage(storage: Backend): Backend {
  const { getMounts } = storage as { getMounts?(): { driver: Driver }[] };
  if (typeof getMounts !== "function") return storage;
  // `prefixStorage` hides its prefix, so any of the mounted drivers may be the store's.
  const drivers = (name: RegExp): Driver[] =>
    getMounts().flatMap(({ driver }) => (name.test(driver.name ?? "") ? [driver] : []));

  const adapted: Backend = {
    async getItemRaw(key, options) {
      try {
        const item = await storage.getItemRaw(key, options);
        if (isError(item)) throw item;
        return item;
      } catch (error) {
        // The http driver trips over the answer for a missing key.
        if ((error as Error)?.name === "TypeError" && !(await storage.hasItem(key))) return undefined;
        throw error;
      }
    },
    setItemRaw: (key, text) => storage.setItemRaw(key, text),
    hasItem: (key) => storage.hasItem(key),
    removeItem: (key) => storage.removeItem(key),
    async getKeys() {
      for (const driver of drivers(/^s3$/)) {
        const page = await driver.getKeys("", {});
        const holdsSlots = getMounts().length === 1 || page.some((key) => key.endsWith(".meta"));
        if (page.length < S3_PAGE || !holdsSlots) continue;
        throw new Error(
          `unstorage's s3 driver lists only the first ${S3_PAGE} keys of a bucket; use a smaller bucket, or a Backend of your own`,
        );
      }
      const keys = new Set(await storage.getKeys());
      // The indexedb driver gives the keys of every base, each with its base in front.
      for (const driver of drivers(/^idb-keyval$/)) {
        for (const path of await driver.getKeys("", {})) {
          const key = String(path).replace(/^.*:/s, "");
          if (!/^[\w-]+\.[\w-]+$/.test(key)) continue;
          if (await storage.hasItem(key)) keys.add(key);
          else keys.delete(key);
        }
      }
      return [...keys];
    },
  };
  return drivers(/^fs(-lite)?$/).length > 0 ? withUndo(adapted) : adapted;
}

/** unstorage's file drivers return their errors, which may be from another realm. */
export function isError(item: unknown): boolean {
  return /^\[object (Error|DOMException)\]$/.test(Object.prototype.toString.call(item));
}

/**
 * The file drivers empty a file before they write it, so a full disk or a crash would destroy the old save.
 * Here the old item is first copied to a record, which stands in for the item until the write is done.
 */
function withUndo(backend: Backend): Backend {
  const recordKey = (key: string): string => nameBeside(key.replace(".", "_-"), ".undo");
  /** A record that was cut short is no JSON, and then the item is still untouched. */
  async function recordOf(key: string): Promise<{ old: string | null } | undefined> {
    const record = await backend.getItemRaw(recordKey(key), {});
    const text = record ? await run(asText(contentOf(record))) : "";
    return attempt(() => JSON.parse(text));
  }
  async function put(key: string, text: string | null): Promise<void> {
    await (text === null ? backend.removeItem(key) : backend.setItemRaw(key, text));
    await backend.removeItem(recordKey(key));
  }
  const hasItem = async (key: string): Promise<boolean> => {
    const record = await recordOf(key);
    return record ? record.old !== null : backend.hasItem(key);
  };
  return {
    hasItem,
    async getItemRaw(key, options) {
      const record = await recordOf(key);
      return record ? record.old : backend.getItemRaw(key, options);
    },
    async setItemRaw(key, text) {
      let record = await recordOf(key);
      if (!record) {
        const old = await backend.getItemRaw(key, {});
        record = { old: old == null ? null : await run(asText(contentOf(old))) };
        try {
          await backend.setItemRaw(recordKey(key), JSON.stringify(record));
        } catch (error) {
          await Promise.allSettled([backend.removeItem(recordKey(key))]);
          throw error;
        }
      }
      try {
        await put(key, text);
      } catch (error) {
        await Promise.allSettled([put(key, record.old)]);
        throw error;
      }
    },
    removeItem: (key) => put(key, null),
    async getKeys() {
      const keys = new Set(await backend.getKeys());
      for (const key of keys) if (keys.has(recordKey(key)) && !(await hasItem(key))) keys.delete(key);
      return [...keys];
    },
  };
}
