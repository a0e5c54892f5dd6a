import { LinkedList } from "../../dist/schema/linked-list.js";

/** The path to the first difference. Unlike `assert`, it does not recurse along a linked list. */
function difference(actual, expected) {
  if (typeof expected !== "object" || expected === null) return Object.is(actual, expected) ? undefined : "";
  if (!actual || Object.getPrototypeOf(actual) !== Object.getPrototypeOf(expected)) return " (its class)";
  if (expected instanceof LinkedList) return difference([...actual], [...expected]);
  const keys = Object.keys(expected);
  if (Object.keys(actual).length !== keys.length) return " (its keys)";
  for (const key of keys) {
    const rest = difference(actual[key], expected[key]);
    if (rest !== undefined) return `.${key}${rest}`;
  }
  return undefined;
}

/** Throws unless the two have the same classes, keys and leaves. */
export function verify(actual, expected) {
  const path = difference(actual, expected);
  if (path !== undefined) throw new Error(`the restored value differs at root${path}`);
}
