import type { IntoOptions, Mapper, ReadOptions, WriteOptions } from "../../mapper/options.js";
import type { Schema } from "../../schema/schema.js";
import type { Recover } from "../loading.js";

/** The options of `stringify` and `parse`, and how the slots are kept. `S` is the type of the summary. */
export interface StoreOptions<S = never> extends WriteOptions, Omit<ReadOptions, "file"> {
  /** A mapper from `createMapper`, whose settings apply. */
  readonly mapper?: Mapper;
  /** Compresses what `set` saves. `get` goes by the content, so a slot may be of either kind. Default false. */
  readonly gzip?: boolean;
  /** How many earlier saves of each slot to keep for `recover`. Default 0. */
  readonly backups?: number;
  /** The schema of a small value that `set` takes and `list` gives, such as level and play time. */
  readonly summary?: Schema<S>;
  /**
   * A save to a back end that is not built in is read back. If the earlier save shows, `true` fails after about a
   * second, and by default there is a notice. For unstorage the default is `true`. `false` reads nothing back.
   */
  readonly readBack?: boolean;
}

/** What a load menu shows. */
export interface SlotInfo<S = never> {
  /** The name that `set` was given. */
  readonly name: string;
  /** When `set` was called. Missing for a save that was copied in, or whose metadata is lost. */
  readonly savedAt?: Date | undefined;
  /** The label that `set` was given, if any. */
  readonly label?: string | undefined;
  /** Missing if the save has none, or one that the store's `summary` schema no longer loads. */
  readonly summary?: S | undefined;
}

/** A save that is kept beside a slot. */
export interface CopyInfo {
  /** For the `copy` option of `get` and `delete`. */
  readonly id: string;
  /** It is an earlier save, one that did not load, or one side of a conflict between two writers. */
  readonly reason: "backup" | "unloadable" | "conflict";
  /** When it was saved. Missing for a backup whose time was not recorded. */
  readonly savedAt?: Date | undefined;
}

/** What the load menu is to show, and options of `stringify` that replace the store's. */
export interface SetOptions<S = never> extends WriteOptions {
  /** Any text for the load menu. */
  readonly label?: string | undefined;
  /** A value of the store's `summary` schema. */
  readonly summary?: S | undefined;
}

/** What to do about a missing or damaged slot, and options of `parse` that replace the store's. */
export interface GetOptions<T, D = never> extends Omit<ReadOptions, "file">, IntoOptions<T> {
  /** What a missing slot gives. A function is called. */
  readonly default?: D | (() => D);
  /** Loads the newest sound backup in place of a damaged or missing save, and is told when that happens. */
  readonly recover?: Recover;
  /** Loads the copy with this id in place of the slot's save. */
  readonly copy?: string | undefined;
}

/** Named saves of one schema. Calls on a slot take effect in the order in which they are made. */
export interface Store<T, S = never> {
  /** A store without a `summary` schema takes no notice of a property of that name. */
  set(
    name: string,
    value: T,
    options: [S] extends [never] ? Omit<SetOptions, "summary"> : never,
  ): Promise<void>;
  /** Saves the value as it is now. If it cannot be stored, the slot keeps its earlier save and label. */
  set(name: string, value: T, options?: SetOptions<S>): Promise<void>;
  /** A missing slot gives `default`, or else the error `not_found`. */
  get<D = never>(name: string, options?: GetOptions<T, D>): Promise<T | D>;
  /** Whether the slot exists. */
  has(name: string): Promise<boolean>;
  /** The saves that are kept beside the slot, newest first. */
  copies(name: string): Promise<CopyInfo[]>;
  /** Removes that copy, if it is there, and leaves the slot. */
  delete(name: string, options: { readonly copy: string }): Promise<void>;
  /** Removes the slot and its backups, if there are any. Its other copies stay. */
  delete(name: string): Promise<void>;
  /** Every slot, newest first, without restoring any. */
  list(): Promise<SlotInfo<S>[]>;
}
