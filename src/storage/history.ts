// What this program knows of a file or a slot from its own loads and saves.
import { NOTHING } from "./fingerprint.js";

/** One load or save. */
export interface Sighting {
  /** The fingerprint of what was stored. */
  readonly stored: string;
  /** That of the document in it. */
  readonly document?: string;
  /** Higher for a later one. */
  readonly order: number;
  /** Set for a load of what someone else has saved since this writer first looked. */
  readonly isNews?: boolean;
}

/** The calls that count as one writer: those of a store, or a thread's calls on a file. */
interface Party {
  latest?: Sighting;
  /** What its explicit calls have stored, and what a slow back end may still show. Its autosaves may replace these. */
  readonly written: string[];
  /** Each gives the saves of an autosave that is stopped, but still has one under way. */
  readonly ending: Set<() => readonly string[]>;
  /** Are told of its loads. */
  readonly watchers: Set<(load: Sighting) => void>;
  /** How often a save that could not wait has gone before the waiting ones. */
  overtakes: number;
}

interface Shared {
  order: number;
  /** For each value, where it was last loaded from or saved as. */
  readonly origins: WeakMap<object, Sighting>;
  /** The readers whose last load failed. */
  readonly failed: Set<object>;
  /** For each reader, the fingerprint of a save that it is known to load. */
  readonly vouched: WeakMap<object, string>;
  readonly parties: WeakMap<object, Party>;
  autosaves: number;
}

/** By file, or by slot of one back end. */
export type Histories = Map<string, Shared>;

/** A server may save to any number of places. */
const MOST_PLACES = 10_000;

/** Enough for a back end whose reads are many saves behind. One that caches for good shows the first. */
export function remember(fingerprints: string[], fingerprint: string): void {
  if (!fingerprints.includes(fingerprint) && fingerprints.push(fingerprint) > 64) fingerprints.splice(1, 1);
}

function sharedAt(histories: Histories, key: string): Shared {
  const shared = histories.get(key) ?? {
    order: 0,
    origins: new WeakMap(),
    failed: new Set(),
    vouched: new WeakMap(),
    parties: new WeakMap(),
    autosaves: 0,
  };
  histories.delete(key);
  for (const [oldest, { failed, autosaves }] of histories) {
    if (histories.size < MOST_PLACES) break;
    if (!failed.size && !autosaves) histories.delete(oldest);
  }
  histories.set(key, shared);
  return shared;
}

export class History {
  private readonly shared: Shared;
  readonly party: Party;

  /** `reader` stands for whatever decides if a save loads: the store, or a file's schema. */
  constructor(
    histories: Histories,
    key: string,
    owner: object,
    private readonly reader: object,
  ) {
    this.shared = sharedAt(histories, key);
    this.party = this.shared.parties.get(owner) ?? {
      written: [],
      ending: new Set(),
      watchers: new Set(),
      overtakes: 0,
    };
    this.shared.parties.set(owner, this.party);
  }

  get hasFailed(): boolean {
    return this.shared.failed.size > 0;
  }

  get vouched(): string | undefined {
    return this.shared.vouched.get(this.reader);
  }

  originOf(value: unknown): Sighting | undefined {
    return this.shared.origins.get(value as object);
  }

  /** Gives the function that ends it. */
  watch(watcher: (load: Sighting) => void): () => void {
    this.party.watchers.add(watcher);
    this.shared.autosaves++;
    return () => {
      if (this.party.watchers.delete(watcher)) this.shared.autosaves--;
    };
  }

  loaded(value: unknown, stored: string, document?: string): void {
    const { latest } = this.party;
    const load = this.saw(value, stored, document, latest && (latest.isNews || latest.stored !== stored));
    for (const watcher of this.party.watchers) watcher(load);
  }

  failedToLoad(code: string): void {
    if (code === "not_found") this.loaded(undefined, NOTHING);
    if (code === "not_found" || code === "invalid_argument") return;
    this.shared.failed.add(this.reader);
    this.shared.vouched.delete(this.reader);
    this.party.latest = undefined;
  }

  /** The game goes on from a backup, so its autosave may set the damaged save aside. */
  recoveredFrom(damaged: string | undefined): void {
    if (damaged !== undefined) remember(this.party.written, damaged);
  }

  /** The save that did not load is no longer in the way. */
  forgetFailures(): void {
    this.shared.failed.clear();
  }

  deleted(): void {
    this.forgetFailures();
    remember(this.party.written, this.saw(undefined, NOTHING).stored);
  }

  saw(value: unknown, stored: string, document?: string, isNews?: boolean): Sighting {
    const { shared, party, reader } = this;
    party.latest = { stored, document, order: ++shared.order, isNews };
    if (Object(value) === value) shared.origins.set(value as object, party.latest);
    shared.failed.delete(reader);
    shared.vouched.set(reader, stored);
    return party.latest;
  }
}
