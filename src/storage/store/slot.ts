import { TagwireError } from "../../errors/error.js";
import { isGzip, toText } from "../../json/encoding.js";
import type { ResolvedLimits } from "../../json/limits.js";
import { utf8Length } from "../../json/unicode.js";
import { asideName, backupName, backupsAmong, rotation } from "../backups.js";
import { type Content, type Gzip, isSame, tooLarge, unpack } from "../document.js";
import { storageError } from "../failure.js";
import { optionally, type Task, wait } from "../task.js";
import { type Items, Unconfirmed } from "./items.js";
import type { SlotKeys } from "./keys.js";
import { parseMetadata, readStamp, type Stamp, stampIn, writeStamped } from "./metadata.js";
import { unwrap } from "./wrapping.js";

/** A serialized value, and what the load menu shows of it. */
export interface Save {
  readonly text: string;
  readonly stamp: Stamp;
}

/** How a save is kept. */
export interface Keeping {
  readonly gzip: boolean;
  readonly backups: number;
  readonly limits: ResolvedLimits;
  /** Whether a stored item may become a backup. */
  loads(item: Content): Task<boolean>;
  /** Is told of each item that is saved, and so is known to load. */
  vouchFor(item: Content): void;
  /** Whether a later save has landed already, so that this one must not. */
  isOvertaken(): boolean;
}

const NO_CODEC: Pick<Gzip, "gunzip"> = {
  gunzip() {
    throw new Error("the save is gzipped, and this runtime has no DecompressionStream; add a polyfill");
  },
};

/** The document in an item. */
export function* openItem(items: Items, item: Content, limits: ResolvedLimits): Task<Content> {
  const content = unwrap(item);
  if (isLarger(content, limits.bytes)) throw tooLarge(limits, false);
  return typeof content === "string" ? content : yield* unpack(items.codec ?? NO_CODEC, content, limits);
}

export function isLarger(content: Content, maxBytes: number): boolean {
  if (content.length * 3 <= maxBytes) return false;
  return (typeof content === "string" ? utf8Length(content) : content.length) > maxBytes;
}

/** The one item that a closing page has time to write. Its first line is the stamp. */
export function lastItem({ text, stamp }: Save): string {
  return `${JSON.stringify(stamp)}\n${text}`;
}

/** The items of one slot. */
export class Slot {
  constructor(
    private readonly items: Items,
    readonly keys: SlotKeys,
  ) {}

  *exists(): Task<boolean> {
    return (yield* this.items.has(this.keys.document)) || !!(yield* this.last());
  }

  *stamp(): Task<Stamp> {
    return (yield* this.last())?.stamp ?? (yield* readStamp(this.items, this.keys));
  }

  /** The slot's save, or the earlier one with that key, as it is stored. */
  *read(limits: ResolvedLimits, backup?: string): Task<Content> {
    const last = backup ? undefined : yield* this.last();
    const item = last?.text ?? (yield* this.items.read(backup ?? this.keys.document, limits));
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

  *remove(): Task {
    const { items, keys } = this;
    // The backups go first, so that a crash leaves none for `recover` to bring a deleted slot back from.
    for (const key of (yield* this.backups()).reverse()) yield* items.remove(key);
    yield* items.remove(keys.document);
    if (yield* this.last()) yield* items.remove(keys.last);
    // The document makes the slot exist, so metadata that outlives it does no harm.
    yield* optionally(items.remove(keys.metadata));
  }

  *write(save: Save, keeping: Keeping): Task {
    const last = yield* this.last();
    if (last && keeping.backups) {
      // It takes its place among the backups like any save. Only one that cannot load is worth failing for.
      const settle = this.replace(last, keeping, false);
      yield* (yield* keeping.loads(last.text)) ? optionally(settle) : settle;
    }
    const failure = yield* this.replace(save, keeping, true);
    const isStale = last && !keeping.isOvertaken() && (yield* this.last())?.text === last.text;
    if (isStale) yield* this.items.remove(this.keys.last);
    if (failure) throw failure;
  }

  /** Throws if the save was not stored, and gives the error if only the backups were not. */
  private *replace({ text, stamp }: Save, keeping: Keeping, isOwn: boolean): Task<TagwireError | undefined> {
    const { items, keys } = this;
    // Without gzip in the runtime, a plain save is better than none.
    const content = keeping.gzip && items.codec ? yield* wait(items.codec.gzip(text)) : text;
    if (isLarger(content, keeping.limits.bytes)) throw tooLarge(keeping.limits, false);
    const old = keeping.backups ? yield* items.read(keys.document) : undefined;
    const mustSetAside = old !== undefined && !(yield* keeping.loads(old));
    if (keeping.isOvertaken()) return undefined;
    const aside = mustSetAside ? yield* asideName(keys.stem, (key) => items.has(key)) : undefined;
    if (aside) yield* items.write(aside, old as Content);
    try {
      yield* writeStamped(items, keys, content, stamp);
    } catch (error) {
      const isUntouched =
        aside && !(error instanceof Unconfirmed) && isSame(old, yield* optionally(items.read(keys.document)));
      if (isUntouched) yield* optionally(items.remove(aside));
      throw error;
    }
    if (isOwn && keeping.backups) keeping.vouchFor(content);
    // Backups move last, so that a save that keeps failing does not use them up.
    return old === undefined || aside ? undefined : yield* this.backUp(old, keeping);
  }

  private *backUp(old: Content, { backups, gzip }: Keeping): Task<TagwireError | undefined> {
    const { items, keys } = this;
    let copied: string | undefined;
    try {
      for (const [from, to] of yield* rotation(keys.stem, backups, (key) => items.has(key))) {
        const item = yield* items.read(from);
        if (item !== undefined) yield* items.write(to, item);
        copied = from;
      }
      // One plain save, from before `gzip` was set, may take as much of a quota as twenty others.
      const content = unwrap(old);
      const codec = gzip && (typeof content === "string" || !isGzip(content)) && items.codec;
      yield* items.write(backupName(keys.stem, 1), codec ? yield* wait(codec.gzip(content)) : old);
      return undefined;
    } catch (error) {
      // The gap stops the next rotation, which would otherwise fill every backup with copies of one.
      if (copied) yield* optionally(items.remove(copied));
      // A folder's error says "not saved", of the backup.
      const cause = error instanceof TagwireError ? (error.cause ?? error) : error;
      return storageError(cause, undefined, "saved, but not backed up");
    }
  }

  private *last(): Task<Save | undefined> {
    const item = this.items.medium?.connect && (yield* this.items.read(this.keys.last));
    if (!item) return undefined;
    const text = toText(item);
    const end = text.indexOf("\n");
    return { stamp: stampIn(parseMetadata(text.slice(0, end))), text: text.slice(end + 1) };
  }
}
