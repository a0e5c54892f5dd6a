import { describe } from "../../errors/describe.js";
import { TagwireError } from "../../errors/error.js";
import { defaultMapper } from "../../mapper/mapper.js";
import type { Schema } from "../../schema/schema.js";
import type { Snapshot } from "../autosave/autosave.js";
import { type Content, isLoadable, ofAnySize, tooLarge } from "../document.js";
import { readOptions } from "../options.js";
import { optionally, run, runSync } from "../task.js";
import type { Backend, Connection } from "./backend.js";
import { Items } from "./items.js";
import { keysOf } from "./keys.js";
import { inTurn } from "./lock.js";
import { hashOfItem } from "./metadata.js";
import { isLarger, type Keeping, lastItem, openItem, type Save, Slot } from "./slot.js";
import type { SetOptions, StoreOptions } from "./types.js";

/** A call's options over the store's. What is undefined leaves the store's. */
export function merge<A extends StoreOptions<unknown>, B extends { limits?: A["limits"] }>(
  settings: A,
  call: B,
): A & B {
  const given = (options: object = {}): object =>
    Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  return { ...settings, ...(given(call) as B), limits: { ...settings.limits, ...given(call.limits) } };
}

/** The saving half of a store, which `set` and `autosave` share. */
export class Saving<T, S> {
  /** A hash of what each slot held when this store last saved or loaded it. */
  private readonly knownGood = new Map<string, number>();
  /** For each slot, how often a save that could not wait has gone before the waiting ones. */
  private readonly overtakes = new Map<string, number>();

  constructor(
    private readonly schema: Schema<T>,
    private readonly backend: Backend,
    readonly items: Items,
    private readonly settings: StoreOptions<S>,
  ) {}

  /** Spares the next save a check of this item, which takes longer than a hash. */
  vouchFor(name: string, item: Content): void {
    if (this.settings.backups) this.knownGood.set(name, hashOfItem(item));
  }

  /** Serializes at once. `connection` lets a back end that cannot block save without waiting. */
  capture(name: string, value: T, given: SetOptions<S>, connection?: Connection): Snapshot {
    const keys = keysOf(name);
    const { label, summary, ...call } = given;
    const options = merge(this.settings, call);
    const { mapper = defaultMapper, gzip = false, backups = 0 } = this.settings;
    const limits = readOptions(options);
    if (label !== undefined && typeof label !== "string") {
      throw new TagwireError("invalid_argument", `a label is a string, got ${describe(label)}`);
    }
    const text = mapper.stringify(this.schema, value, gzip ? ofAnySize(options) : options);
    if (gzip && isLarger(text, limits.decompressedBytes)) throw tooLarge(limits, true);
    const stamp = { savedAt: new Date().toISOString(), label, summary: this.summarize(summary, options) };
    const save: Save = { text, stamp };

    const { schema, knownGood, overtakes } = this;
    const keeping = (items: Items, before = overtakes.get(name)): Keeping => ({
      gzip,
      backups,
      limits,
      *loads(item) {
        if (knownGood.get(name) === hashOfItem(item)) return true;
        const document = yield* optionally(openItem(items, item, limits));
        return document !== undefined && isLoadable(document, schema, options);
      },
      vouchFor: (item) => this.vouchFor(name, item),
      isOvertaken: () => overtakes.get(name) !== before,
    });
    const write = (items: Items): ReturnType<Slot["write"]> =>
      new Slot(items, keys).write(save, keeping(items));
    return {
      contents: [text, label, stamp.summary],
      save: () => {
        const task = write(this.items);
        return inTurn(this.backend, keys.stem, () => run(task));
      },
      saveNow: () => {
        const blocking = this.items.medium?.blocking;
        if (blocking) runSync(write(new Items(blocking, { readBack: false, blocks: true })));
        else if (isLarger(text, limits.bytes) || !connection?.put(keys.last, lastItem(save))) return false;
        overtakes.set(name, (overtakes.get(name) ?? 0) + 1);
        return true;
      },
    };
  }

  private summarize(summary: S | undefined, options: StoreOptions<S>): string | undefined {
    if (summary === undefined) return undefined;
    const { mapper = defaultMapper, summary: schema } = this.settings;
    if (!schema)
      throw new TagwireError("invalid_argument", "a summary needs the summary option of createStore");
    try {
      return mapper.stringify(schema, summary, options);
    } catch (error) {
      const { code, reason, path, cause } = error as TagwireError;
      throw new TagwireError(code, `in the summary: ${reason}`, { path, cause });
    }
  }
}

/** The key under which a store has its `Saving`. Other copies of the package know it too. */
export const SAVING = Symbol.for("tagwire.saving");
