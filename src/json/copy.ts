import { fail, within, wrongType } from "../errors/fault.js";
import { LongNumber } from "./long-number.js";
import { isPlain, type Json, type JsonObject, setOwn } from "./value.js";

/** Sees each array and object before it is copied, with its depth below the start. */
export type CopyVisitor = (container: object, depth: number) => void;

export function checkScalar(value: unknown): Json {
  if (typeof value === "string" || typeof value === "boolean" || value === null) return value;
  if (typeof value !== "number") return wrongType("a JSON value", value);
  return Number.isFinite(value)
    ? value
    : fail("invalid_value", `JSON cannot hold ${value}; only a field with t.number can`);
}

/** A deep copy in which `scalar` decides on everything but arrays and plain objects. */
export function copyJson(
  value: unknown,
  scalar: (value: unknown) => Json,
  visit?: CopyVisitor,
  depth = 1,
): Json {
  const isArray = Array.isArray(value);
  if (!isArray && !isPlain(value)) return scalar(value);
  visit?.(value, depth);
  let key: string | number = 0;
  try {
    if (isArray) {
      const items: Json[] = [];
      for (; key < value.length; key++) items.push(copyJson(value[key], scalar, visit, depth + 1));
      return items;
    }
    const members: JsonObject = {};
    for (key of Object.keys(value)) setOwn(members, key, copyJson(value[key], scalar, visit, depth + 1));
    return members;
  } catch (thrown) {
    throw within(thrown, key);
  }
}

/** A checked copy of JSON that is kept to be written back, long numbers included. */
export function copyKept(json: unknown): unknown {
  return copyJson(json, (each) => (each instanceof LongNumber ? (each as never) : checkScalar(each)));
}
