import { describe } from "../../errors/describe.js";
import { TagwireError } from "../../errors/error.js";
import type { WriteOptions } from "../../mapper/options.js";
import { type Autosave, type AutosaveOptions, checkAutosave, startAutosave } from "../autosave/autosave.js";
import { callOrThrow } from "../callback.js";
import { mediumOf } from "./backend.js";
import { keysOf } from "./keys.js";
import { SAVING, type Saving } from "./saving.js";
import type { Store } from "./types.js";

/** What `autosave` saves to which slot. Options of `stringify` replace the store's. */
export interface SlotAutosaveOptions<T, S = never> extends AutosaveOptions<NoInfer<T>>, WriteOptions {
  /** A store from `createStore`. */
  readonly store: Store<T, S>;
  /** The name of the slot. */
  readonly slot: string;
  /** The label, or a function that gives it for each save. */
  readonly label?: string | ((state: T) => string);
  /** Gives the summary for each save. */
  readonly summary?: (state: T) => NoInfer<S>;
}

/**
 * Saves to a slot at an interval, and when the page is hidden or the process exits. For a file, use the
 * `autosave` of `tagwire/node`.
 *
 * @example
 * const saving = autosave({ store, slot: "Autosave", state: () => state, interval: 30_000 });
 */
export function autosave<T, S = never>(options: SlotAutosaveOptions<T, S>): Autosave {
  const { store, slot, label, summary, state, interval, onError, ...settings } = options;
  const saving = (store as { [SAVING]?: Saving<T, S> } | undefined)?.[SAVING];
  if (!saving) {
    const fix = "file" in options ? '; for a file, import autosave from "tagwire/node"' : "";
    throw new TagwireError(
      "invalid_argument",
      `expected a store from createStore, got ${describe(store)}${fix}`,
    );
  }
  keysOf(slot);
  checkAutosave(options);
  const connection = mediumOf(saving.backend)?.connect?.();
  return startAutosave(options, {
    name: slot,
    history: saving.historyOf(slot),
    peek: () => saving.onSlot(slot, (items) => items.fingerprint()),
    capture(value, atOnce) {
      connection?.renew();
      const shown = {
        label: typeof label === "function" ? callOrThrow("label", () => label(value)) : label,
        summary: summary && callOrThrow("summary", () => summary(value)),
      };
      if (shown.summary !== undefined && !saving.settings.summary)
        throw new TagwireError("invalid_argument", "a summary needs the summary option of createStore");
      return saving.capture(slot, value, { ...settings, ...shown }, atOnce, connection);
    },
    release: connection?.close,
  });
}
