import { LongNumber } from "../../json/long-number.js";
import { type Bag, isObject } from "../../json/value.js";
import { ID, TYPE } from "../../schema/wire.js";

/** An object lists keys such as "17" first, but .NET takes `$id` and `$type` for data unless they lead. */
export function hidesMarkers(object: Bag): boolean {
  return (object[ID] !== undefined || object[TYPE] !== undefined) && /^\d+$/.test(Object.keys(object)[0]);
}

/** `JSON.stringify`, for JSON with long numbers or with an object that hides its markers. */
export function stringifyExactly(json: unknown): string {
  if (json instanceof LongNumber) return json.digits;
  if (Array.isArray(json)) return `[${json.map(stringifyExactly)}]`;
  if (!isObject(json)) return JSON.stringify(json);
  const first = hidesMarkers(json) ? [ID, TYPE].filter((key) => json[key] !== undefined) : [];
  const keys = [...new Set([...first, ...Object.keys(json)])];
  return `{${keys.map((key) => `${JSON.stringify(key)}:${stringifyExactly(json[key])}`)}}`;
}
