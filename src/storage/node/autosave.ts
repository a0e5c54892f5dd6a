import { setupOf } from "../../mapper/mapper.js";
import type { Schema } from "../../schema/schema.js";
import { type Autosave, type AutosaveOptions, startAutosave } from "../autosave/autosave.js";
import { NOTHING } from "../fingerprint.js";
import { autosave as autosaveSlot, type SlotAutosaveOptions } from "../store/autosave.js";
import { run } from "../task.js";
import { asyncIo } from "./io.js";
import type { SaveFileOptions } from "./options.js";
import { inTurn } from "./order.js";
import { placeOf } from "./place.js";
import { capture } from "./save.js";
import { historyOf, readOld } from "./shelf.js";

/** What `autosave` saves to which file. The options of `saveFile` apply. */
export interface FileAutosaveOptions<T> extends AutosaveOptions<NoInfer<T>>, SaveFileOptions {
  /** A path or a `file:` URL. */
  readonly file: string | URL;
  /** The schema of what `state` gives. */
  readonly schema: Schema<T>;
}

/**
 * Saves to a file at an interval, and when the process exits.
 *
 * @example
 * const saving = autosave({ file: "game.json", schema: game, state: () => state, interval: 30_000 });
 */
export function autosave<T>(options: FileAutosaveOptions<T>): Autosave;
/**
 * Saves to a slot at an interval, and when the process exits.
 *
 * @example
 * const saving = autosave({ store, slot: "Autosave", state: () => state, interval: 30_000 });
 */
export function autosave<T, S = never>(options: SlotAutosaveOptions<T, S>): Autosave;
export function autosave<T, S>(options: FileAutosaveOptions<T> | SlotAutosaveOptions<T, S>): Autosave {
  if ("store" in options) return autosaveSlot(options);
  const { file, schema, state, interval, onError, ...settings } = options;
  const place = placeOf(file);
  return startAutosave(options, {
    name: place.file,
    history: historyOf(place, schema),
    peek: async () => {
      const limits = setupOf(settings.mapper).limits(settings);
      return (await inTurn(place.target, () => run(readOld(asyncIo, place, limits))))?.fingerprint ?? NOTHING;
    },
    capture: (value, atOnce) => capture(place, schema, value, settings, atOnce),
  });
}
