import fc from "fast-check";
import { parse, stringify, t, toBytes } from "tagwire";
import { describe, expect, it } from "vitest";
import { anyModel, anyMutation, anyNumber, anySchemaAndValue } from "../../support/arbitraries.js";
import { allowFallback, isCompiledRun, served } from "../../support/engine.js";
import { anyGraph, vertexSchema } from "../../support/graphs.js";
import { reorder, shapeOf } from "../../support/helpers.js";

function outcome(run) {
  try {
    return shapeOf(run());
  } catch ({ code, path, message }) {
    return { code, path, message };
  }
}

const expectSame = (run) =>
  expect(outcome(() => run({ compile: true }))).toEqual(outcome(() => run({ compile: false })));
const expectMostlyCompiled = () => expect(served.compiled).toBeGreaterThan(2 * served.reference);

describe.runIf(isCompiledRun)("the two engines", () => {
  it("write the same bytes and read the same values", () => {
    allowFallback();
    fc.assert(
      fc.property(anySchemaAndValue, ({ schema, value }) => {
        expectSame((options) => stringify(schema, value, options));
        const text = stringify(schema, value, { compile: false });
        for (const variant of [
          text,
          reorder(text, (keys) => keys.reverse()),
          JSON.stringify(JSON.parse(text), null, "\t"),
        ]) {
          expectSame((options) => parse(schema, variant, options));
        }
      }),
    );
    expectMostlyCompiled();
  });

  it("agree on values and documents of another schema", () => {
    allowFallback();
    fc.assert(
      fc.property(anyModel, anySchemaAndValue, fc.boolean(), ({ schema }, other, lenient) => {
        expectSame((options) => stringify(schema, other.value, options));
        const text = stringify(other.schema, other.value);
        expectSame((options) => parse(schema, text, { ...options, lenient }));
      }),
    );
  });

  it("agree on damaged documents", () => {
    allowFallback();
    fc.assert(
      fc.property(
        anySchemaAndValue,
        fc.array(anyMutation, { minLength: 10 }),
        ({ schema, value }, mutations) => {
          const bytes = toBytes(schema, value);
          for (const mutate of mutations)
            expectSame((options) => parse(schema, mutate(bytes), { ...options, file: "save" }));
        },
      ),
    );
  });

  it("agree at every depth limit", () => {
    allowFallback();
    fc.assert(
      fc.property(anySchemaAndValue, fc.nat(9), ({ schema, value }, depth) => {
        const text = stringify(schema, value);
        const limits = { depth };
        expectSame((options) => stringify(schema, value, { ...options, limits }));
        expectSame((options) => parse(schema, text, { ...options, limits }));
        const saves = Array.isArray(outcome(() => stringify(schema, value, { limits })));
        if (saves) expect(() => parse(schema, text, { limits })).not.toThrow();
      }),
    );
  });

  it("agree on graphs, and on references that were pointed elsewhere", () => {
    allowFallback();
    const schema = vertexSchema();
    fc.assert(
      fc.property(fc.oneof(anyGraph(), anyGraph(true)), fc.nat(5), fc.nat(5), (all, from, to) => {
        expectSame((options) => stringify(schema, all.at(-1), options));
        if (!Array.isArray(outcome(() => stringify(schema, all.at(-1))))) return;
        const text = stringify(schema, all.at(-1));
        for (const key of ["$ref", "$id"]) {
          expectSame((options) =>
            parse(schema, text.replace(`"${key}":"${from}"`, `"${key}":"${to}"`), options),
          );
        }
      }),
      { numRuns: 100 },
    );
    expectMostlyCompiled();
  });
});

describe("numbers", () => {
  const numbers = t.array(t.number);

  it("are written as JSON.stringify writes them", () => {
    const edges = [
      0.1,
      0.5,
      2 ** -10,
      1e-5,
      1e-7,
      99999999.5,
      1e8,
      1e14,
      1e21,
      5e-324,
      0.3 - 0.1,
      9.999999999999998,
      123456789012.5,
      10000,
      -1,
    ];
    expect(stringify(numbers, edges)).toBe(JSON.stringify(edges));
    fc.assert(
      fc.property(
        fc.array(anyNumber.filter(Number.isFinite), { minLength: 100 }),
        (list) => stringify(numbers, list) === JSON.stringify(list),
      ),
    );
  });

  it("are written alike in hundredths and thousandths, and one step off them", () => {
    const counts = [0, 999_000].flatMap((from) => Array.from({ length: 2000 }, (_, n) => from + n));
    const list = counts.flatMap((n) => [n / 100, -n / 100, n / 1000, n * 0.01, (n / 100) * (1 + 2 ** -52)]);
    expect(stringify(numbers, list)).toBe(JSON.stringify(list));
  });

  it("are read to the bits that JSON.parse gives", () => {
    const spelled = fc.stringMatching(/^-?(0|[1-9]\d{0,14})(\.\d{1,24})?([eE][+-]?\d{1,2})?$/);
    const halfway = [
      "9007199254740992",
      "4503599627370496.5",
      "1.00000000000000011",
      "-0",
      "-0.0",
      "0e0",
      "0.000000000000000000000001",
    ];
    fc.assert(
      fc.property(
        fc.array(
          fc.oneof(
            spelled,
            anyNumber.filter((n) => Math.abs(n) < 2 ** 53).map((n) => n.toPrecision(18)),
          ),
          { minLength: 50 },
        ),
        (list) => {
          const text = `[${[...list, ...halfway]}]`;
          expect(parse(numbers, text)).toEqual(JSON.parse(text));
        },
      ),
    );
  });
});
