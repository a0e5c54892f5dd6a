import type { Limits } from "../../json/limits.js";
import type { Content, Gzip } from "../document.js";
import { optionally, type Task, wait } from "../task.js";
import { type Backend, type Medium, mediumOf } from "./backend.js";
import { streamCodec } from "./streams.js";
import { adaptUnstorage, isError } from "./unstorage.js";
import { asText, contentOf, isParsed, wrapText } from "./wrapping.js";

/** A write that the back end took without complaint, and that it does not show. It may yet land. */
export class Unconfirmed extends Error {}

/** Milliseconds before each further try of a write that does not read back. */
const PAUSES = [50, 250, 1000];

const ANY_SIZE: Limits = { bytes: Infinity };

/** A back end as slots use it: it holds text and bytes, and no write succeeds unless it is stored. */
export class Items {
  readonly medium: Medium | undefined;
  readonly codec: Gzip | undefined;
  private readonly backend: Backend;
  private parsesJson = false;

  constructor(
    backend: Backend,
    private readonly options: { readBack: boolean; blocks?: boolean },
  ) {
    this.medium = mediumOf(backend);
    this.backend = adaptUnstorage(backend);
    this.codec = this.medium?.codec ?? (options.blocks ? undefined : streamCodec());
  }

  *has(key: string): Task<boolean> {
    return yield* wait(this.backend.hasItem(key));
  }

  *keys(): Task<string[]> {
    return yield* wait(this.backend.getKeys());
  }

  *remove(key: string): Task {
    yield this.backend.removeItem(key);
  }

  /** The item as it is stored, which may be wrapped or gzipped. */
  *read(key: string, limits = ANY_SIZE): Task<Content | undefined> {
    const item = yield this.backend.getItemRaw(key, { limits, ...(this.medium && { asStored: true }) });
    if (item === undefined || item === null) return undefined;
    if (isError(item)) throw item;
    this.parsesJson ||= isParsed(item);
    return contentOf(item);
  }

  /** For metadata, which is always a JSON object, and so shows whether the back end parses what it holds. */
  *writeMetadata(key: string, json: string, isProbe = false): Task {
    yield this.backend.setItemRaw(key, json);
    if (isProbe && !this.medium && !this.parsesJson) yield* optionally(this.read(key));
  }

  /** Replaces the item, or throws and leaves it. */
  *write(key: string, content: Content): Task {
    if (this.medium?.takesBytes) return yield* wait(this.backend.setItemRaw(key, content as string));
    if (this.medium || !this.options.readBack) return yield* this.put(key, asText(content));
    const old = yield* optionally(this.readText(key));
    const text = this.wrapped(asText(content));
    let found: string | null | undefined;
    try {
      for (let tries = 0; ; tries++) {
        yield* this.put(key, text);
        const earlier = found;
        found = yield* optionally(this.readText(key));
        if (found === text) return;
        // Something new each time is other programs' saves, each of which replaced this one.
        if (tries === PAUSES.length && found && earlier && found !== earlier) return;
        if (tries === PAUSES.length) break;
        yield new Promise((resolve) => setTimeout(resolve, PAUSES[tries]));
      }
    } catch (error) {
      found = yield* optionally(this.readText(key));
      // Only the answer was lost.
      if (found === text && old !== text) return;
      if (text.startsWith(found ?? "")) yield* this.putBack(key, old, found);
      throw error;
    }
    yield* this.putBack(key, old, found);
    throw new Unconfirmed(
      "the back end took the save but does not give it back; if it is only slow to show writes, set readBack to false",
    );
  }

  private wrapped(text: string): string {
    return this.parsesJson ? wrapText(text) : text;
  }

  private *put(key: string, text: string): Task {
    yield this.backend.setItemRaw(key, this.wrapped(text));
  }

  /** Null stands for a missing item, and undefined for one that could not be read. */
  private *putBack(key: string, old: string | null | undefined, found: string | null | undefined): Task {
    if (old === undefined || found === undefined || old === found) return;
    yield* optionally(old === null ? this.remove(key) : this.put(key, old));
  }

  private *readText(key: string): Task<string | null> {
    const item = yield* this.read(key);
    return item === undefined ? null : asText(item);
  }
}
