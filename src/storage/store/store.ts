import { describe } from "../../errors/describe.js";
import { TagwireError } from "../../errors/error.js";
import { defaultMapper } from "../../mapper/mapper.js";
import type { Schema } from "../../schema/schema.js";
import { checkBackups } from "../backups.js";
import { storageError } from "../failure.js";
import { readOptions } from "../options.js";
import { attempt, run, type Task } from "../task.js";
import type { Backend } from "./backend.js";
import { checkCopy, loadSlot } from "./get.js";
import { Items } from "./items.js";
import { keysOf, nameOf } from "./keys.js";
import { earlierTurns } from "./lock.js";
import { SAVING, Saving } from "./saving.js";
import { settle } from "./shelf.js";
import type { Slot } from "./slot.js";
import type { SlotInfo, Store, StoreOptions } from "./types.js";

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
  // A summary is loaded with these, and must never go into the game.
  const settings = { ...options, into: undefined, merge: undefined };
  const { mapper = defaultMapper, backups = 0 } = settings;
  // Bad settings are refused now, and not when the player first saves.
  readOptions(settings);
  checkBackups(backups);
  if (typeof backend?.getItemRaw !== "function") {
    throw new TagwireError("invalid_argument", `expected a back end, got ${describe(backend)}`);
  }
  const saving = new Saving(schema, backend, settings);

  async function onSlot<R>(name: string, outcome: string, job: (slot: Slot) => Task<R>): Promise<R> {
    keysOf(name);
    try {
      return await saving.onSlot(name, job);
    } catch (thrown) {
      throw storageError(thrown, name, outcome);
    }
  }

  async function describeSlot(name: string, hasDocument: boolean): Promise<SlotInfo<S>[]> {
    const slot = saving.slotOf(name);
    // Only a closing page's save is there, which may be no more than a copy.
    if (!hasDocument && !(await run(slot.last()))) return [];
    const { savedAt, label, summary } = await run(slot.stamp());
    const time = Date.parse(savedAt ?? "");
    const { summary: summarySchema } = settings;
    const value = summary && summarySchema && attempt(() => mapper.parse(summarySchema, summary, settings));
    return [
      {
        name,
        ...(!Number.isNaN(time) && { savedAt: new Date(time) }),
        ...(label !== undefined && { label }),
        ...(summary && value !== undefined && { summary: value as S }),
      },
    ];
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
    get: (name, given) => loadSlot(saving, name, { ...given }),
    has: (name) => onSlot(name, "not checked", (slot) => slot.exists()),
    copies: (name) =>
      onSlot(name, "the copies were not listed", function* (slot) {
        yield* settle(slot, saving.manner());
        return [...(yield* slot.copies()).values()];
      }),
    async delete(name: string, given?: { readonly copy?: string }) {
      // An id that is undefined by mistake must not delete the slot.
      const copy = "copy" in Object(given) ? checkCopy(given?.copy) : undefined;
      return onSlot(name, "not deleted", function* (slot) {
        const closingSaves = yield* slot.closingSaves();
        if (closingSaves.some((save) => save.copy) || copy) yield* settle(slot, saving.manner());
        if (copy) return yield* slot.removeCopy(copy);
        yield* slot.remove();
        saving.historyOf(name).deleted();
      });
    },
    async list() {
      const slots: SlotInfo<S>[] = [];
      try {
        await earlierTurns(backend);
        const keys = new Set(await run(new Items(backend).keys()));
        const names = [...new Set([...keys].flatMap((key) => nameOf(key) ?? []))].sort();
        // In batches, so that a remote back end is not slow and a folder does not run out of descriptors.
        for (let from = 0; from < names.length; from += LIST_BATCH) {
          const batch = names.slice(from, from + LIST_BATCH);
          const described = batch.map((name) => describeSlot(name, keys.has(keysOf(name).document)));
          slots.push(...(await Promise.all(described)).flat());
        }
      } catch (thrown) {
        throw storageError(thrown, undefined, "the slots were not listed");
      }
      return slots.sort((a, b) => Number(b.savedAt ?? 0) - Number(a.savedAt ?? 0));
    },
  };
  return Object.defineProperty(store, SAVING, { value: saving });
}
