// Which save an autosave's state comes from, and so what it may replace.
import { uniqueMark } from "../copies.js";
import type { Landing } from "../draft.js";
import { type History, remember, type Sighting } from "../history.js";
import { ANYTHING, type Claim } from "../replacing.js";

/** One game, from the save that it began with through its own saves. */
export class Lineage {
  /** What is stored already. Saving it again would only push out the backups, or disturb another tab. */
  stored: { readonly document?: string | undefined; readonly shown?: string } | undefined;
  /** Whether `onError` has heard of the present conflict. */
  isReported = false;
  found: string | undefined;
  known: string[];
  /** What it was loaded from, until it has had something else to save. */
  private start: string | undefined;
  private copy = `conflict-${uniqueMark()}`;
  /** The latest load or save that it has taken account of. */
  private order: number;

  constructor(
    private readonly history: History,
    start?: Sighting,
  ) {
    this.known = start ? [start.stored] : [];
    this.start = start?.stored;
    this.found = start ? undefined : ANYTHING;
    this.order = start?.order ?? 0;
    this.stored = { document: start?.document };
  }

  knows({ stored }: Sighting): boolean {
    return this.known.includes(stored);
  }

  /** The lineage of a state that comes from this load or save. A save that is under way keeps the one it had. */
  from(start: Sighting | undefined, isGuess = false): Lineage {
    if (!start || start.order <= this.order) return this;
    if (!this.knows(start)) {
      const next = new Lineage(this.history, start);
      // The state may as well be the earlier game, so the other writer's save is kept when it is replaced.
      if (isGuess && (start.isNews || this.known.length)) [next.known, next.found] = [[], start.stored];
      // A slow back end may still show the saves from before the program's own.
      if (this.history.party.written.includes(start.stored)) next.known.unshift(...this.known.slice(0, 1));
      return next;
    }
    this.order = start.order;
    this.start = start.stored;
    this.stored = { document: start.document };
    this.endConflict();
    return this;
  }

  holds(document: string, shown: string): boolean {
    // A state that equals what was loaded is not saved for the sake of its label.
    return this.stored?.document === document && (this.stored.shown ?? shown) === shown;
  }

  /** For a write that is about to begin. */
  claim(stored: string, isAutomatic: boolean): Claim {
    if (stored !== this.start) this.start = undefined;
    const claim = {
      copy: this.copy,
      known: [...this.known, ...this.history.party.written],
      found: this.found,
      isIdle: (isAutomatic && !!this.start) || undefined,
    };
    remember(this.known, stored);
    return claim;
  }

  saved({ stored, order }: Sighting, landing: Landing): void {
    this.order = order;
    if (landing === "left") return;
    if (landing === "shown") this.known = [stored];
    if (landing === "shown" || this.found === ANYTHING) this.found = undefined;
    this.endConflict();
  }

  /** The copy of a conflict that is over stays as it is, and the next one is news again. */
  private endConflict(): void {
    this.copy = `conflict-${uniqueMark()}`;
    this.isReported = false;
  }
}
