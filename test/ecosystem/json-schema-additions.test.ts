import { createMapper, registry, t } from "tagwire";
import { expect, it } from "vitest";
import { frozenAdditions } from "../support/frozen-additions.js";
import { expectVerdicts, validatorOf } from "./ajv.js";

class Pet {}
class Cat extends Pet {
  lives = 9;
}
class Lion extends Cat {}
const lives = { fields: { lives: t.int } };

it.each(Object.entries(frozenAdditions))("accepts what is written for %s", (_, [schema, value, options]) => {
  const mapper = createMapper(options);
  const validate = validatorOf(schema, mapper);
  expect(validate(JSON.parse(mapper.stringify(schema, value))), JSON.stringify(validate.errors)).toBe(true);
});

it("describes constants by their names, earlier ones included", () => {
  const schema = t.constant({ LAVA: {}, patrol() {} }, { aliases: { MAGMA: "LAVA" } });
  expectVerdicts(schema, { good: ["LAVA", "patrol", "MAGMA"], bad: ["ICE", {}, null] });
});

it("describes t.int64 as a bare integer", () => {
  expectVerdicts(t.int64, { good: [-1, 2 ** 60], bad: ["1", 1.5] });
});

it("describes t.values, with its $type and its references", () => {
  expectVerdicts(t.array(t.values(t.array(t.int), { type: "List" })), {
    good: [[{ $id: "1", $type: "List", $values: [1] }, { $ref: "1" }], [{ $values: [] }], [[1]]],
    bad: [[{ $values: ["x"] }], [{ $id: "1" }], [{ $values: [], Count: 0 }], [{ $type: "Set", $values: [] }]],
  });
});

it("describes the array layout", () => {
  const cat = ["Cat", { lives: 1 }];
  expectVerdicts(t.array(registry(Pet, { layout: "array" }).register("Cat", Cat, lives)), {
    good: [[cat], [{ $id: "1", $value: cat }, { $ref: "1" }]],
    bad: [[["Dog", {}]], [["Cat"]], [[...cat, 1]], [["Cat", { lives: "x" }]], [{ type: "Cat", lives: 1 }]],
  });
});

it("describes a branch by its own members, with its fields and its version", () => {
  const cats = registry(Pet)
    .register("pet", Pet)
    .branch(Cat, { ...lives, version: 2, migrations: { 1: (old) => old } })
    .register("lion", Lion);
  const lion = { type: "lion", "$version.1": 2, lives: 1 };
  expectVerdicts(cats, {
    good: [lion],
    bad: [{ type: "pet" }, { ...lion, "$version.1": 3 }, { ...lion, lives: undefined }],
  });
});

it('allows references to plain data only under shared: "all"', () => {
  const schema = t.object({ items: t.array(t.object({ n: t.int })), rows: t.grid(t.int) });
  const shared = {
    items: [{ $id: "1", n: 1 }, { $ref: "1" }],
    rows: [{ $id: "2", $value: [1] }, { $ref: "2" }],
  };
  expectVerdicts(schema, { bad: [shared] });
  expectVerdicts(schema, {
    mapper: createMapper({ shared: "all" }),
    good: [shared],
    bad: [{ ...shared, rows: [{ $id: "2", $value: ["x"] }] }],
  });
});
