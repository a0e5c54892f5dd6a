import type { IntoOptions, Mapper, ReadOptions, WriteOptions } from "../../mapper/options.js";
import type { Recover } from "../loading.js";

/** The options of `stringify`, and how the file is kept. */
export interface SaveFileOptions extends WriteOptions {
  /** A mapper from `createMapper`, whose settings apply. */
  readonly mapper?: Mapper;
  /** Default: whether the path ends in `.gz`. */
  readonly gzip?: boolean;
  /** How many earlier saves to keep beside the file, as `<name>.bak1` (the newest) and up. Default 0. */
  readonly backups?: number;
}

/** The options of `parse`, and what to do about a damaged file. */
export interface LoadFileOptions<T = never> extends Omit<ReadOptions, "file">, IntoOptions<T> {
  /** A mapper from `createMapper`, whose settings apply. */
  readonly mapper?: Mapper;
  /** Loads the newest sound backup in place of a damaged or missing file, and is told when that happens. */
  readonly recover?: Recover;
}
