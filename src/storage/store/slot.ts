import { TagwireError } from "../../errors/error.js";
import type { ResolvedLimits } from "../../json/limits.js";
import { backupName, backupsAmong } from "../backups.js";
import { type Content, isLarger } from "../content.js";
import { type Copy, copiesAmong, copyName } from "../copies.js";
import { type Gzip, tooLarge, unpack } from "../document.js";
import { NOTHING } from "../fingerprint.js";
import { optionally, type Task } from "../task.js";
import { type ClosingSave, type Closings, fingerprintAt, readClosings } from "./closing.js";
import type { Items } from "./items.js";
import type { SlotKeys } from "./keys.js";
import { parseMetadata, readStamp, type Stamp, stampIn } from "./metadata.js";
import type { CopyInfo } from "./types.js";
import { unwrap } from "./wrapping.js";

const NO_CODEC: Pick<Gzip, "gunzip"> = {
  gunzip() {
    throw new Error("the save is gzipped, and this runtime has no DecompressionStream; add a polyfill");
  },
};

/** The document in an item. */
export function* openItem(items: Items, item: Content, limits: ResolvedLimits): Task<Content> {
  const content = yield* unwrap(item);
  if (yield* isLarger(content, limits.bytes)) throw tooLarge(limits, false);
  return typeof content === "string" ? content : yield* unpack(items.codec ?? NO_CODEC, content, limits);
}

/** The items of one slot, for the length of one call. */
export class Slot {
  private known: Closings | undefined;

  constructor(
    readonly items: Items,
    readonly keys: SlotKeys,
  ) {}

  private *closings(): Task<Closings> {
    this.known ??= yield* readClosings(this.items, this.keys);
    return this.known;
  }

  /** Whoever puts one of these in place takes it off the list. */
  *closingSaves(): Task<ClosingSave[]> {
    return (yield* this.closings()).waiting;
  }

  /** The save of a closing page, if it is the slot's. */
  *last(): Task<ClosingSave | undefined> {
    return (yield* this.closingSaves()).filter(({ copy }) => !copy).pop();
  }

  /** The key of a closing save that the browser dropped, if nothing has been saved since. */
  *lastDropped(): Task<string | undefined> {
    const last = yield* this.last();
    // The key of a save from release 0.2, which has no terms, holds no time.
    return (yield* this.closings()).dropped.filter((key) => !last?.terms || key > last.key).pop();
  }

  /** For when a later save is in place. `before` is its key, if it is a closing page's. */
  *forgetDropped(before?: string): Task {
    for (const key of (yield* this.closings()).dropped)
      if (!before || key < before) this.items.medium?.forget?.(key);
  }

  *exists(): Task<boolean> {
    return (yield* this.items.has(this.keys.document)) || !!(yield* this.last());
  }

  *stamp(): Task<Stamp> {
    return (yield* this.last())?.stamp ?? (yield* readStamp(this.items, this.keys));
  }

  *fingerprint(): Task<string> {
    return (yield* this.last())?.fingerprint ?? (yield* fingerprintAt(this.items, this.keys.document));
  }

  /** The slot's save, or the one with that key, as it is stored. */
  *read(limits: ResolvedLimits, key?: string): Task<Content> {
    const last = key ? undefined : yield* this.last();
    const item = last?.text ?? (yield* this.items.read(key ?? this.keys.document, limits));
    if (item === undefined) throw new TagwireError("not_found", "the slot does not exist");
    return item;
  }

  /** The keys of the earlier saves, newest first. */
  *backups(): Task<string[]> {
    const { items, keys } = this;
    const found = new Set(yield* optionally(items.keys()));
    // Some back ends list only part of what they hold. A crash leaves a gap of one number at most.
    for (let number = 1, misses = 0; misses < 2; number++) {
      const key = backupName(keys.stem, number);
      if (yield* items.has(key)) found.add(key);
      misses = found.has(key) ? 0 : misses + 1;
    }
    const superseded = (yield* this.last()) ? [keys.document] : [];
    return [...superseded, ...backupsAmong([...found], keys.stem)];
  }

  /** An autosave's own copy is saved again and again under one id, so its time is kept beside it. */
  timeKey(id: string): string | undefined {
    return /^conflict-\d+-/.test(id) ? copyName(this.keys.stem, `${id}-meta`) : undefined;
  }

  /** The copies that are not among the backups. */
  *setAside(): Task<Copy[]> {
    const copies: Copy[] = [];
    for (const copy of copiesAmong(yield* this.items.keys(), this.keys.stem)) {
      const key = this.timeKey(copy.id);
      const { savedAt = "" } = stampIn(parseMetadata(key && (yield* optionally(this.items.read(key)))));
      copies.push({ ...copy, time: Date.parse(savedAt) || copy.time });
    }
    return copies;
  }

  /** Every copy, newest first, by its key. */
  *copies(): Task<Map<string, CopyInfo>> {
    const { items, keys } = this;
    const copies = (yield* this.setAside()).map(({ id, kind, time }): [string, CopyInfo] => [
      copyName(keys.stem, id),
      { id, reason: kind === "replaced" ? "backup" : kind, savedAt: new Date(time) },
    ]);
    const times = (yield* readStamp(items, keys)).backups?.split(" ") ?? [];
    for (const key of yield* this.backups()) {
      // Its key changes with every save, so a backup goes by its content.
      const fingerprint = (yield* optionally(fingerprintAt(items, key))) ?? key.replace(/^.*\./, "");
      if (fingerprint === NOTHING) continue;
      let id = `backup-${fingerprint}`;
      while (copies.some(([, copy]) => copy.id === id)) id += "-again";
      const at = times.findIndex((entry) => entry.startsWith(`${fingerprint}@`));
      const time = at < 0 ? Number.NaN : Number(times.splice(at, 1)[0].split("@")[1]);
      copies.push([key, { id, reason: "backup", ...(!Number.isNaN(time) && { savedAt: new Date(time) }) }]);
    }
    return new Map(copies.sort(([, a], [, b]) => Number(b.savedAt ?? 0) - Number(a.savedAt ?? 0)));
  }

  *keyOfCopy(id: string): Task<string | undefined> {
    if (id.startsWith("backup-")) return [...(yield* this.copies())].find(([, copy]) => copy.id === id)?.[0];
    const key = copyName(this.keys.stem, id);
    const isCopy = copiesAmong([key], this.keys.stem)[0]?.id === id;
    return isCopy && (yield* this.items.has(key)) ? key : undefined;
  }

  *removeCopy(id: string): Task {
    const key = yield* this.keyOfCopy(id);
    if (key) yield* this.items.remove(key);
    const timeKey = key && this.timeKey(id);
    if (timeKey) yield* this.items.remove(timeKey);
  }

  /** Leaves the copies that hold progress which the player may never have seen. */
  *remove(): Task {
    const { items, keys } = this;
    // The backups go first, so that a crash leaves none for `recover` to bring a deleted slot back from.
    for (const key of (yield* this.backups()).reverse()) yield* items.remove(key);
    for (const { id, kind } of (yield* optionally(this.setAside())) ?? [])
      if (kind === "replaced") yield* this.removeCopy(id);
    yield* items.remove(keys.document);
    yield* this.removeSuperseded();
    // The document makes the slot exist, so metadata that outlives it does no harm.
    yield* optionally(items.remove(keys.metadata));
  }

  *removeSuperseded(): Task {
    for (const { key, copy } of yield* this.closingSaves()) if (!copy) yield* this.items.remove(key);
    yield* this.forgetDropped();
  }
}
