import { describe } from "../../errors/describe.js";
import { TagwireError } from "../../errors/error.js";
import { defaultMapper, setupOf } from "../../mapper/mapper.js";
import type { Schema } from "../../schema/schema.js";
import type { Snapshot } from "../autosave/writer.js";
import { refusalOf } from "../check.js";
import { isLarger } from "../content.js";
import { isThenable, THEN_ADVICE, tooLarge } from "../document.js";
import { type Autosaving, captureDraft, type Draft, Entry } from "../draft.js";
import { type Histories, History, remember } from "../history.js";
import { notice, readOptions } from "../options.js";
import { run, runSync, type Task, wait } from "../task.js";
import { type Backend, type Connection, mediumOf } from "./backend.js";
import { closingItem, closingKey } from "./closing.js";
import { type ItemOptions, Items } from "./items.js";
import { keysOf } from "./keys.js";
import { inTurn, locked, sharedBy } from "./lock.js";
import { type Manner, SlotShelf, settle } from "./shelf.js";
import { Slot } from "./slot.js";
import type { SetOptions, StoreOptions } from "./types.js";

const DELAY_NOTICE =
  "the back end does not show a save right after taking it, so the save could not be checked; set readBack to false if it caches reads or writes later, or to true to make such a save fail";

/** A call's options over the store's. What is undefined leaves the store's. */
export function overlay<A extends StoreOptions<unknown>, B extends { limits?: A["limits"] }>(
  settings: A,
  call: B,
): A & B {
  const given = (options: object = {}): object =>
    Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  return { ...settings, ...(given(call) as B), limits: { ...settings.limits, ...given(call.limits) } };
}

/** The saving half of a store, which `set` and `autosave` share. */
export class Saving<T, S> {
  constructor(
    readonly schema: Schema<T>,
    readonly backend: Backend,
    readonly settings: StoreOptions<S>,
  ) {}

  historyOf(name: string): History {
    return new History(
      sharedBy(this.backend, "histories", (): Histories => new Map()),
      name,
      this,
      this,
    );
  }

  slotOf(name: string, options?: ItemOptions, backend = this.backend): Slot {
    return new Slot(new Items(backend, { readBack: this.settings.readBack, ...options }), keysOf(name));
  }

  /** Runs a job in the slot's turn, and apart from those of other tabs. */
  onSlot<R>(name: string, job: (slot: Slot) => Task<R>): Promise<R> {
    const slot = this.slotOf(name);
    const task = job(slot);
    return inTurn(this.backend, slot.keys.stem, () => locked(this.backend, slot.keys.stem, () => run(task)));
  }

  manner(options: StoreOptions<S> = this.settings, atOnce = false): Manner {
    const limits = setupOf(options.mapper).limits(options);
    const { gzip = false, backups = 0 } = this.settings;
    return { gzip, backups, limits, refusalOf: (open) => refusalOf(open, this.schema, options, atOnce) };
  }

  /** Reads the value at once. `connection` lets a back end that cannot block save without waiting. */
  capture(name: string, value: T, given: SetOptions<S>, atOnce = false, connection?: Connection): Snapshot {
    const { backend } = this;
    const keys = keysOf(name);
    const { label, summary, ...call } = given;
    const options = { ...overlay(this.settings, call), mapper: this.settings.mapper };
    const limits = readOptions(options);
    if (label !== undefined && typeof label !== "string") {
      throw new TagwireError("invalid_argument", `a label is a string, got ${describe(label)}`);
    }
    const manner = this.manner(options, atOnce);
    const medium = mediumOf(backend);
    const asBytes = manner.gzip && !atOnce && !!this.slotOf(name).items.codec;
    const drafting = captureDraft(this.schema, value, options, {
      asBytes,
      gzip: manner.gzip,
      limits,
      atOnce,
    });
    const stamp = { savedAt: new Date().toISOString(), label, summary: this.summarize(summary, options) };
    const history = this.historyOf(name);
    const { party } = history;
    function onDelay(shown: string | false): void {
      if (shown) remember(party.written, shown);
      notice(options, backend, "readBack", DELAY_NOTICE);
    }
    if (isThenable(value))
      notice(options, this.schema, "then", `get will refuse this save: it ${THEN_ADVICE}`);

    function* write(slot: Slot, draft: Draft, entry: Entry): Task {
      const { items } = slot;
      // Without gzip in the runtime, a plain save is better than none.
      const codec = manner.gzip && items.codec;
      const content = codec ? yield* wait(codec.gzip(draft.document)) : draft.document;
      if (yield* isLarger(content, limits.bytes)) throw tooLarge(limits, false);
      const fingerprint = medium && !codec ? draft.fingerprint : yield* items.fingerprint(content);
      yield* settle(slot, manner);
      const shelf = new SlotShelf(slot, { content, fingerprint, stamp }, manner);
      yield* entry.place(shelf, draft, () => items.mayLag);
    }

    /** Gives false if the save may not have been stored. */
    function leave(draft: Draft, entry: Entry, autosaving: Autosaving): boolean {
      if (!connection || runSync(isLarger(draft.document, limits.bytes))) return false;
      try {
        connection.put(
          closingKey(keys),
          closingItem(draft.document as string, stamp, entry.terms(draft.fingerprint)),
        );
      } catch (error) {
        autosaving.report(error);
        return false;
      }
      entry.saved(draft.fingerprint, draft, "left");
      return true;
    }

    return {
      shown: JSON.stringify([label, stamp.summary]),
      draft: drafting,
      save: (autosaving) => {
        const before = party.overtakes;
        const isOvertaken = (): boolean => party.overtakes !== before || !!autosaving?.isOvertaken();
        function guard(): void {
          // It stops as a crash would stop it, which every step allows for.
          if (isOvertaken()) throw new Error("a later save has been stored");
        }
        return inTurn(backend, keys.stem, async () => {
          const draft = await run(drafting);
          if (autosaving && !autosaving.wants(draft.fingerprint)) return;
          const entry = new Entry(history, value, manner.backups, autosaving);
          const task = write(this.slotOf(name, { onDelay, guard }), draft, entry);
          await locked(backend, keys.stem, () => run(task)).catch((error) => {
            if (!isOvertaken()) throw error;
          });
        });
      },
      saveNow: (autosaving) => {
        const draft = runSync(drafting);
        if (autosaving && !autosaving.wants(draft.fingerprint)) return true;
        const entry = new Entry(history, value, manner.backups, autosaving);
        const latest = party.latest;
        try {
          if (!medium?.blocking) return leave(draft, entry, autosaving as Autosaving);
          runSync(write(this.slotOf(name, { blocks: true }, medium.blocking), draft, entry));
          return true;
        } finally {
          if (party.latest !== latest) party.overtakes++;
        }
      },
    };
  }

  /** A store without a `summary` schema takes no notice of one: the options may be the game's own object. */
  private summarize(summary: S | undefined, options: StoreOptions<S>): string | undefined {
    const { mapper = defaultMapper, summary: schema } = this.settings;
    if (summary === undefined || !schema) return undefined;
    try {
      return mapper.stringify(schema, summary, options);
    } catch (error) {
      const { code, reason, path, cause } = error as TagwireError;
      throw new TagwireError(code, `in the summary: ${reason}`, { path, cause });
    }
  }
}

/** The key under which a store has its `Saving`. Other copies of the package know it too. */
export const SAVING = Symbol.for("tagwire.saving.2");
