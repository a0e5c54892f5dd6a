import { quote } from "../../errors/error.js";
import { fail, wrongType } from "../../errors/fault.js";
import { isPlain, type Json, type JsonObject, setOwn } from "../../json/value.js";
import { NO_OWNER } from "../graph/cycles.js";
import type { Entry } from "./identities.js";
import { idOf, type Kept, type Links, refOf } from "./kept.js";
import type { Writer } from "./writer.js";

/** Adds foreign members to the object that is being written. */
export function writeKeptMembers(
  writer: Writer,
  kept: Kept | undefined,
  fieldKeys?: ReadonlyMap<string, number>,
): void {
  if (!kept) return;
  const { frame } = writer.cursor;
  if (!isPlain(kept.json)) wrongType("an object as the placeholder's data", kept.json);
  for (const [key, member] of Object.entries(kept.json)) {
    frame.key = key;
    if (fieldKeys?.has(key) || Object.hasOwn(frame.out, key)) {
      fail(
        "invalid_value",
        `the kept member ${quote(key)} is a field of this schema; save with the schema that loaded it`,
      );
    }
    setOwn<unknown>(frame.out, key, writeKept(writer, member, kept.links));
  }
}

/** Foreign JSON as it was, except that its ids and references follow the objects that they stood for. */
export function writeKept(writer: Writer, json: unknown, links?: Links): Json {
  if (!links || links.size === 0 || !(isPlain(json) || Array.isArray(json))) return writer.writeData(json);
  const { identities } = writer;
  const ref = refOf(json as JsonObject);
  const link = links.get(ref ?? idOf(json as JsonObject) ?? (undefined as never));
  if (!link || (link.plan && ref === undefined && !link.definedInKept))
    return copy(writer, json, links, true);
  if (link.plan) {
    return ref === undefined
      ? writer.write(link.plan, link.value, NO_OWNER)
      : identities.refer(identities.entry(link.value, link.plan));
  }
  const entry = identities.entry(link, undefined);
  writer.linksOf.set(entry, links);
  if (ref !== undefined || !identities.claim(entry, NO_OWNER, false)) return identities.refer(entry);
  return writeKeptEntry(writer, entry, json);
}

export function writeKeptEntry(
  writer: Writer,
  entry: Entry,
  json = (entry.subject as { json: unknown }).json,
): Json {
  const out = copy(writer, json as object, writer.linksOf.get(entry) as Links, false);
  writer.identities.wrote(entry);
  return out;
}

function copy(writer: Writer, json: object, links: Links, withId: boolean): Json {
  const isArray = Array.isArray(json);
  const out = (isArray ? [] : {}) as JsonObject;
  const frame = writer.cursor.enter(out, json);
  if (withId) writer.reserveIds(json);
  for (const [key, member] of Object.entries(json)) {
    frame.key = isArray ? Number(key) : key;
    if (withId || key !== "$id") setOwn(out, key, writeKept(writer, member, links));
  }
  return writer.cursor.leave(out);
}
