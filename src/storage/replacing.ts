// The rules for what a save may replace, and what becomes of that. Files and slots share them.
import { type ErrorCode, TagwireError } from "../errors/error.js";
import { type Copy, type CopyKind, surplus } from "./copies.js";
import { codeOf, isFull } from "./failure.js";
import { optionally, type Task } from "./task.js";

/** What an autosave may replace. An explicit save has no claim, and replaces anything. */
export interface Claim {
  /** The id of the copy that takes its saves in a conflict. */
  readonly copy: string;
  /** The fingerprints of the saves that its state comes from, and of those that its program made. */
  readonly known: readonly string[];
  /** For a state that was not loaded from here: what was here when the autosave began, or `ANYTHING`. */
  readonly found?: string | undefined;
  /** Whether the save differs from what was loaded in form alone, and so is not worth a conflict. */
  readonly isIdle?: boolean | undefined;
}

export const ANYTHING = "any";

export function allows({ known, found }: Claim, fingerprint: string): boolean {
  return known.includes(fingerprint) || found === fingerprint || found === ANYTHING;
}

/** Plain data, since a closing page stores it for the next one to apply. */
export interface Terms {
  readonly backups: number;
  readonly claim?: Claim | undefined;
  /** Takes the place over in a conflict. */
  readonly force?: boolean | undefined;
  /** Whether this program has failed to load what is here. */
  readonly hasFailed: boolean;
  /** The fingerprint of a save that is known to load. */
  readonly vouched?: string | undefined;
}

/** The save that is about to be replaced. */
export interface Old {
  readonly fingerprint: string;
  /** Why it does not load, if that shows without running the user's code. */
  refusal(): Task<ErrorCode | undefined>;
}

export function changed(): never {
  throw new TagwireError("conflict", "another save came in between");
}

/** What becomes of the old save. */
export interface Keeping {
  /** The kind of copy that it must be before it is replaced. */
  readonly aside?: CopyKind | undefined;
  /** If not 0, it becomes the first of so many backups. */
  readonly backups: number;
  /** To be called at the last moment. */
  readonly check?: (() => void) | undefined;
}

/** A file or a slot, with the new save at hand. */
export interface Shelf {
  /** That of the new save, as it is stored. */
  readonly fingerprint: string;
  /** For a storage without a lock: gives a function that calls `changed` if another save has come since. */
  watch(): (() => void) | undefined;
  old(): Task<Old | undefined>;
  /** `onSaved` is called once the save is in place, with the id of the copy that was set aside. */
  replace(keeping: Keeping, onSaved: (aside?: string) => void): Task;
  /** Stores the new save as a copy, and gives what a message calls that. */
  saveAs(id: string): Task<string>;
  copies(): Task<Copy[]>;
  removeCopy(id: string): Task;
}

/** No program saves such a text, so it is nobody's progress. */
const BROKEN = /^(empty_input|truncated|syntax|not_json|bad_encoding|bad_gzip)$/;

/** Stores the save in its place. In a conflict, stores it as the claim's copy and throws. */
export function* placeSave(shelf: Shelf, terms: Terms, onSaved: (aside?: string) => void): Task {
  const { claim, backups, hasFailed } = terms;
  for (let hasRoom = true; ; ) {
    const check = claim && shelf.watch();
    const old = claim || backups || hasFailed ? yield* shelf.old() : undefined;
    const keeping = old ? yield* keepingFor(old, shelf.fingerprint, terms) : { backups: 0 };
    if (!keeping && claim?.isIdle) return;
    if (!keeping) throw conflict(yield* saveBeside(shelf, (claim as Claim).copy));
    const aside: CopyKind | undefined = hasRoom || keeping.aside !== "replaced" ? keeping.aside : undefined;
    let saved: [aside?: string] | undefined;
    try {
      yield* shelf.replace({ ...keeping, aside, check }, (id) => {
        saved = [id];
        onSaved(id);
      });
      return;
    } catch (error) {
      // That copy is a courtesy, and must not cost the save.
      if (!saved && aside === "replaced" && isFull(error)) hasRoom = false;
      else if (saved || codeOf(error) !== "conflict") throw error;
    } finally {
      if (saved && claim && terms.force) yield* optionally(shelf.removeCopy(claim.copy));
      if (saved?.[0]) yield* optionally(prune(shelf, saved[0]));
    }
  }
}

/** Gives nothing if the old save must stay. */
function* keepingFor(old: Old, fingerprint: string, terms: Terms): Task<Keeping | undefined> {
  const { claim, backups, hasFailed } = terms;
  const isOthers = claim && old.fingerprint !== fingerprint && !claim.known.includes(old.fingerprint);
  const isConflict = isOthers && !allows(claim, old.fingerprint);
  const isVouchedFor = old.fingerprint === terms.vouched;
  const refusal = !isVouchedFor && (backups || isConflict) ? yield* old.refusal() : undefined;
  if (isConflict && !terms.force && !BROKEN.test(refusal ?? "")) return undefined;
  const isUnloadable = refusal || (hasFailed && !isVouchedFor);
  return {
    aside: isUnloadable ? "unloadable" : isConflict ? "conflict" : isOthers ? "replaced" : undefined,
    // A damaged save must not push out a backup, and no rotation may push out one from a newer program.
    backups: refusal || isConflict ? 0 : backups,
  };
}

export function* saveBeside(shelf: Shelf, id: string): Task<string> {
  const name = yield* shelf.saveAs(id);
  yield* optionally(prune(shelf, id));
  return name;
}

function* prune(shelf: Shelf, newId: string): Task {
  for (const { id } of surplus(yield* shelf.copies(), newId)) yield* shelf.removeCopy(id);
}

function conflict(copy: string): TagwireError {
  return new TagwireError(
    "conflict",
    `another tab or program has saved here since this game was loaded, so this game is saved as ${copy}; to go on with the other save, load it and make it the state, and to go on with this game, call flush({ force: true })`,
  );
}
