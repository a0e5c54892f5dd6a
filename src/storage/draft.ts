// A save from its capture until it is stored, for files and slots alike.
import type { ResolvedLimits } from "../json/limits.js";
import { setupOf } from "../mapper/mapper.js";
import type { Mapper, WriteOptions } from "../mapper/options.js";
import { captureDocument, writeDocument } from "../mapper/write.js";
import type { Schema } from "../schema/schema.js";
import { type Content, gather, isLarger } from "./content.js";
import { ofAnySize, tooLarge } from "./document.js";
import { fingerprintOf } from "./fingerprint.js";
import { type History, remember, type Sighting } from "./history.js";
import { type Claim, placeSave, type Shelf, type Terms } from "./replacing.js";
import type { Task } from "./task.js";

export interface Draft {
  readonly document: Content;
  readonly fingerprint: string;
}

type Options = WriteOptions & { readonly mapper?: Mapper };

/** Reads the value now. The task that it gives does the rest, in slices. */
export function captureDraft<T>(
  schema: Schema<T>,
  value: T,
  options: Options,
  form: { asBytes: boolean; gzip: boolean; limits: ResolvedLimits; atOnce: boolean },
): Task<Draft> {
  const { asBytes, gzip, limits, atOnce } = form;
  const given = [
    setupOf(options.mapper),
    schema,
    value,
    gzip ? ofAnySize(options) : options,
    asBytes,
  ] as const;
  const pieces = atOnce ? [writeDocument(...given)] : captureDocument(...given);
  return (function* () {
    const document = yield* gather(pieces);
    if (gzip && (yield* isLarger(document, limits.decompressedBytes))) throw tooLarge(limits, true);
    return { document, fingerprint: yield* fingerprintOf(document) };
  })();
}

/**
 * How far a save has got. It is `shown` by every later read, `taken` by a back end whose reads may be behind, or
 * `left` by a closing page for the next one to put in place.
 */
export type Landing = "shown" | "taken" | "left";

/** What an autosave adds to one save. */
export interface Autosaving {
  readonly force: boolean;
  /** Whether a document with this fingerprint is worth saving. */
  wants(document: string): boolean;
  /** Is told the fingerprint of what may now be stored. */
  claim(stored: string): Claim;
  onSaved(save: Sighting, landing: Landing): void;
  /** Whether a later save of this autosave has been stored already, so that this one must not be. */
  isOvertaken(): boolean;
  report(thrown: unknown): void;
}

/** One save's part in the history of its place. */
export class Entry {
  constructor(
    private readonly history: History,
    private readonly value: unknown,
    private readonly backups: number,
    private readonly autosaving: Autosaving | undefined,
  ) {}

  /** To be asked just before the write, which may land even if it fails. */
  terms(stored: string): Terms {
    const { history, backups, autosaving } = this;
    if (!autosaving) remember(history.party.written, stored);
    const { hasFailed, vouched } = history;
    return { backups, claim: autosaving?.claim(stored), force: autosaving?.force, hasFailed, vouched };
  }

  saved(stored: string, draft: Draft, landing: Landing): void {
    const { written, latest } = this.history.party;
    if (landing === "taken") for (const shown of [latest?.stored ?? stored, stored]) remember(written, shown);
    const save = this.history.saw(this.value, stored, draft.fingerprint);
    this.autosaving?.onSaved(save, landing);
  }

  *place(shelf: Shelf, draft: Draft, mayLag?: () => boolean): Task {
    yield* placeSave(shelf, this.terms(shelf.fingerprint), (aside) => {
      if (aside) this.history.forgetFailures();
      this.saved(shelf.fingerprint, draft, mayLag?.() ? "taken" : "shown");
    });
  }
}
