import type { Limits } from "../../json/limits.js";
import { type Content, textOf } from "../content.js";
import type { Gzip } from "../document.js";
import { fingerprintOf, fingerprintOfMeaning } from "../fingerprint.js";
import { remember } from "../history.js";
import { optionally, type Task, wait } from "../task.js";
import { type Backend, type Medium, mediumOf } from "./backend.js";
import { streamCodec } from "./streams.js";
import { adaptUnstorage, isError } from "./unstorage.js";
import { asText, contentOf, isParsed, unwrap, wrapText } from "./wrapping.js";

/** A write that the back end took without complaint, and that it does not show. It may yet land. */
export class Unconfirmed extends Error {}

/** Milliseconds before each further try of a write that does not read back. */
const PAUSES = [50, 250, 1000];

const ANY_SIZE: Limits = { bytes: Infinity };

/** What a user's back end has shown of itself. */
interface Habits {
  parsesJson: boolean;
  canRead: boolean;
  hasLagged: boolean;
  /** The fingerprints of the latest writes, any of which it may show if its reads are behind. */
  readonly recent: string[];
}

const habitsOf = new WeakMap<Backend, Habits>();

export interface ItemOptions {
  readonly readBack?: boolean | undefined;
  /** For methods that never give a promise. */
  readonly blocks?: boolean;
  /** Is called when a write cannot be checked, because reads are behind, with the fingerprint of what shows. */
  readonly onDelay?: (shown: string | false) => void;
  /** Runs before each change, and throws if the work is to be dropped. */
  readonly guard?: () => void;
}

/** The text of an item. Null stands for a missing one, and an error for one that could not be read. */
type Found = string | null | { readonly error: unknown };

/** A back end as slots use it: it holds text and bytes, and no write succeeds that is known not to be stored. */
export class Items {
  readonly medium: Medium | undefined;
  readonly codec: Gzip | undefined;
  private readonly backend: Backend;
  private readonly habits: Habits;
  private readonly readBack: boolean | undefined;

  constructor(
    backend: Backend,
    private readonly options: ItemOptions = {},
  ) {
    this.medium = mediumOf(backend);
    this.backend = adaptUnstorage(backend);
    this.codec = this.medium?.codec ?? (options.blocks ? undefined : streamCodec());
    this.habits = habitsOf.get(backend) ?? {
      parsesJson: false,
      canRead: false,
      hasLagged: false,
      recent: [],
    };
    habitsOf.set(backend, this.habits);
    // Some of unstorage's drivers report success for a write that failed.
    this.readBack = options.readBack ?? (this.backend !== backend || undefined);
  }

  /** Whether a read may show an earlier write than the last. */
  get mayLag(): boolean {
    return !this.medium && (this.habits.hasLagged || this.readBack === false);
  }

  guard(): void {
    this.options.guard?.();
  }

  *has(key: string): Task<boolean> {
    return yield* wait(this.backend.hasItem(key));
  }

  *keys(): Task<string[]> {
    return yield* wait(this.backend.getKeys());
  }

  *remove(key: string): Task {
    this.guard();
    yield this.backend.removeItem(key);
  }

  /** The item as it is stored, which may be wrapped or gzipped. */
  *read(key: string, limits = ANY_SIZE): Task<Content | undefined> {
    const item = yield this.backend.getItemRaw(key, { limits, ...(this.medium && { asStored: true }) });
    if (isError(item)) throw item;
    this.habits.canRead = true;
    if (item === undefined || item === null) return undefined;
    this.habits.parsesJson ||= isParsed(item);
    return contentOf(item);
  }

  /** The same for a save however the back end holds it. A user's back end may reformat JSON. */
  *fingerprint(item: Content): Task<string> {
    const content = (yield* optionally(unwrap(item))) ?? item;
    const text = this.medium ? undefined : yield* textOf(content);
    return yield* text === undefined ? fingerprintOf(content) : fingerprintOfMeaning(text);
  }

  /** For metadata, which is always a JSON object, and so shows whether the back end parses what it holds. */
  *writeMetadata(key: string, json: string, isProbe = false): Task {
    this.guard();
    yield this.backend.setItemRaw(key, json);
    if (isProbe && !this.medium && !this.habits.parsesJson) yield* optionally(this.read(key));
  }

  /** Replaces the item, or throws and leaves it. `check` comes from the medium's `watch`. */
  *write(key: string, content: Content, check?: () => void): Task {
    if (this.medium?.takesBytes) {
      this.guard();
      const backend = this.backend as {
        setItemRaw(key: string, content: Content, check?: () => void): unknown;
      };
      return void (yield backend.setItemRaw(key, content, check));
    }
    const text = yield* asText(content);
    yield* this.medium || this.readBack === false ? this.put(key, text) : this.putAndConfirm(key, text);
  }

  private *putAndConfirm(key: string, text: string): Task {
    const old = yield* this.find(key);
    const fingerprint = yield* this.fingerprint(text);
    const { recent } = this.habits;
    let found: Found = null;
    try {
      for (let tries = 0; ; tries++) {
        yield* this.put(key, text);
        remember(recent, fingerprint);
        const earlier: Found = found;
        found = yield* this.find(key);
        const shown =
          found === text ? fingerprint : typeof found === "string" && (yield* this.fingerprint(found));
        if (shown === fingerprint) return;
        const isBehind = found === old || (shown && recent.includes(shown)) || !this.habits.canRead;
        this.habits.hasLagged ||= !!isBehind;
        if (isBehind && !this.readBack) return this.options.onDelay?.(shown);
        // Something new each time is other programs' saves, each of which replaced this one.
        if (tries === PAUSES.length && shown && typeof earlier === "string" && found !== earlier) return;
        if (tries === PAUSES.length) break;
        yield new Promise((resolve) => setTimeout(resolve, PAUSES[tries]));
      }
    } catch (error) {
      found = yield* this.find(key);
      // Only the answer was lost.
      if (found === this.wrapped(text) && old !== found) return;
      if (!isUnreadable(found) && this.wrapped(text).startsWith(found ?? ""))
        yield* this.putBack(key, old, found);
      throw error;
    }
    yield* this.putBack(key, old, found);
    if (!isUnreadable(found)) {
      throw new Unconfirmed(
        "the back end took the save but does not give it back; if it is only slow to show writes, set readBack to false",
      );
    }
    const cause = found.error;
    const reason = `the back end took the save but cannot read it (${(cause as Error)?.message ?? cause}); if it is too large, set gzip to true`;
    throw new Error(reason, { cause });
  }

  private wrapped(text: string): string {
    return this.habits.parsesJson ? wrapText(text) : text;
  }

  private *put(key: string, text: string): Task {
    this.guard();
    yield this.backend.setItemRaw(key, this.wrapped(text));
  }

  private *putBack(key: string, old: Found, found: Found): Task {
    if (isUnreadable(old) || old === found) return;
    yield* optionally(old === null ? this.remove(key) : this.put(key, old));
  }

  private *find(key: string): Task<Found> {
    try {
      const item = yield* this.read(key);
      return item === undefined ? null : yield* asText(item);
    } catch (error) {
      // Some back ends throw for an item that is missing.
      return (yield* optionally(this.has(key))) === false ? null : { error };
    }
  }
}

function isUnreadable(found: Found): found is { readonly error: unknown } {
  return typeof found === "object" && found !== null;
}
