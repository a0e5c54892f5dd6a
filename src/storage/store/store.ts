import { describe } from "../../errors/describe.js";
import { TagwireError } from "../../errors/error.js";
import { defaultMapper } from "../../mapper/mapper.js";
import type { Schema } from "../../schema/schema.js";
import { checkBackups, loadOrRecover } from "../backups.js";
import { callOrThrow } from "../callback.js";
import { parseDocument } from "../document.js";
import { codeOf, storageError } from "../failure.js";
import { readOptions } from "../options.js";
import { attempt, run, type Task } from "../task.js";
import type { Backend } from "./backend.js";
import { Items } from "./items.js";
import { keysOf, nameOf } from "./keys.js";
import { earlierTurns, inTurn } from "./lock.js";
import { merge, SAVING, Saving } from "./saving.js";
import { openItem, Slot } from "./slot.js";
import type { GetOptions, SlotInfo, Store, StoreOptions } from "./types.js";

const LIST_BATCH = 32;

/**
 * Named saves of one schema, with a time, a label and a summary for a load menu.
 *
 * @example
 * const saves = createStore(game, indexedDbBackend("my-game"), { gzip: true, backups: 2 });
 * await saves.set("Slot 1", state, { label: "By the river" });
 */
export function createStore<T, S = never>(
  schema: Schema<T>,
  backend: Backend,
  options?: StoreOptions<S>,
): Store<T, S> {
  const settings = { ...options };
  const { mapper = defaultMapper, backups = 0, readBack = true } = settings;
  // Bad settings are refused now, and not when the player first saves.
  readOptions(settings);
  checkBackups(backups);
  if (typeof backend?.getItemRaw !== "function") {
    throw new TagwireError("invalid_argument", `expected a back end, got ${describe(backend)}`);
  }
  const items = new Items(backend, { readBack });
  const saving = new Saving(schema, backend, items, settings);

  async function onSlot<R>(name: string, outcome: string, job: (slot: Slot) => Task<R>): Promise<R> {
    const slot = new Slot(items, keysOf(name));
    try {
      return await inTurn(backend, slot.keys.stem, () => run(job(slot)));
    } catch (thrown) {
      throw storageError(thrown, name, outcome);
    }
  }

  function* load<D>(slot: Slot, name: string, given: GetOptions<D>): Task<T | D> {
    const { default: fallback, recover, ...call } = given;
    const options = merge(settings, call);
    const limits = readOptions(options);
    let isMissing = false;
    function* loadFrom(backup?: string): Task<T> {
      try {
        const item = yield* slot.read(limits, backup);
        const value = parseDocument(yield* openItem(items, item, limits), backup ?? name, schema, options);
        if (!backup) saving.vouchFor(name, item);
        return value;
      } catch (thrown) {
        if (!backup) isMissing = codeOf(thrown) === "not_found";
        throw storageError(thrown, backup ?? name, "not loaded");
      }
    }
    function* backupKeys(): Task<string[]> {
      try {
        return yield* slot.backups();
      } catch (thrown) {
        throw storageError(thrown, name, "not loaded");
      }
    }
    try {
      return yield* loadOrRecover(recover, loadFrom, backupKeys);
    } catch (error) {
      if (!isMissing || codeOf(error) !== "not_found" || !("default" in given)) throw error;
      return typeof fallback === "function"
        ? callOrThrow("the default", fallback as () => D)
        : (fallback as D);
    }
  }

  async function describeSlot(name: string): Promise<SlotInfo<S>> {
    const { savedAt, label, summary } = await run(new Slot(items, keysOf(name)).stamp());
    const time = Date.parse(savedAt ?? "");
    const { summary: summarySchema } = settings;
    const value = summary && summarySchema && attempt(() => mapper.parse(summarySchema, summary, settings));
    return {
      name,
      ...(!Number.isNaN(time) && { savedAt: new Date(time) }),
      ...(label !== undefined && { label }),
      ...(summary && value !== undefined && { summary: value as S }),
    };
  }

  const store: Store<T, S> = {
    async set(name, value, given = {}) {
      keysOf(name);
      try {
        await saving.capture(name, value, given).save();
      } catch (thrown) {
        throw storageError(thrown, name, "not saved");
      }
    },
    async get(name, given) {
      const slot = new Slot(items, keysOf(name));
      const task = load(slot, name, { ...given });
      return inTurn(backend, slot.keys.stem, () => run(task));
    },
    has: (name) => onSlot(name, "not checked", (slot) => slot.exists()),
    delete: (name) => onSlot(name, "not deleted", (slot) => slot.remove()),
    async list() {
      const slots: SlotInfo<S>[] = [];
      try {
        await earlierTurns(backend);
        const isSave = (key: string): boolean => key.endsWith(".json") || !!items.medium?.connect;
        const keys = (await run(items.keys())).filter(isSave);
        const names = [...new Set(keys.flatMap((key) => nameOf(key) ?? []))].sort();
        // In batches, so that a remote back end is not slow and a folder does not run out of descriptors.
        for (let from = 0; from < names.length; from += LIST_BATCH) {
          slots.push(...(await Promise.all(names.slice(from, from + LIST_BATCH).map(describeSlot))));
        }
      } catch (thrown) {
        throw storageError(thrown, undefined, "the slots were not listed");
      }
      return slots.sort((a, b) => Number(b.savedAt ?? 0) - Number(a.savedAt ?? 0));
    },
  };
  return Object.defineProperty(store, SAVING, { value: saving });
}
