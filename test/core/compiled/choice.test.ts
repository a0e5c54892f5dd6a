import { createMapper, parse, stringify, t } from "tagwire";
import { describe, expect, it, vi } from "vitest";
import { allowFallback, isCompiledRun, served } from "../../support/engine.js";

vi.unmock("../../../src/mapper/choice.js");

class Cell {
  constructor(readonly n) {}
}
const cells = t.array(t.class(Cell, { args: ["n"], fields: { n: t.int } }));
const listOf = (length) => Array.from({ length }, (_, n) => new Cell(n));

function compiledCalls(run) {
  const before = served.compiled;
  run();
  return served.compiled - before;
}

describe.runIf(isCompiledRun)("code is generated", () => {
  it("not for the first small call, but once a schema is used often", () => {
    const mapper = createMapper();
    const roundTrip = () =>
      expect(mapper.parse(cells, mapper.stringify(cells, listOf(3)))).toEqual(listOf(3));
    expect(compiledCalls(roundTrip)).toBe(0);
    for (let call = 0; call < 1000; call++) roundTrip();
    expect(compiledCalls(roundTrip)).toBe(2);
  });

  it("for the first call on a large document", () => {
    const mapper = createMapper();
    const list = listOf(200_000);
    expect(compiledCalls(() => mapper.parse(cells, mapper.stringify(cells, list)))).toBe(2);
    expect(compiledCalls(() => createMapper({ compile: false }).stringify(cells, list))).toBe(0);
  });

  it("less and less often for saves that it keeps declining, and again once it can", () => {
    allowFallback();
    const mapper = createMapper();
    const schema = t.object({ numbers: t.array(t.int), last: t.union([t.int, cells]) });
    const numbers = Array.from({ length: 30_000 }, () => 0);
    const save = (last) => {
      const before = served.compiled + served.reference;
      expect(mapper.stringify(schema, { numbers, last })).toBe(JSON.stringify({ numbers, last }));
      return served.compiled + served.reference - before;
    };
    const attempts = Array.from({ length: 9 }, () => save(listOf(1)));
    expect(attempts).toEqual([1, 1, 0, 1, 0, 0, 0, 1, 0]);
    expect(compiledCalls(() => Array.from({ length: 9 }, () => save(7)))).toBe(3);
  });

  it("at once when asked for", () => {
    expect(compiledCalls(() => createMapper({ compile: true }).stringify(cells, []))).toBe(1);
  });

  it("for no class with an option that the compiled engine has not heard of", () => {
    allowFallback();
    const schema = t.class(Cell, { args: ["n"], fields: { n: t.int } });
    schema["~def"].inner.struct.futureOption = true;
    expect(
      compiledCalls(() => expect(parse(schema, '{"n":1}', { compile: true })).toEqual(new Cell(1))),
    ).toBe(0);
  });

  it("and an exception in it is not taken for declining", () => {
    const spy = vi.spyOn(DataView.prototype, "setUint8").mockImplementation(() => {
      throw new TypeError("a bug");
    });
    try {
      expect(() => stringify(cells, listOf(1), { compile: true })).toThrow(/a bug/);
    } finally {
      spy.mockRestore();
    }
  });
});
