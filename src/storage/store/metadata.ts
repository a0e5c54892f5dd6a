import { toText } from "../../json/encoding.js";
import { parseText } from "../../json/parse.js";
import { type Content, textOf } from "../content.js";
import { codeOf, isFull, storageError } from "../failure.js";
import { hashOf } from "../hash.js";
import { attempt, inPieces, optionally, type Task } from "../task.js";
import { type Items, Unconfirmed } from "./items.js";
import type { SlotKeys } from "./keys.js";
import { unwrap } from "./wrapping.js";

/** What a load menu shows of a save, as it is stored. */
export interface Stamp {
  /** In ISO 8601. */
  readonly savedAt?: string | undefined;
  readonly label?: string | undefined;
  /** A document of its own, so that a store without its schema can carry it. */
  readonly summary?: string | undefined;
  /** When the backups were saved: for each, its fingerprint, `@` and the time, with spaces between them. */
  readonly backups?: string | undefined;
}

interface Metadata extends Stamp {
  /** There only while a document is being written. It applies if the document has that hash. */
  readonly next?: { readonly hash: number; readonly stamp: Stamp };
}

/** The same for a document however the back end holds it. */
function* hashOfItem(item: Content): Task<number> {
  const unwrapped = (yield* optionally(unwrap(item))) ?? item;
  const content = (yield* textOf(unwrapped)) ?? unwrapped;
  let hash = hashOf("");
  yield* inPieces(content.length, (from, to) => {
    hash = hashOf(content.slice(from, to), hash);
  });
  return hash;
}

/** Lost or damaged metadata must neither hide a save nor block the next one. */
export function parseMetadata(item: Content | undefined): Metadata {
  return Object(attempt(() => parseText(toText(item ?? "{}"), 8)));
}

export function stampIn(metadata: Stamp | undefined): Stamp {
  const text = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);
  return {
    savedAt: text(metadata?.savedAt),
    label: text(metadata?.label),
    summary: text(metadata?.summary),
    backups: text(metadata?.backups),
  };
}

/** Reads the document too only after a write that was cut off. */
export function* readStamp(items: Items, keys: SlotKeys): Task<Stamp> {
  const metadata = parseMetadata(yield* optionally(items.read(keys.metadata)));
  const document = metadata.next ? yield* optionally(items.read(keys.document)) : undefined;
  const isNext = document !== undefined && (yield* hashOfItem(document)) === metadata.next?.hash;
  return stampIn(isNext ? metadata.next?.stamp : metadata);
}

/** Replaces the document and its stamp. Wherever this stops, the slot shows no stamp but its document's. */
export function* writeStamped(
  items: Items,
  keys: SlotKeys,
  content: Content,
  { old, stamp, check }: { old: Stamp | undefined; stamp: Stamp; check: (() => void) | undefined },
): Task {
  function* note(metadata: Metadata = {}, isProbe = false): Task {
    const json = JSON.stringify(metadata);
    yield* json === "{}" ? items.remove(keys.metadata) : items.writeMetadata(keys.metadata, json, isProbe);
  }
  function* writeDocument(): Task {
    try {
      yield* items.write(keys.document, content, check);
    } catch (error) {
      // A write that may yet land still needs both stamps, and another program's save has its own.
      if (!(error instanceof Unconfirmed) && codeOf(error) !== "conflict") yield* optionally(note(old));
      throw error;
    }
  }

  let oldItem: Content | undefined;
  try {
    // Either write may hit the quota or a crash, so the metadata first describes both documents.
    yield* note({ ...old, next: { hash: yield* hashOfItem(content), stamp } }, true);
    yield* writeDocument();
    yield* optionally(note(stamp));
    return;
  } catch (error) {
    // Files and IndexedDB need room for both documents, so a few bytes of metadata do not decide.
    if (old && isFull(error) && !items.medium?.takesBytes) oldItem = yield* items.read(keys.document);
    if (oldItem === undefined) throw error;
  }
  // Under a quota the save may fit with one stamp, though not with two. Until it is written, the slot has none.
  // Storage that takes no write at all refuses the first step, before it has lost the old stamp.
  yield* note(old);
  yield* note();
  yield* writeDocument();
  try {
    yield* note(stamp);
  } catch (error) {
    try {
      yield* items.write(keys.document, oldItem);
    } catch {
      throw storageError(error, undefined, "saved, but without its time, label and summary");
    }
    yield* optionally(note(old));
    throw error;
  }
}
