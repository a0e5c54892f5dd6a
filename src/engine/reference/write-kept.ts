import { quote } from "../../errors/error.js";
import { fail, wrongType } from "../../errors/fault.js";
import { type Bag, isPlain } from "../../json/value.js";
import { ID, idOf, refOf } from "../../schema/wire.js";
import { NOBODY } from "../graph/cycles.js";
import type { Kept, KeptTarget, Links } from "./kept.js";
import { ITEMS, keysOf, layoutOf } from "./output.js";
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
  const taken = keysOf(writer.output.layout);
  writer.cursor.extend(Object.keys(kept.json));
  for (const [key, part] of Object.entries(kept.json)) {
    frame.key = key;
    if (fieldKeys?.has(key) || taken.includes(key)) {
      fail(
        "invalid_value",
        `the kept key ${quote(key)} is a field of this schema; save with the schema that loaded it`,
      );
    }
    writeKept(writer, part, kept.links);
  }
}

/** Foreign JSON as it was, except that its ids and references follow the objects that they stood for. */
export function writeKept(writer: Writer, json: unknown, links?: Links): void {
  if (!links || links.size === 0 || !(isPlain(json) || Array.isArray(json))) {
    writer.writeData(json);
    return;
  }
  writer.settle();
  const { identities } = writer;
  const ref = refOf(json as Bag);
  const link = links.get(ref ?? idOf(json as Bag) ?? (undefined as never));
  if (!link || (link.plan && ref === undefined && !link.definedInKept)) copy(writer, json, links, true);
  else if (link.plan && ref === undefined) writer.write(link.plan, link.value, NOBODY);
  else if (link.plan) identities.refer(link.value, link.plan, NOBODY);
  else if (ref !== undefined || identities.meet(link, undefined, NOBODY) < 0)
    identities.refer(link, undefined, NOBODY);
  else writeKeptTarget(writer, link, json);
}

export function writeKeptTarget(writer: Writer, subject: unknown, json = (subject as KeptTarget).json): void {
  const { id, links } = subject as KeptTarget;
  writer.identities.name(subject, undefined).keptId = id;
  copy(writer, json as object, links, false);
}

function copy(writer: Writer, json: object, links: Links, withId: boolean): void {
  const isArray = Array.isArray(json);
  const keys = Object.keys(json).filter((key) => withId || key !== ID);
  const frame = writer.cursor.enter(isArray ? ITEMS : layoutOf(keys), json);
  if (withId) writer.reserveIds(json);
  for (const key of keys) {
    frame.key = isArray ? Number(key) : key;
    writeKept(writer, (json as Bag)[key], links);
  }
  writer.cursor.leave();
}
