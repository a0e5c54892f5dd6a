import * as t from "../../builders/t.js";
import { admit, type Input, toText } from "../../json/encoding.js";
import type { Limits } from "../../json/limits.js";
import { safeParse, stringify } from "../../mapper/operations.js";
import type { Infer } from "../../schema/schema.js";
import type { Backend } from "./backend.js";
import type { SlotKeys } from "./keys.js";

const stampFields = { savedAt: t.date.optional(), label: t.string.optional() };
const stampSchema = t.object(stampFields, { unknownFields: "ignore" });
/** `next` is there only while a document is being written, and applies if the document has that hash. */
const metadataSchema = t.object(
  { ...stampFields, next: t.object({ hash: t.int, stamp: stampSchema }).optional() },
  { unknownFields: "ignore" },
);

export type Stamp = Infer<typeof stampSchema>;

/** Generating code for a few bytes is not worth a Content-Security-Policy report. */
const INTERPRETED = { compile: false };

export async function readItem(backend: Backend, key: string, limits?: Limits): Promise<Input | undefined> {
  const item = await backend.getItemRaw(key, { limits });
  // unstorage's file drivers return their errors.
  if (item instanceof Error) throw item;
  return (item ?? undefined) as Input | undefined;
}

/**
 * A back end writes one item at a time, and either write may hit the quota or a crash. So the metadata first
 * describes both the old document and the new one, and is right wherever this stops.
 */
export async function writeSlot(backend: Backend, keys: SlotKeys, text: string, stamp: Stamp): Promise<void> {
  const note = async (metadata: Infer<typeof metadataSchema>): Promise<void> =>
    backend.setItemRaw(keys.metadata, stringify(metadataSchema, metadata, INTERPRETED));
  const existed = await backend.hasItem(keys.document);
  const old = existed ? await readStamp(backend, keys) : {};
  await note({ ...old, next: { hash: hashOf(text), stamp } });
  try {
    await backend.setItemRaw(keys.document, text);
  } catch (error) {
    await optionally(async () => (existed ? note(old) : backend.removeItem(keys.metadata)));
    throw error;
  }
  await optionally(() => note(stamp));
}

/** Reads the document too only after a write that was cut off. */
export async function readStamp(backend: Backend, keys: SlotKeys): Promise<Stamp> {
  // Lost metadata must neither hide a save nor block the next one.
  const metadata = await optionally(() => readItem(backend, keys.metadata));
  const parsed = safeParse(metadataSchema, metadata ?? "{}", INTERPRETED);
  if (!parsed.ok) return {};
  const { next, ...stamp } = parsed.value;
  if (!next) return stamp;
  const hash = await optionally(async () =>
    hashOf(toText(admit(await readItem(backend, keys.document), Infinity))),
  );
  return hash === next.hash ? next.stamp : stamp;
}

export async function removeSlot(backend: Backend, keys: SlotKeys): Promise<void> {
  // The document makes the slot exist, so metadata that outlives it does no harm.
  await backend.removeItem(keys.document);
  await optionally(async () => backend.removeItem(keys.metadata));
}

/** For steps that the slot is sound without. */
function optionally<T>(step: () => Promise<T>): Promise<T | undefined> {
  return step().catch(() => undefined);
}

/** FNV-1a. It only has to tell two saves apart, and `crypto.subtle` is missing from plain HTTP pages. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}
