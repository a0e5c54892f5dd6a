import type { TagwireError } from "../../errors/error.js";
import type { Mapper, ReadOptions, WriteOptions } from "../../mapper/options.js";

export interface SaveFileOptions extends WriteOptions {
  readonly mapper?: Mapper;
  /** Default: whether the path ends in `.gz`. */
  readonly gzip?: boolean;
  /** How many earlier saves to keep beside the file, as `<name>.bak1` (the newest) and up. Default 0. */
  readonly backups?: number;
}

export interface LoadFileOptions extends Omit<ReadOptions, "file"> {
  readonly mapper?: Mapper;
  /**
   * Asks for the newest backup that loads if the file is damaged or missing, and is told when one is used:
   * `error` is what was wrong with the file, and `backup` is the path that was loaded in its place.
   */
  readonly recover?: (report: { error: TagwireError; backup: string }) => void;
}
