import { parse, stringify, TagwireError } from "tagwire";
import { expect } from "vitest";

export function errorOf(run) {
  try {
    run();
  } catch (error) {
    expect(error).toBeInstanceOf(TagwireError);
    return error;
  }
  throw new Error("expected a TagwireError, but nothing was thrown");
}

/** Asserts the code and path of a refusal, and gives the error. */
export function refuses(run, code, path, message?) {
  const error = errorOf(run);
  expect({ code: error.code, path: error.path }, error.message).toEqual({ code, path });
  if (message) expect(error.message).toMatch(message);
  return error;
}

export const roundTrip = (schema, value) => parse(schema, stringify(schema, value));

/** The same document as another tool might write it, with each object's keys in a new order. */
export function reorder(text, order = (keys) => keys.sort()) {
  return JSON.stringify(JSON.parse(text), (_, value) =>
    value && typeof value === "object" && !Array.isArray(value)
      ? Object.fromEntries(order(Object.keys(value)).map((key) => [key, value[key]]))
      : value,
  );
}

export function nestingOf(text) {
  let [depth, deepest] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    if (text[at] === "{" || text[at] === "[") deepest = Math.max(deepest, ++depth);
    else if (text[at] === "}" || text[at] === "]") depth--;
  }
  return deepest;
}

/**
 * A description of an object graph that is equal for two graphs exactly when they have the same
 * classes, values (bit for bit) and sharing. It knows nothing of schemas.
 */
export function shapeOf(root, hasIdentity = (_) => true) {
  const numbers = new Map();
  const queue = [];
  const name = (value) => {
    if (typeof value !== "object" || value === null)
      return `${typeof value} ${Object.is(value, -0) ? "-0" : String(value)}`;
    if (!hasIdentity(value) || !numbers.has(value)) numbers.set(value, queue.push(value));
    return `#${numbers.get(value)}`;
  };
  const lines = [name(root)];
  for (const value of queue) {
    const members =
      value instanceof Date
        ? [value.getTime()]
        : Symbol.iterator in value
          ? [...value].flatMap((item) => (value instanceof Map ? item : [item]))
          : Object.entries(value)
              .filter(([, member]) => member !== undefined)
              .sort(([a], [b]) => (a < b ? -1 : 1))
              .flat();
    lines.push([Object.getPrototypeOf(value)?.constructor.name, ...members.map(name)].join("|"));
  }
  return lines;
}
