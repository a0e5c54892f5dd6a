import fc from "fast-check";
import { parse, stringify } from "tagwire";
import { verify } from "tagwire/testing";
import { expect, it } from "vitest";
import { withoutNotices } from "../../../src/errors/losses.js";
import { allowFallback } from "../../support/engine.js";
import { anyHierarchy } from "../../support/habits.js";

/** A load that fails after a quiet save is no report: the player's game is gone by then. So that throws. */
function reportsOn(schema, value) {
  const reports = [];
  // A notice says that a value was put back, which is no loss.
  const onLoss = withoutNotices(({ message }) => reports.push(message));
  let text = "";
  try {
    text = stringify(schema, value, { onLoss });
  } catch (refusal) {
    onLoss(refusal);
  }
  if (reports.length === 0) parse(schema, text, { onLoss });
  return reports;
}

it("restores any class exactly, or reports a loss", () => {
  allowFallback();
  const count = { exact: 0, reported: 0, refused: 0 };
  fc.assert(
    fc.property(anyHierarchy, ({ define }) => {
      let model: ReturnType<typeof define>;
      try {
        model = define();
      } catch (refusal) {
        expect(refusal.code, refusal.stack).toBe("invalid_definition");
        count.refused++;
        return;
      }
      const { schema, value, mayReport } = model;
      const reports = reportsOn(schema, value);
      if (!mayReport) expect(reports).toEqual([]);
      if (reports.length === 0) expect(verify(schema, value)).toEqual([]);
      else expect(verify(schema, value)).not.toEqual([]);
      count[reports.length === 0 ? "exact" : "reported"]++;
    }),
    { numRuns: Math.max(100, 2 * fc.readConfigureGlobal().numRuns) },
  );
  expect(count.exact).toBeGreaterThan(count.refused);
  expect(count.reported).toBeGreaterThan(0);
});
