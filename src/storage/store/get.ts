import { describe } from "../../errors/describe.js";
import { quote, TagwireError } from "../../errors/error.js";
import { callOrThrow } from "../callback.js";
import { parseForPromise } from "../document.js";
import { codeOf, storageError } from "../failure.js";
import { loadSave, type Source } from "../loading.js";
import { notice, readOptions } from "../options.js";
import type { Task } from "../task.js";
import { overlay, type Saving } from "./saving.js";
import { settle } from "./shelf.js";
import { openItem, type Slot } from "./slot.js";
import type { GetOptions } from "./types.js";

const DROPPED_NOTICE =
  "the browser dropped the save that a page made as it closed, which did not fit in localStorage, so what was played since the save before it is missing; await flush() before leaving";

export function checkCopy(id: unknown): string {
  if (id && typeof id === "string") return id;
  throw new TagwireError("invalid_argument", `copy must be an id from copies(), got ${describe(id)}`);
}

export async function loadSlot<T, S, D>(
  saving: Saving<T, S>,
  name: string,
  given: GetOptions<T, D>,
): Promise<T | D> {
  const { default: fallback, recover, copy, ...call } = given;
  const options = overlay(saving.settings, call);
  const limits = readOptions(options);
  if (copy !== undefined) checkCopy(copy);
  let isMissing = false;

  function* named<R>(task: Task<R>, key = name): Task<R> {
    try {
      return yield* task;
    } catch (thrown) {
      throw storageError(thrown, key, "not loaded");
    }
  }

  function* loadCopy(slot: Slot, id: string): Task<[T]> {
    yield* settle(slot, saving.manner());
    const key = yield* slot.keyOfCopy(id);
    isMissing = !key;
    if (!key) throw new TagwireError("not_found", `the slot has no copy ${quote(id)}`);
    const document = yield* openItem(slot.items, yield* slot.read(limits, key), limits);
    return [parseForPromise(document, key, saving.schema, options)];
  }

  function load(slot: Slot): Task<[T]> {
    function* open(backup?: string): ReturnType<Source["open"]> {
      try {
        const dropped = yield* slot.lastDropped();
        if (dropped)
          notice(options, saving.backend, dropped, `in the slot ${quote(name)}, ${DROPPED_NOTICE}`);
        const item = yield* slot.read(limits, backup);
        const document = yield* openItem(slot.items, item, limits);
        const isPlain = document === item && !!slot.items.medium;
        return { document, fingerprint: yield* slot.items.fingerprint(item), isPlain };
      } catch (thrown) {
        if (!backup) isMissing = codeOf(thrown) === "not_found";
        throw thrown;
      }
    }
    const source: Source = {
      name,
      history: saving.historyOf(name),
      open: (backup) => named(open(backup), backup),
      backups: () => named(slot.backups()),
    };
    return loadSave(source, saving.schema, { ...options, recover });
  }

  try {
    return (await saving.onSlot(name, (slot) => (copy ? named(loadCopy(slot, copy)) : load(slot))))[0];
  } catch (error) {
    if (!isMissing || codeOf(error) !== "not_found" || !("default" in given)) throw error;
    return typeof fallback === "function" ? callOrThrow("the default", fallback as () => D) : (fallback as D);
  }
}
