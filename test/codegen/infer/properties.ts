import fc from "fast-check";
import { infer } from "tagwire/codegen";
import { expect, it } from "vitest";
import { inferFaithfully, modules } from "./models.js";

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

const typeName = fc.constantFrom(
  "G.Orc, G",
  "G.Elf, G",
  "System.Collections.Generic.Dictionary`2[[K],[V]], m",
);
const { value: wrapped } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 4 }, leaf, tie("object"), tie("list"), tie("wrapper"), tie("wrapper")),
  list: fc.array(tie("value"), { maxLength: 3 }),
  object: fc.dictionary(fc.constantFrom("a", "b", "data", "type"), tie("value"), {
    maxKeys: 3,
    noNullPrototype: true,
  }),
  wrapper: fc.oneof(
    fc.tuple(typeName, tie("object")).map(([$type, rest]) => ({ $type, ...(rest as object) })),
    fc.record(
      { $type: fc.constantFrom("G.Orc[], G", "G.Elf[], G"), $values: tie("list") },
      { requiredKeys: ["$values"] },
    ),
    fc.tuple(fc.constantFrom("Cat", "Dog", "zoo.Cat", "java.util.HashMap"), tie("object")),
    fc.record({ ctor: fc.constantFrom("Cat", "Dog"), data: tie("object") }),
    fc.tuple(fc.constantFrom("Cat", "Dog"), tie("object")).map(([tag, body]) => ({ [tag]: body })),
    fc.nat(9).map((choice) => ({ $ref: choice })),
  ),
}));

/** Gives every object an id, and points each `$ref` at one of the objects before it. */
function withIds(root: unknown): unknown {
  let count = 0;
  const visit = (value) => {
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map(visit);
    if ("$ref" in value) return count === 0 ? null : { $ref: String((value.$ref % count) + 1) };
    const $id = String(++count);
    return { $id, ...Object.fromEntries(Object.entries(value).map(([key, item]) => [key, visit(item)])) };
  };
  return visit(root);
}

it.each([
  ["other programs' layouts", wrapped, numRuns / 3],
  ["other programs' references", wrapped.map(withIds), numRuns / 3],
  ["any JSON", fc.jsonValue({ stringUnit: "binary" }), numRuns],
  ["JSON whose shapes resemble each other", related, numRuns],
])("loads %s and writes it back equal, in a module that compiles", (_, values, runs) => {
  const codes: string[] = [];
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
      codes.push(code);
    }),
    { seed, numRuns: Math.ceil(runs) },
  );
  for (const code of codes.filter((each) => each.includes(" class ")).slice(0, runs / 8)) modules.add(code);
});
