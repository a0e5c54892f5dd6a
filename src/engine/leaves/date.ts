import { quote } from "../../errors/error.js";
import { fail, refuseSubclass, wrongType } from "../../errors/fault.js";
import { isBuiltIn, isOfSubclass } from "./built-in.js";
import type { Leaf } from "./leaf.js";

export const ISO_DATE: RegExp =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[Tt ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:[Zz]|([+-])(\d\d)(?::?(\d\d))?)?)?$/;

/** Not `Date.parse`: that reads a time without an offset in the machine's zone, and rolls 30 February over. */
function parseDate(text: string): Date {
  const match = ISO_DATE.exec(text);
  if (!match) {
    const fault = /^\d\d?[/.-]\d\d?[/.-]\d+/.test(text)
      ? "is ambiguous in day and month"
      : "is not an ISO 8601 date";
    return fail("invalid_value", `${quote(text)} ${fault}; write it as YYYY-MM-DD or YYYY-MM-DDThh:mm:ssZ`);
  }
  const [, year, month, day, hour, minute, second, , , zoneHour, zoneMinute] = match.map((part) =>
    Number(part ?? 0),
  );
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  const exists =
    date.getUTCMonth() === month - 1 &&
    Math.max(hour, zoneHour) < 24 &&
    Math.max(minute, second, zoneMinute) < 60;
  const offset = (match[8] === "-" ? -1 : 1) * (zoneHour * 60 + zoneMinute);
  date.setUTCHours(hour, minute - offset, second, Number(`${match[7] ?? ""}000`.slice(0, 3)));
  if (exists && !Number.isNaN(date.getTime())) return date;
  return fail("invalid_value", `the date ${quote(text)} does not exist; check its day, month and time`);
}

export const date: Leaf = {
  expected: "a date",
  mayFit: (value) => typeof value === "string" || isBuiltIn(value, Date),
  encode(value) {
    if (!isBuiltIn(value, Date)) return wrongType("a Date", value);
    if (isOfSubclass(value, Date)) refuseSubclass(value);
    return Number.isNaN(value.getTime()) ? fail("invalid_value", "the Date is invalid") : value.toISOString();
  },
  decode: (json, { lenient }) =>
    typeof json === "string"
      ? parseDate(lenient ? json.trim() : json)
      : wrongType("an ISO 8601 date in quotes", json),
};
