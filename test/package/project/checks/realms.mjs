// Values of another realm, as an iframe or a test runner makes them.
import assert from "node:assert/strict";
import { it } from "node:test";
import { runInNewContext } from "node:vm";
import { auto, decode, parse, stringify, t } from "tagwire";

const CASES = [
  ["new Date(5)", t.date],
  ['new Map([["a", new Date(5)]])', t.map(t.string, t.date)],
  ["new Set([1, 2])", t.set(t.int)],
  ["Uint8Array.of(1, 2)", t.typedArray(Uint8Array)],
  ["Float64Array.of(0.5, 2).subarray(1)", t.typedArray(Float64Array)],
  ["[[1], [2]]", t.grid(t.int)],
  ["({ a: 1 })", t.object({ a: t.int })],
  ["({ a: 1 })", t.record(t.int)],
  ["({ a: [{ b: null }] })", t.json],
  ["new Date(5)", t.union([t.int, t.date])],
  ["({ at: new Date(5), all: [new Map([[1, new Set([2])]]), /a/g, Int8Array.of(1)] })", auto({})],
];

const NOT_WHAT_THEY_SEEM = [
  ['({ [Symbol.toStringTag]: "Date" })', t.date],
  ["new (class Bag extends Map {})()", t.map(t.string, t.int)],
  ["new (class Bag extends Set {})()", t.set(t.int)],
  ["Int8Array.of(-1)", t.typedArray(Uint8Array)],
];

for (const compile of [true, false]) {
  for (const [source, schema] of CASES) {
    it(`saves a foreign ${source} (compile: ${compile})`, () => {
      const text = stringify(schema, runInNewContext(source), { compile });
      assert.deepEqual(parse(schema, text, { compile }), new Function(`return ${source}`)());
    });
  }
  for (const [source, schema] of NOT_WHAT_THEY_SEEM) {
    it(`refuses a foreign ${source} (compile: ${compile})`, () => {
      assert.throws(() => stringify(schema, runInNewContext(source), { compile }), { code: "wrong_type" });
    });
  }
  for (const view of ["bytes", "bytes.buffer", "new DataView(bytes.buffer)"]) {
    it(`parses foreign ${view} (compile: ${compile})`, () => {
      const input = runInNewContext(`const bytes = Uint8Array.of(0x22, 0xc3, 0xa9, 0x22); ${view}`);
      assert.equal(parse(t.string, input, { compile }), "é");
    });
  }
}

it("decodes foreign JSON", () => {
  const schema = t.object({ list: t.array(t.record(t.int)) });
  assert.deepEqual(decode(schema, runInNewContext("({ list: [{ a: 1 }] })")), { list: [{ a: 1 }] });
});
