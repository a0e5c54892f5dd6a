import { parse, t } from "tagwire";
import { beforeEach, expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { errorOf } from "../../support/helpers.js";

beforeEach(allowFallback);

// The two ids round to one number.
const [FIRST, SECOND] = [1234567890123456789n, 1234567890123456790n];
const text = `{"units":[{"id":${FIRST},"hp":0},{"id":${SECOND},"hp":5}]}`;

function migrated(step, id = t.int64) {
  const units = t.array(t.object({ id }, { unknownFields: "ignore" }));
  const schema = t.object(
    { units },
    { version: 2, migrations: { 1: (old) => ({ units: step(old.units) }) } },
  );
  return parse(schema, text, { onLoss: "error" }).units.map((unit) => unit.id);
}

it.each([
  ["drops an object", (units) => units.slice(1), [SECOND]],
  ["reorders objects", (units) => units.reverse(), [SECOND, FIRST]],
  ["rebuilds each in its place", (units) => units.map((unit) => ({ ...unit, mana: 1 })), [FIRST, SECOND]],
])("keeps the digits through a migration that %s", (_, step, ids) => {
  expect(migrated(step)).toEqual(ids);
});

it.each([
  ["drops one and rebuilds the other", (units) => units.slice(1).map((unit) => ({ ...unit })), t.int64],
  ["reorders and rebuilds them", (units) => units.reverse().map((unit) => ({ ...unit })), t.int64],
  ["makes strings of them", (units) => units.map(({ id }) => ({ id: String(id) })), t.string],
])("reports a migration that %s", (_, step, id) => {
  expect(errorOf(() => migrated(step, id)).code).toBe("data_loss");
});
