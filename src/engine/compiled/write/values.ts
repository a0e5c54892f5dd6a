import { LongNumber } from "../../../json/long-number.js";
import { type Bag, isPlain } from "../../../json/value.js";
import { ID, REF, ROOT, TYPE } from "../../../schema/wire.js";
import { NOBODY } from "../../graph/cycles.js";
import { number } from "../../leaves/scalars.js";
import { hidesMarkers } from "../../reference/text.js";
import { ALSE, COLON, COMMA, FALS, LETTER_N, NULL, OPEN_ARRAY, OPEN_OBJECT, TRUE } from "../bytes/codes.js";
import { writeFinite } from "../bytes/write-number.js";
import { writeQuoted } from "../bytes/write-string.js";
import { decline } from "../decline.js";
import type { Save, Write } from "./save.js";

export function writeString(out: Save, value: unknown, p: number): number {
  return typeof value === "string" ? writeQuoted(out, value, p) : decline();
}

export function writeInt(out: Save, value: unknown, p: number): number {
  return Number.isSafeInteger(value) ? writeFinite(out, value as number, p) : decline();
}

export function writeNumber(out: Save, value: unknown, p: number): number {
  return Number.isFinite(value)
    ? writeFinite(out, value as number, p)
    : writeString(out, number.encode(value, out.settings), p);
}

export function writeBoolean(out: Save, value: unknown, p: number): number {
  const view = out.room(p + 5);
  if (value === true) {
    view.setInt32(p, TRUE, true);
    return p + 4;
  }
  view.setInt32(p, FALS, true);
  view.setInt32(p + 1, ALSE, true);
  return value === false ? p + 5 : decline();
}

export function writeNull(out: Save, p: number): number {
  out.room(p + 4).setInt32(p, NULL, true);
  return p + 4;
}

/** Passes `end` on, unless what was written from `start` is null. */
export function notNull(out: Save, start: number, end: number): number {
  return out.bytes[start] === LETTER_N ? decline() : end;
}

export function writeJson(out: Save, value: unknown, start: number, depth: number): number {
  if (typeof value === "string") return writeQuoted(out, value, start);
  if (Number.isFinite(value)) return writeFinite(out, value as number, start);
  if (value === null) return writeNull(out, start);
  if (typeof value !== "object") return writeBoolean(out, value, start);
  if (value instanceof LongNumber) return out.ascii(start, value.digits);
  if (!Array.isArray(value)) return writeRecord(out, value, start, depth, NOBODY, writeJson);
  if (depth >= out.maxDepth) decline();
  let p = start;
  for (const item of value) p = writeJson(out, item, out.byte(p, COMMA), depth + 1);
  return out.close(start, p, OPEN_ARRAY);
}

export function writeRecord(
  out: Save,
  record: unknown,
  p: number,
  depth: number,
  neededBy: number,
  write: Write,
): number {
  if (!isPlain(record) || depth >= out.maxDepth) decline();
  if ((ID in record || TYPE in record) && hidesMarkers(Object.keys(record))) decline();
  return out.close(p, writeEntries(out, record, p, depth + 1, neededBy, write), OPEN_OBJECT);
}

/** Each key and value with a comma before it. */
export function writeEntries(
  out: Save,
  record: Bag,
  start: number,
  depth: number,
  neededBy: number,
  write: Write,
): number {
  let p = start;
  for (const key of Object.keys(record)) {
    // Data under these keys has a say in the document's ids and envelope.
    if (key === ID || key === REF || key === ROOT) decline();
    p = write(out, record[key], out.byte(writeQuoted(out, key, out.byte(p, COMMA)), COLON), depth, neededBy);
  }
  return p;
}
