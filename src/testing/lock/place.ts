import type { PathKey } from "../../errors/error.js";

/** A place in an old document. */
export interface Place {
  /** Wire keys, tags and tuple indexes from the root. */
  readonly path: readonly PathKey[];
  /** Its name in the lock, which stays the same while the schema changes. */
  readonly id: string;
  /** Its name in the present schema, for messages. */
  readonly subject: string;
  /** A migration runs here, and may have put anything right. */
  readonly isMigrated: boolean;
  /** The nearest class around it that has such a migration. */
  readonly migratedIn?: string;
  readonly depth: number;
  /** What holds the value can do without it, or without the map's pair that this is. */
  readonly mayLack?: "value" | "pair";
}

export interface Finding {
  /** What a lock remembers when the break is accepted. */
  readonly id: string;
  readonly path: readonly PathKey[];
  readonly message: string;
  /** No break now, and remembered so that a later change does not make it look like one. */
  readonly isHarmless: boolean;
}

export const MIGRATE = "raise the version and add a migration";
export const TRY_A_SAVE = "which cannot be compared; load an old save in a test, then accept this";
