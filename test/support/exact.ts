import { expect } from "vitest";
import { defaultMapper } from "../../src/mapper/mapper.js";
import { reorder } from "./helpers.js";

export const saying = (pattern) => expect.stringMatching(pattern);
export const make = (Class, values) => Object.assign(new Class(), values);

/** The losses of whatever `run` does with the options that it is given, as paths and messages. */
export function lossesOf(run) {
  const losses = [];
  run({ onLoss: ({ path, reason }) => losses.push([path, reason]) });
  return losses;
}

/** Saves and loads. Any loss throws. */
export function restored(schema, value, { mapper = defaultMapper, ...options } = {}) {
  const strict = { onLoss: "error", ...options };
  return mapper.parse(schema, mapper.stringify(schema, value, strict), strict);
}

/** The copy from the save as written, and from one with its keys reversed, where references point forward. */
export function restoredBothWays(schema, value, mapper = defaultMapper) {
  const text = mapper.stringify(schema, value, { onLoss: "error" });
  return [text, reorder(text, (keys) => keys.reverse())].map((each) =>
    mapper.parse(schema, each, { onLoss: "error" }),
  );
}
