import { quote } from "../../errors/error.js";
import { fail, wrongType } from "../../errors/fault.js";
import { type Bag, isPlain, setOwn } from "../../json/value.js";
import { ID, idOf, refOf } from "../../schema/wire.js";
import { NOBODY } from "../graph/cycles.js";
import type { Kept, KeptTarget, Links } from "./kept.js";
import type { Writer } from "./writer.js";

/** Adds foreign keys to the object that is being written. */
export function writeKeptEntries(
  writer: Writer,
  kept: Kept | undefined,
  fieldKeys?: ReadonlyMap<string, number>,
): void {
  if (!kept) return;
  const { frame } = writer.cursor;
  if (!isPlain(kept.json)) wrongType("an object as the placeholder's data", kept.json);
  for (const [key, part] of Object.entries(kept.json)) {
    frame.key = key;
    if (fieldKeys?.has(key) || Object.hasOwn(frame.out, key)) {
      fail(
        "invalid_value",
        `the kept key ${quote(key)} is a field of this schema; save with the schema that loaded it`,
      );
    }
    setOwn(frame.out, key, writeKept(writer, part, kept.links));
  }
}

/** Foreign JSON as it was, except that its ids and references follow the objects that they stood for. */
export function writeKept(writer: Writer, json: unknown, links?: Links): unknown {
  if (!links || links.size === 0 || !(isPlain(json) || Array.isArray(json))) return writer.writeData(json);
  const { identities } = writer;
  const ref = refOf(json as Bag);
  const link = links.get(ref ?? idOf(json as Bag) ?? (undefined as never));
  if (!link || (link.plan && ref === undefined && !link.definedInKept))
    return copy(writer, json, links, true);
  if (link.plan) {
    return ref === undefined
      ? writer.write(link.plan, link.value, NOBODY)
      : identities.refer(link.value, link.plan, NOBODY);
  }
  if (ref !== undefined || identities.meet(link, undefined, NOBODY) < 0)
    return identities.refer(link, undefined, NOBODY);
  return writeKeptTarget(writer, link, json);
}

export function writeKeptTarget(
  writer: Writer,
  subject: unknown,
  json = (subject as KeptTarget).json,
): unknown {
  const { id, links } = subject as KeptTarget;
  writer.identities.name(subject, undefined).keptId = id;
  return copy(writer, json as object, links, false);
}

function copy(writer: Writer, json: object, links: Links, withId: boolean): unknown {
  const isArray = Array.isArray(json);
  const out = (isArray ? [] : {}) as Bag;
  const frame = writer.cursor.enter(out, json);
  if (withId) writer.reserveIds(json);
  for (const [key, part] of Object.entries(json)) {
    frame.key = isArray ? Number(key) : key;
    if (withId || key !== ID) setOwn(out, key, writeKept(writer, part, links));
  }
  return writer.cursor.leave(out);
}
