import { isExactly } from "./copies.js";
import { quote } from "./error.js";

/** A value as messages name it. Class names appear here and never on the wire. */
export function describe(value: unknown): string {
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return "a bigint";
  if (typeof value !== "object" || value === null) return quote(value);
  if (Array.isArray(value)) return "an array";
  const ctor: unknown = Object.getPrototypeOf(value)?.constructor;
  if (ctor && isExactly(value, "LongNumber")) return quote(value);
  return ctor && className(ctor) !== "Object" ? `an instance of ${className(ctor)}` : "an object";
}

export function className(ctor: unknown): string {
  return (ctor as { name?: string } | undefined)?.name || "an anonymous class";
}
