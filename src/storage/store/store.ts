import { describe } from "../../errors/describe.js";
import { TagwireError } from "../../errors/error.js";
import { call, toError } from "../../errors/fault.js";
import { defaultMapper, setupOf } from "../../mapper/mapper.js";
import type { Mapper, ReadOptions, WriteOptions } from "../../mapper/options.js";
import type { Schema } from "../../schema/schema.js";
import { storageError } from "../failure.js";
import { enqueue, type Turns } from "../turns.js";
import type { Backend } from "./backend.js";
import { keysOf, nameOf, type SlotKeys } from "./keys.js";
import { readItem, readStamp, removeSlot, writeSlot } from "./slot.js";

export interface StoreOptions extends WriteOptions, Omit<ReadOptions, "file"> {
  readonly mapper?: Mapper;
}

/** What a load menu shows. */
export interface SlotInfo {
  readonly name: string;
  /** When `set` was called. Missing for a save that was copied in, or whose metadata is lost. */
  readonly savedAt?: Date | undefined;
  readonly label?: string | undefined;
}

/** Named saves of one schema. Calls on a slot take effect in the order in which they are made. */
export interface Store<T> {
  /** Saves the value as it is now. If this fails, the slot keeps its earlier save and label. */
  set(name: string, value: T, options?: { readonly label?: string }): Promise<void>;
  /** A missing slot gives `default` (called, if it is a function), or else the error `not_found`. */
  get<D = never>(
    name: string,
    options?: { readonly default?: D | (() => D); readonly context?: unknown },
  ): Promise<T | D>;
  has(name: string): Promise<boolean>;
  /** Does nothing if the slot is missing. */
  delete(name: string): Promise<void>;
  /** Every slot, newest first, without restoring any. */
  list(): Promise<SlotInfo[]>;
}

/** Stores that share a back end share its order. */
const turnsByBackend = new WeakMap<Backend, Turns>();

export function createStore<T>(schema: Schema<T>, backend: Backend, options?: StoreOptions): Store<T> {
  const { mapper = defaultMapper, ...settings } = options ?? {};
  const limits = setupOf(mapper).limits(settings);
  if (typeof backend?.getItemRaw !== "function") {
    throw new TagwireError("invalid_argument", `expected a back end, got ${describe(backend)}`);
  }
  const turns: Turns = turnsByBackend.get(backend) ?? new Map();
  turnsByBackend.set(backend, turns);

  /** `prepare` runs during the call, and the job that it gives runs in the slot's turn. */
  async function onSlot<R>(
    name: string,
    outcome: string,
    prepare: (keys: SlotKeys) => () => R | Promise<R>,
  ): Promise<R> {
    const keys = keysOf(name);
    try {
      return await enqueue(turns, keys.document, prepare(keys));
    } catch (thrown) {
      throw storageError(thrown, name, outcome);
    }
  }

  return {
    set: (name, value, { label } = {}) =>
      onSlot(name, "not saved", (keys) => {
        if (label !== undefined && typeof label !== "string") {
          throw new TagwireError("invalid_argument", `a label is a string, got ${describe(label)}`);
        }
        const [text, savedAt] = [mapper.stringify(schema, value, settings), new Date()];
        return () => writeSlot(backend, keys, text, { savedAt, label });
      }),

    get: (name, given = {}) =>
      onSlot(name, "not loaded", (keys) => async () => {
        const item = await readItem(backend, keys.document, limits);
        const { context = settings.context } = given;
        if (item !== undefined) return mapper.parse(schema, item, { ...settings, context, file: name });
        if ("default" in given) return defaultOf(given.default) as never;
        throw new TagwireError("not_found", "the slot does not exist");
      }),

    has: (name) => onSlot(name, "not checked", (keys) => () => backend.hasItem(keys.document)),

    delete: (name) => onSlot(name, "not deleted", (keys) => () => removeSlot(backend, keys)),

    async list() {
      const slots: SlotInfo[] = [];
      try {
        await Promise.allSettled(turns.values());
        const names = (await backend.getKeys()).flatMap((key) => nameOf(key) ?? []).sort();
        // In batches, so that a remote back end is not slow and a folder does not run out of descriptors.
        for (let from = 0; from < names.length; from += LIST_BATCH) {
          const batch = names.slice(from, from + LIST_BATCH);
          const describeSlot = async (name: string): Promise<SlotInfo> => ({
            name,
            ...(await readStamp(backend, keysOf(name))),
          });
          slots.push(...(await Promise.all(batch.map(describeSlot))));
        }
      } catch (thrown) {
        throw storageError(thrown, undefined, "the slots were not listed");
      }
      return slots.sort((a, b) => Number(b.savedAt ?? 0) - Number(a.savedAt ?? 0));
    },
  };
}

const LIST_BATCH = 32;

function defaultOf(valueOrFactory: unknown): unknown {
  if (typeof valueOrFactory !== "function") return valueOrFactory;
  try {
    return call("the default", () => valueOrFactory());
  } catch (fault) {
    throw toError(fault);
  }
}
