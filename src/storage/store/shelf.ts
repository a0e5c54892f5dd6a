// Writes a save to a slot, as the rules for saves direct.
import { type ErrorCode, TagwireError } from "../../errors/error.js";
import { isGzip } from "../../json/encoding.js";
import type { ResolvedLimits } from "../../json/limits.js";
import { backupName, rotation } from "../backups.js";
import type { Content } from "../content.js";
import { type Copy, copyName, freeCopyId } from "../copies.js";
import { storageError } from "../failure.js";
import { type Keeping, type Old, placeSave, type Shelf, saveBeside } from "../replacing.js";
import { optionally, type Task, wait } from "../task.js";
import { fingerprintAt } from "./closing.js";
import { Unconfirmed } from "./items.js";
import { readStamp, type Stamp, writeStamped } from "./metadata.js";
import { openItem, type Slot } from "./slot.js";
import { unwrap } from "./wrapping.js";

/** A save as it is to be stored, and what the load menu shows of it. */
export interface Save {
  readonly content: Content;
  readonly fingerprint: string;
  readonly stamp: Stamp;
}

/** How a store keeps its saves. */
export interface Manner {
  readonly gzip: boolean;
  readonly backups: number;
  readonly limits: ResolvedLimits;
  refusalOf(open: Task<Content>): Task<ErrorCode | undefined>;
}

/** Puts each save that a closing page left where it belongs, as that page would have. */
export function* settle(slot: Slot, manner: Manner): Task {
  const waiting = yield* slot.closingSaves();
  while (waiting.length > 0) {
    const [{ key, text, fingerprint, stamp, terms, copy }] = waiting;
    const shelf = new SlotShelf(slot, { content: text, fingerprint, stamp }, manner, false);
    let isSaved = false;
    try {
      if (copy) yield* saveBeside(shelf, copy);
      // Unless a crash has left it both in place and waiting.
      else if (fingerprint !== (yield* fingerprintAt(slot.items, slot.keys.document))) {
        yield* placeSave(shelf, terms ?? { backups: manner.backups, hasFailed: false }, () => {
          isSaved = true;
        });
      }
    } catch (error) {
      // Without room for this, the next save may still fit, and then replaces it where it waits.
      const isRoutine = !terms?.hasFailed && !terms?.force && waiting.every((save) => !save.copy);
      if (!isSaved && isRoutine) return;
      if (!isSaved) throw error;
    }
    if (terms && !copy) yield* slot.forgetDropped(key);
    yield* slot.items.remove(key);
    waiting.shift();
  }
}

export class SlotShelf implements Shelf {
  readonly fingerprint: string;
  private previous: { readonly item: Content; readonly fingerprint: string } | undefined;

  /** `isLatest` is false for a save that is itself waiting. */
  constructor(
    private readonly slot: Slot,
    private readonly save: Save,
    private readonly manner: Manner,
    private readonly isLatest = true,
  ) {
    this.fingerprint = save.fingerprint;
  }

  watch(): (() => void) | undefined {
    return this.slot.items.medium?.watch?.(this.slot.keys.document);
  }

  *old(): Task<Old | undefined> {
    const { slot, manner } = this;
    const last = this.isLatest ? yield* slot.last() : undefined;
    const item = last?.text ?? (yield* this.readDocument());
    this.previous = item === undefined ? item : { item, fingerprint: yield* slot.items.fingerprint(item) };
    const refusal = (): Task<ErrorCode | undefined> =>
      manner.refusalOf(openItem(slot.items, item as Content, manner.limits));
    return this.previous && { fingerprint: this.previous.fingerprint, refusal };
  }

  private *readDocument(): Task<Content | undefined> {
    const { items, keys } = this.slot;
    try {
      return yield* items.read(keys.document);
    } catch (error) {
      if (!(yield* items.has(keys.document))) return undefined;
      const outcome =
        "not saved, since the save that it would replace cannot be read; if this lasts, delete the slot";
      throw storageError(error, undefined, outcome);
    }
  }

  *replace({ aside, backups, check }: Keeping, onSaved: (aside?: string) => void): Task {
    const { slot, save, previous } = this;
    const { items, keys } = slot;
    const oldStamp = (yield* items.has(keys.document)) ? yield* readStamp(items, keys) : undefined;
    const last = this.isLatest ? yield* slot.last() : undefined;
    const oldTime = Date.parse((last?.stamp ?? oldStamp)?.savedAt ?? "");
    const backup = backups && previous ? yield* this.asBackup(previous.item) : undefined;
    const times = oldStamp?.backups?.split(" ") ?? [];
    if (backup !== undefined && !Number.isNaN(oldTime)) {
      times.unshift(`${yield* items.fingerprint(backup)}@${oldTime}`);
      // One more, in case the backups are not moved.
      times.splice(backups + 1);
    }
    const keyOf = (id: string): string => copyName(keys.stem, id);
    const id =
      aside && (yield* freeCopyId(aside, oldTime > 0 ? oldTime : Date.now(), (id) => items.has(keyOf(id))));
    if (id) yield* items.write(keyOf(id), previous?.item as Content);
    try {
      const stamp = { ...save.stamp, backups: times.join(" ") || undefined };
      yield* writeStamped(items, keys, save.content, { old: oldStamp, stamp, check });
    } catch (error) {
      const now = id && !(error instanceof Unconfirmed) && (yield* optionally(slot.fingerprint()));
      if (id && now === previous?.fingerprint) yield* optionally(items.remove(keyOf(id)));
      throw error;
    }
    if (this.isLatest) yield* slot.removeSuperseded();
    // A save that has overtaken this one stays the latest that the program knows of.
    items.guard();
    onSaved(id);
    // Backups move last, so that a save that keeps failing does not use them up.
    if (backup !== undefined) yield* this.backUp(backup, backups);
  }

  /** One plain save, from before `gzip` was set, may take as much of a quota as twenty others. */
  private *asBackup(item: Content): Task<Content> {
    const { codec } = this.slot.items;
    if (!this.manner.gzip || !codec) return item;
    const content = yield* unwrap(item);
    return typeof content === "string" || !isGzip(content) ? yield* wait(codec.gzip(content)) : item;
  }

  private *backUp(backup: Content, count: number): Task {
    const { items, keys } = this.slot;
    let copied: string | undefined;
    try {
      for (const [from, to] of yield* rotation(keys.stem, count, (key) => items.has(key))) {
        const item = yield* items.read(from);
        if (item !== undefined) yield* items.write(to, item);
        copied = from;
      }
      yield* items.write(backupName(keys.stem, 1), backup);
    } catch (error) {
      // The gap stops the next rotation, which would otherwise fill every backup with copies of one.
      if (copied) yield* optionally(items.remove(copied));
      // A folder's error says "not saved", of the backup.
      const cause = error instanceof TagwireError ? (error.cause ?? error) : error;
      throw storageError(cause, undefined, "saved, but not backed up");
    }
  }

  *saveAs(id: string): Task<string> {
    const { items, keys } = this.slot;
    yield* items.write(copyName(keys.stem, id), this.save.content);
    const { savedAt } = this.save.stamp;
    yield* optionally(items.writeMetadata(this.slot.timeKey(id) as string, JSON.stringify({ savedAt })));
    return `the copy "${id}"`;
  }

  copies(): Task<Copy[]> {
    return this.slot.setAside();
  }

  removeCopy(id: string): Task {
    return this.slot.removeCopy(id);
  }
}
