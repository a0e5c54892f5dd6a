import fc from "fast-check";
import * as tagwire from "tagwire";
import { beforeEach, expect, it } from "vitest";
import { anySchemaAndValue } from "../../support/arbitraries.js";
import { capture, expectSameOutcome } from "../../support/capture.js";
import { allowFallback } from "../../support/engine.js";
import { anyFormat, anySeed, gameSchema, gameValue } from "../../support/games.js";
import { refuses } from "../../support/helpers.js";

const { auto, createMapper, parse, stringify, t, toBytes } = tagwire;

beforeEach(allowFallback);

const joined = (pieces) => [...pieces].join("");
const game = gameSchema(tagwire);
const few = { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 10) };

function expectSameText(schema, value, options) {
  // A failure's own comparison of such long texts would take minutes.
  expect(joined(capture(schema, value, options)) === stringify(schema, value, options)).toBe(true);
}

it("gives the text of stringify for any graph under auto, however it is formatted", () => {
  fc.assert(
    fc.property(anySeed, fc.constantFrom(20, 3000), anyFormat, (seed, size, format) =>
      expectSameText(game, gameValue(seed, size), { ...format, onLoss: "ignore" }),
    ),
    few,
  );
});

it("gives the text of stringify for any schema", () => {
  fc.assert(
    fc.property(anySchemaAndValue, anyFormat, ({ schema, value }, format) =>
      expectSameText(t.array(schema), Array(800).fill(value), format),
    ),
    few,
  );
});

it("refuses and reports as stringify does, under auto", () => {
  fc.assert(
    fc.property(anySeed, fc.boolean(), fc.constantFrom(256, 104, 6), (seed, flaws, depth) =>
      expectSameOutcome(game, gameValue(seed, 60, flaws), { limits: { depth } }),
    ),
  );
});

it("refuses and shares as stringify does, under schemas", () => {
  const mappers = fc.constantFrom(createMapper(), createMapper({ shared: "all" }));
  fc.assert(
    fc.property(anySchemaAndValue, anySchemaAndValue, mappers, ({ schema, value }, other, mapper) => {
      expectSameOutcome(schema, other.value, { mapper });
      expectSameOutcome(t.array(t.shared(schema)), [value, value], { mapper });
      expectSameOutcome(t.array(t.union([other.schema, schema])), [value, other.value, value], { mapper });
    }),
    { numRuns: 3 * few.numRuns },
  );
});

const numbers = Array.from({ length: 20_000 }, (_, index) => index);
const dictionary = Object.fromEntries(numbers.slice(-8000).map((each) => [each, [each]]));
const twice = (value) => [value, value];

const LARGE = {
  "a list of scalars": [t.array(t.int), numbers],
  "an item with a long row": [
    t.json,
    [{ a: { row: numbers } }, { a: { b: { row: numbers } } }, { a: [numbers] }],
  ],
  "a shared list": [t.array(t.shared(t.array(t.int))), twice(numbers)],
  "a shared dictionary with numeric keys": [t.array(t.shared(t.record(t.json))), twice(dictionary)],
  "a shared dictionary with an $id": [
    t.array(t.shared(t.record(t.json))),
    twice({ ...dictionary, $id: "1" }),
  ],
  "long numbers": [t.array(t.bigint), numbers.map((each) => 2n ** 64n + BigInt(each))],
  "a long string of surrogate pairs": [
    t.array(t.string),
    ["😀".repeat(70_000), `a${"😀".repeat(70_000)}\ud800`],
  ],
  "a root that looks like an envelope": [t.record(t.shared(t.json)), { $root: numbers, $objects: [] }],
  "shared bytes": [
    t.array(t.shared(t.typedArray(Uint8Array))),
    twice(Uint8Array.from(numbers.concat(...Array(9).fill(numbers)))),
  ],
  "bytes in a union": [t.union([t.int, t.typedArray(Int32Array)]), Int32Array.from(numbers)],
  "a typed array": [auto({}), twice(new Float64Array(40_000).fill(0.1))],
};

it.each(Object.keys(LARGE))("makes %s in small pieces", (name) => {
  const [schema, value] = LARGE[name];
  for (const options of [{}, { indent: 2 }, { layout: "diff" }, { sortKeys: true }]) {
    expectSameText(schema, value, options);
    expect(Math.max(...[...capture(schema, value, options)].map(({ length }) => length))).toBeLessThan(
      105_000,
    );
  }
  expect(Buffer.concat([...capture(schema, value, {}, true)]).equals(toBytes(schema, value))).toBe(true);
});

it("writes back kept JSON with its ids", () => {
  const mod = { $id: "7", $type: "Mod", rows: numbers, owner: { $ref: "8" }, seed: "SEED" };
  const text = JSON.stringify([{ $id: "8", $type: "Unit" }, mod, { $ref: "7" }]);
  const value = parse(game, text.replace('"SEED"', "123456789012345678901"));
  expectSameText(game, value, {});
  expect(joined(capture(game, value))).toContain('"seed":123456789012345678901');
});

it.each([
  ["auto", auto({})],
  [
    "a schema",
    t.object({ rows: t.array(t.object({ x: t.int })), data: t.json, cells: t.typedArray(Uint8Array) }),
  ],
])("keeps what the value was during the call, with several in flight, under %s", (_, schema) => {
  const value = { rows: numbers.map((x) => ({ x })), data: { list: [1] }, cells: new Uint8Array(100_000) };
  const saves = [1, 2, 3].map((turn) => {
    const [expected, pieces] = [stringify(schema, value), capture(schema, value)];
    const taken = turn > 1 ? [pieces.next().value] : [];
    for (const row of value.rows) row.x += turn;
    value.rows.pop();
    value.data.list.push(turn);
    value.cells.fill(turn);
    return { expected, pieces, taken };
  });
  for (const { expected, pieces, taken } of saves.reverse()) {
    expect(joined([...taken, ...pieces]) === expected).toBe(true);
    joined(capture(schema, value));
  }
});

it("refuses and reports during the call", () => {
  refuses(() => capture(game, { list: [1, () => 2] }), "wrong_type", ["list", 1]);
  refuses(() => capture(t.int, 1, { indent: -1 }), "invalid_argument", []);
  const either = t.array(t.union([t.string, t.date]));
  refuses(() => capture(either, ["a", new Date(0)]), "ambiguous_union", [1]);
  const paths = [];
  capture(game, { a: { [Symbol("k")]: 1 } }, { onLoss: (loss) => paths.push(loss.path) });
  expect(paths).toEqual([["a", "Symbol(k)"]]);
});

it.each([false, true])("counts the size limit in bytes (asBytes: %s)", (asBytes) => {
  const take = (bytes) => [...capture(t.string, "é".repeat(100_000), { limits: { bytes } }, asBytes)];
  expect(take(200_002).length).toBeGreaterThan(1);
  refuses(() => take(200_001), "limit_exceeded", []);
});

it("takes no class with a schema for a cycle when the depth limit is reached", () => {
  const spot = Object.assign(new (game.classOf("Spot"))(), { x: 1, holds: { a: { b: {} } }, extra: 0 });
  refuses(() => capture(game, spot, { limits: { depth: 3 } }), "limit_exceeded", ["$fields", "holds", "a"]);
});
