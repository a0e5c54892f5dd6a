// One autosave's saves: whether each is needed, and on what terms it is made.
import { callOrThrow } from "../callback.js";
import type { Autosaving, Draft } from "../draft.js";
import { codeOf } from "../failure.js";
import { fingerprintOfMeaning } from "../fingerprint.js";
import type { History, Sighting } from "../history.js";
import { attempt, run, type Task } from "../task.js";
import { Lineage } from "./lineage.js";

/** A value that is captured, and waits to be written. One of its three uses may be made. */
export interface Snapshot {
  /** The label and the summary. */
  readonly shown: string;
  readonly draft: Task<Draft>;
  save(autosaving?: Autosaving): Promise<void>;
  /** Saves before it returns, superseding earlier saves, or gives false if the storage cannot do that. */
  saveNow(autosaving?: Autosaving): boolean;
}

/** A file or a slot. */
export interface Destination<T> {
  readonly name: string;
  readonly history: History;
  /** The fingerprint of what is stored, after the calls made so far. */
  peek(): Promise<string>;
  /** `atOnce` says that it will not be saved in slices. */
  capture(value: T, atOnce?: boolean): Snapshot;
  release?(): void;
}

/** Why a save is made: by itself, by `flush()` or by `flush({ force: true })`. Each includes the one before. */
export const AUTOMATIC = 0;
export const FLUSHED = 1;
export const FORCED = 2;

export class Writer<T> {
  private unwatch: (() => void) | undefined;
  private lineage: Lineage;
  /** The save that a state of unknown origin is taken to come from. */
  private presumed: Sighting | undefined;
  /** The latest load. It may have been for a preview, so it counts only once the state equals it. */
  private candidate: Sighting | undefined;
  /** A game that restarts its autosave may not have waited for the last save of the earlier one. */
  private readonly predecessors: (() => readonly string[])[];
  private running: { readonly urge: number; isOvertaken: boolean } | undefined;

  constructor(
    private readonly state: () => T | undefined,
    private readonly destination: Destination<T>,
    private readonly report: (thrown: unknown) => void,
  ) {
    const { history } = destination;
    const first = new Lineage(history);
    this.lineage = first;
    this.predecessors = [...history.party.ending];
    this.presumed = this.candidate = history.party.latest;
    this.unwatch = history.watch((load) => this.onLoad(load));
    if (this.presumed) return;
    destination.peek().then(
      (found) => {
        first.found &&= found;
      },
      // The first save reads again, and says what is wrong.
      () => {},
    );
  }

  /** `last` is the save that is still under way. */
  stop(last: Promise<void> | undefined): void {
    const { ending } = this.destination.history.party;
    const saves = (): readonly string[] => this.lineage.known;
    if (last) ending.add(saves);
    last?.then(() => ending.delete(saves));
    this.unwatch?.();
    this.unwatch = undefined;
  }

  /** Rejects with a conflict only if it was asked for, or is the first to meet it. */
  async save(urge: number): Promise<void> {
    const snapshot = this.capture();
    if (!snapshot) return;
    const running = { urge, isOvertaken: false };
    this.running = running;
    const { autosaving, onFailure } = this.begin(snapshot, urge, () => running.isOvertaken);
    try {
      await snapshot.save(autosaving);
    } catch (thrown) {
      if (onFailure(thrown) || urge !== AUTOMATIC) throw thrown;
    } finally {
      this.running = undefined;
    }
  }

  saveNow(): boolean {
    const snapshot = this.capture(true);
    if (!snapshot) return true;
    const { running } = this;
    // It stands in for the running save, so it does what that one was asked to do.
    const urge = running && !running.isOvertaken ? running.urge : AUTOMATIC;
    const { autosaving, onFailure } = this.begin(snapshot, urge, () => false);
    try {
      if (!snapshot.saveNow(autosaving)) return false;
    } catch (thrown) {
      if (onFailure(thrown, true)) this.report(thrown);
      if (codeOf(thrown) !== "conflict") return true;
    }
    if (running) running.isOvertaken = true;
    return true;
  }

  private capture(atOnce = false): Snapshot | undefined {
    const value = callOrThrow("state", this.state);
    if (value === undefined) return undefined;
    this.follow(value);
    return this.destination.capture(value, atOnce);
  }

  private follow(value: T): void {
    const origin = this.destination.history.originOf(value);
    this.lineage = this.lineage.from(origin ?? this.presumed, !origin);
    this.presumed = undefined;
  }

  private begin({ shown }: Snapshot, urge: number, isOvertaken: () => boolean) {
    let { lineage } = this;
    let document: string | undefined;
    const autosaving: Autosaving = {
      force: urge === FORCED,
      isOvertaken,
      report: this.report,
      wants: (fingerprint) => {
        if (isOvertaken()) return false;
        document = fingerprint;
        if (lineage === this.lineage && this.candidate?.document === fingerprint)
          lineage = this.lineage = lineage.from(this.candidate);
        return urge !== AUTOMATIC || !lineage.holds(fingerprint, shown);
      },
      claim: (stored) => {
        if (!isOvertaken()) lineage.stored = undefined;
        const claim = lineage.claim(stored, urge === AUTOMATIC);
        return { ...claim, known: claim.known.concat(...this.predecessors.map((saves) => saves())) };
      },
      onSaved(save, landing) {
        if (isOvertaken()) return;
        lineage.saved(save, landing);
        lineage.stored = { document, shown };
      },
    };
    /** Gives whether `onError` should hear of it. */
    function onFailure(thrown: unknown, isHeard = urge === AUTOMATIC): boolean {
      if (codeOf(thrown) !== "conflict") return true;
      if (!isOvertaken()) lineage.stored = { document, shown };
      const isNews = !lineage.isReported;
      lineage.isReported ||= isHeard;
      return isNews;
    }
    return { autosaving, onFailure };
  }

  private onLoad(load: Sighting): void {
    this.candidate = load;
    // No game is running, so the next one may begin with it.
    if (attempt(() => this.state() === undefined)) {
      this.lineage = this.lineage.from(this.presumed, true);
      this.presumed = load;
    }
    if (this.lineage.knows(load)) return;
    // By then the caller has the value, and has not yet played on with it.
    setTimeout(() => this.lookFor(load).catch(() => {})).unref?.();
  }

  /** Finds a load that the game has copied into its state, or that the next change will copy. */
  private async lookFor(load: Sighting): Promise<void> {
    const value = this.unwatch && this.state();
    if (value === undefined) return;
    this.follow(value);
    if (this.lineage.knows(load)) return;
    const { document, fingerprint } = await run(this.destination.capture(value).draft);
    const isReformatted =
      typeof document === "string" && (await run(fingerprintOfMeaning(document))) === load.stored;
    if (fingerprint === load.document || isReformatted) this.lineage = this.lineage.from(load);
  }
}
