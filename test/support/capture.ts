import { stringify } from "tagwire";
import { expect } from "vitest";
import { setupOf } from "../../src/mapper/mapper.js";
import { captureDocument } from "../../src/mapper/write.js";

export const capture = (schema, value, options?, asBytes = false) =>
  captureDocument(setupOf(options?.mapper), schema, value, options, asBytes);

export const inPieces = (schema, value, options?) => [...capture(schema, value, options)].join("");

function outcome(save, schema, value, options) {
  const losses = [];
  try {
    const text = save(schema, value, {
      ...options,
      compile: false,
      onLoss: (loss) => losses.push(loss.message),
    });
    return { text, reports: losses };
  } catch (error) {
    return { reports: [error.code, error.message] };
  }
}

/** A save in pieces gives the text, the losses or the error of `stringify`. */
export function expectSameOutcome(schema, value, options?) {
  const expected = outcome(options?.mapper?.stringify ?? stringify, schema, value, options);
  const actual = outcome(inPieces, schema, value, options);
  expect(actual.reports).toEqual(expected.reports);
  // A failure's own comparison of such long texts would take minutes.
  expect(actual.text === expected.text).toBe(true);
}
