import fc from "fast-check";
import { infer } from "tagwire/codegen";
import { expect, it } from "vitest";
import { expectToCompile, inferFaithfully } from "./support.js";

const seed = Number(process.env.TAGWIRE_SEED ?? 20_240_607);
const numRuns = Number(process.env.TAGWIRE_RUNS ?? 150);

// A small vocabulary makes shapes meet, so that tags, records and recursion all come up.
const key = fc.oneof(
  {
    weight: 8,
    arbitrary: fc.constantFrom("type", "__type", "x", "children", "data", "items", "a-b", "aB", "1"),
  },
  {
    weight: 1,
    arbitrary: fc.constantFrom("$ref", "$id", "$version", "$schema", "__proto__", "constructor", "root", "t"),
  },
);
const leaf = fc.constantFrom(
  "A_A",
  "B_B",
  "Array<A>",
  "",
  "NaN",
  "2020-01-01T00:00:00.000Z",
  "1",
  0,
  1,
  0.5,
  true,
  null,
);
const { value: related } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 4, depthSize: "medium" }, leaf, tie("object"), tie("list"), tie("tagged")),
  list: fc.array(tie("value"), { maxLength: 4 }),
  object: fc.dictionary(key, tie("value"), { maxKeys: 4 }),
  tagged: fc.array(
    fc
      .tuple(fc.constantFrom("A_A", "B_B", "Array<A>"), tie("object"))
      .map(([tag, rest]) => ({ ...(rest as object), __type: tag })),
    { minLength: 1, maxLength: 3 },
  ),
}));

it.each([
  ["any JSON", fc.jsonValue({ stringUnit: "binary" })],
  ["JSON whose shapes resemble each other", related],
])("loads %s and writes it back equal, in a module that compiles", (_, values) => {
  const modules: string[] = [];
  const samples = fc.array(
    values.map((value) => JSON.stringify(value)),
    { minLength: 1, maxLength: 3 },
  );
  fc.assert(
    fc.property(samples, fc.boolean(), (texts, constructors) => {
      const code = inferFaithfully(texts, { constructors });
      expect(
        infer(
          texts.map((text) => ({ name: "again.json", text })),
          { constructors },
        ).code,
      ).toBe(code);
      modules.push(code);
    }),
    { seed, numRuns },
  );
  expectToCompile(modules.filter((code) => code.includes(" class ")).slice(0, numRuns / 8));
});
