import { LongNumber } from "../../json/long-number.js";
import { isIndex, isObject } from "../../json/value.js";
import { ID, TYPE } from "../../schema/wire.js";

/** An object lists keys such as "17" first, but .NET takes `$id` and `$type` for data unless they lead. */
export function hidesMarkers(keys: readonly string[]): boolean {
  return keys.length > 1 && isIndex(keys[0]) && hiddenMarkers(keys).length > 0;
}

/** Only those that would lead but for such keys. Moving any other would change the order that loads. */
function hiddenMarkers(keys: readonly string[]): string[] {
  const start = keys.findIndex((key) => !isIndex(key));
  let end = start;
  while (start > 0 && (keys[end] === ID || keys[end] === TYPE)) end++;
  return keys.slice(start, end);
}

export function markersFirst(keys: readonly string[]): string[] {
  return [...new Set([...hiddenMarkers(keys), ...keys])];
}

/** `JSON.stringify`, for JSON with long numbers or with an object that hides its markers. */
export function stringifyExactly(json: unknown): string {
  if (json instanceof LongNumber) return json.digits;
  if (Array.isArray(json)) return `[${json.map(stringifyExactly)}]`;
  if (!isObject(json)) return JSON.stringify(json);
  const keys = markersFirst(Object.keys(json));
  return `{${keys.map((key) => `${JSON.stringify(key)}:${stringifyExactly(json[key])}`)}}`;
}
