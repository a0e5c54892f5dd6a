import { sharedTable } from "./copies.js";
import { type PathKey, TagwireError } from "./error.js";

/**
 * What happens when a save or load would lose data. `"warn"` logs each kind of loss once, `"error"` throws
 * with the code `data_loss`, and a function gets that error and may throw it.
 */
export type OnLoss = "warn" | "error" | "ignore" | ((loss: TagwireError) => void);

/** By class or schema, the topics that the console has heard of. */
const warned = sharedTable<Set<string>>("warned");

const deafToNotices = new WeakSet<object>();

/** Marks a handler that hears of losses alone, and so leaves each notice for a later call to give. */
export function withoutNotices(handler: (loss: TagwireError) => void): OnLoss {
  deafToNotices.add(handler);
  return handler;
}

/** Data that would not come back. */
export interface Loss {
  /** The class or schema, and the property or topic. Together they make the kind of loss. */
  readonly about: object;
  readonly topic: string;
  readonly reason: string;
  /** The call chose between two meanings. That is said once in a process, and never fails the call. */
  readonly isNotice?: boolean;
  /** Asked only if the loss is reported, since finding a path can take a walk through the document. */
  path(): readonly PathKey[];
}

/** The losses of one call, one of each kind. They are reported at its end, when paths can be found. */
export class Losses {
  readonly #found: Loss[] = [];
  #topics: Map<object, Set<string>> | undefined;

  constructor(readonly onLoss: OnLoss) {}

  get isEmpty(): boolean {
    return this.#found.length === 0;
  }

  /** Whether anybody would hear of such a loss. */
  wants(about: object, topic: string, isNotice = false): boolean {
    const { onLoss } = this;
    if (onLoss === "ignore" || this.#topics?.get(about)?.has(topic)) return false;
    if (isNotice && deafToNotices.has(onLoss as object)) return false;
    return (onLoss !== "warn" && !isNotice) || !warned.get(about)?.has(topic);
  }

  add(loss: Loss): void {
    if (!this.wants(loss.about, loss.topic, loss.isNotice)) return;
    this.#topics ??= new Map();
    note(this.#topics, loss);
    this.#found.push(loss);
  }

  report(): void {
    const { onLoss } = this;
    for (const loss of this.#found.splice(0)) {
      const error = new TagwireError("data_loss", loss.reason, { path: loss.path() });
      if (onLoss === "error" && !loss.isNotice) throw error;
      if (onLoss === "warn" || loss.isNotice) note(warned, loss);
      if (typeof onLoss !== "function") console.warn(`tagwire: ${error.message}`);
      else {
        try {
          onLoss(error);
        } catch (thrown) {
          if (!loss.isNotice) throw thrown;
        }
      }
    }
  }
}

function note(topics: WeakMap<object, Set<string>> | Map<object, Set<string>>, { about, topic }: Loss): void {
  topics.set(about, (topics.get(about) ?? new Set<string>()).add(topic));
}
