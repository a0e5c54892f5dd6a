import { LinkedList } from "../library.js";

/** The path to the first difference. Unlike `assert`, it does not recurse along a linked list. */
function difference(actual, expected) {
  if (typeof expected !== "object" || expected === null) return Object.is(actual, expected) ? undefined : "";
  if (!actual || Object.getPrototypeOf(actual) !== Object.getPrototypeOf(expected)) return " (its class)";
  if (expected instanceof LinkedList) return difference([...actual], [...expected]);
  return Array.isArray(expected) ? itemDifference(actual, expected) : fieldDifference(actual, expected);
}

// These two avoid `Object.keys`, whose garbage would be collected during the next sample.

function itemDifference(actual, expected) {
  if (actual.length !== expected.length) return " (its length)";
  for (let index = 0; index < expected.length; index++) {
    const rest = difference(actual[index], expected[index]);
    if (rest !== undefined) return `[${index}]${rest}`;
  }
  return undefined;
}

function fieldDifference(actual, expected) {
  let surplusKeys = 0;
  for (const _ in actual) surplusKeys++;
  for (const key in expected) {
    surplusKeys--;
    const rest = difference(actual[key], expected[key]);
    if (rest !== undefined) return `.${key}${rest}`;
  }
  return surplusKeys === 0 ? undefined : " (its keys)";
}

/** Throws unless the two have the same classes, keys and leaves. */
export function verify(actual, expected) {
  const path = difference(actual, expected);
  if (path !== undefined) throw new Error(`the restored value differs at root${path}`);
}
