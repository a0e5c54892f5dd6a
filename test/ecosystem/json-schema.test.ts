import { createMapper, encode, t } from "tagwire";
import { toJsonSchema } from "tagwire/json-schema";
import { describe, expect, it, vi } from "vitest";
import { refuses } from "../support/helpers.js";
import { expectVerdicts, validatorOf } from "./ajv.js";

const point = t.object({ x: t.int });

it("exports plain data as a person would write it", () => {
  expect(toJsonSchema(t.object({ name: t.string, tags: t.array(t.boolean).default([]) }))).toEqual({
    $schema: "https://json-schema.org/draft/2020-12/schema",
    type: "object",
    properties: {
      $schema: { type: "string" },
      name: { type: "string" },
      tags: { type: "array", items: { type: "boolean" }, default: [] },
    },
    required: ["name"],
    additionalProperties: false,
  });
});

it.each([
  ["string", t.string, [""], [1, null]],
  ["boolean", t.boolean, [false], [0]],
  ["int", t.int, [-1, 2 ** 53 - 1], [1.5, "1", 2 ** 53]],
  ["number", t.number, [1.5, "NaN", "-Infinity"], ["1.5", null]],
  ["bigint", t.bigint, ["-12", 12], [1.5, "1.5", ""]],
  ["date", t.date, ["2024-02-29", "+010000-01-01T00:00:00.000Z"], ["2/3/2024", 0]],
  ["typed array", t.typedArray(Uint8Array), ["", "AQI="], [[1], "#"]],
  ["literal", t.literal(null), [null], [0]],
  ["enum", t.enum(["a", "b"], { wire: "index" }), [0, 1], ["a", 2]],
  ["empty enum", t.enum([]), [], [null]],
  ["json", t.json, [null, { $ref: 1, $root: 1, $objects: 1 }], []],
  ["optional item", t.array(t.int.optional()), [[1, null]], [["a"], {}]],
  ["grid", t.grid(t.int), [[[1], [2]]], [[1]]],
  ["linked list", t.linkedList(t.int), [[1, 1]], [[null]]],
  ["set of leaves", t.set(t.int), [[1, 2]], [[1, 1]]],
  ["set of objects", t.set(t.date), [["2024-01-01", "2024-01-01"]], []],
  ["map", t.map(t.int, t.string), [[[1, "a"]]], [[[1]], [["a", 1]], [[1, "a", 2]], {}]],
  ["empty tuple", t.tuple([]), [[]], [[1]]],
  ["record", t.record(t.int), [{ $id: 1, $schema: 2 }], [{ $id: "1" }, { $schema: "a" }, []]],
  ["union", t.union([t.int, point]), [1, { x: 1 }, { $schema: "a", x: 1 }], ["1", {}]],
  ["convert", t.convert(t.string, { encode: String, decode: Number }), ["1"], [1]],
  ["refine", t.int.refine((value) => value > 0, "positive"), [1], ["1"]],
])("agrees with the loader on %s", (_, schema, good, bad) => {
  expectVerdicts(schema, { good, bad });
});

describe("fields", () => {
  it("may be missing when optional, defaulted or left out as null", () => {
    const fields = { a: t.int, b: t.int.optional(), c: t.int.default(1), d: t.int.nullable() };
    expectVerdicts(t.object(fields), {
      good: [{ a: 1, d: null }],
      bad: [{ a: 1 }, { d: 1 }, { a: 1, b: null, d: 1 }],
    });
    expectVerdicts(t.object(fields, { omitNull: true }), { good: [{ a: 1 }], bad: [{}] });
  });

  it("show a default as it is written, and never call a factory", () => {
    const factory = vi.fn(() => 1);
    const { properties } = toJsonSchema(
      t.object({ a: t.bigint.default(5n), b: t.int.default(factory), c: t.int.default(1).optional() }),
    );
    expect([properties.a.default, properties.b.default, properties.c.default]).toEqual([
      "5",
      undefined,
      undefined,
    ]);
    expect(factory).not.toHaveBeenCalled();
  });

  it("stand under exactly one of their keys", () => {
    const schema = t.object({ a: t.int.key("A").aliases("old"), b: t.int.optional().aliases("was") });
    expectVerdicts(schema, {
      good: [{ A: 1 }, { old: 1, b: 1 }, { A: 1, was: 1 }],
      bad: [{}, { a: 1 }, { old: "1" }, { A: 1, old: 1 }, { A: 1, b: 1, was: 1 }],
    });
    expect(toJsonSchema(schema).properties.old.deprecated).toBe(true);
  });

  it.each(["ignore", "keep"])("may be unknown under %s", (unknownFields) => {
    expectVerdicts(t.object({ x: t.int }, { unknownFields }), { good: [{ x: 1, y: [] }], bad: [{ x: "1" }] });
  });

  it("follow the mapper", () => {
    const bit = t.convert(t.enum([0, 1]), { encode: Number, decode: Boolean });
    expectVerdicts(t.object({ isOpen: t.boolean }), {
      mapper: createMapper({ naming: "snake_case", converters: { boolean: bit } }),
      good: [{ is_open: 1 }],
      bad: [{ isOpen: 1 }, { is_open: true }],
    });
  });
});

it("takes $schema at the root only, unless a field has that key", () => {
  expectVerdicts(t.object({ at: point }).nullable(), {
    good: [{ $schema: "a", at: { x: 1 } }],
    bad: [{ at: { $schema: "a", x: 1 } }],
  });
  expectVerdicts(t.object({ $schema: t.int }), { good: [{ $schema: 1 }], bad: [{ $schema: "a" }] });
});

it("describes the current version alone", () => {
  const schema = t.object({ x: t.int }, { version: 2, migrations: { 1: (old) => old } });
  expectVerdicts(schema, { good: [{ $version: 2, x: 1 }], bad: [{ $version: 3, x: 1 }, { $version: 2 }] });
  expect(validatorOf(schema)({ x: 1 })).toBe(false);
});

describe("recursion", () => {
  it("goes through objects, containers and modifiers", () => {
    const tree = t.object({ children: t.array(t.lazy(() => tree)), next: t.lazy(() => tree).optional() });
    const leaf = { children: [] };
    expectVerdicts(tree, {
      good: [{ children: [{ children: [leaf], next: leaf }] }],
      bad: [{ children: [{ children: [{}] }] }, { ...leaf, next: { ...leaf, $schema: "a" } }],
    });
    const nested = t.union([t.int, t.array(t.lazy(() => nested))]);
    expectVerdicts(nested, { good: [[1, [[2]]]], bad: [[1, [["2"]]]] });
  });

  it("is refused when it never repeats", () => {
    const endless = () => t.object({ next: t.lazy(endless).nullable() });
    refuses(() => toJsonSchema(endless()), "invalid_definition", [], /never repeats/);
  });
});

describe("t.shared", () => {
  const twice = (schema) => t.array(t.shared(schema));
  const ref = { $ref: "1" };

  it("wraps what cannot carry an $id", () => {
    expectVerdicts(twice(t.array(t.int)), {
      good: [[[1]], [{ $id: "1", $value: [1] }, ref]],
      bad: [[{ $id: "1", $value: ["1"] }], [{ $id: "1", $value: [], x: 1 }], [{ $id: "1" }], [{ $ref: 1 }]],
    });
  });

  it("puts the $id among the keys of an object, a record or a converter's output", () => {
    const converted = t.convert(point, { encode: (same) => same, decode: (same) => same });
    for (const schema of [point, t.record(t.int), converted]) {
      expectVerdicts(twice(schema), {
        good: [[{ $id: "1", x: 1 }, ref]],
        bad: [
          [{ $id: 1, x: 1 }],
          [{ $id: "1", x: "1" }],
          [
            { $id: "1", x: 1 },
            { ...ref, x: 1 },
          ],
        ],
      });
    }
    expectVerdicts(t.array(point), { bad: [[{ $id: "1", x: 1 }], [ref]] });
  });
});

it("takes the envelope around data that looks like one", () => {
  const schema = t.record(point);
  const json = encode(schema, { $root: { x: 1 }, $objects: { x: 2 } });
  expect(json.$objects).toEqual([]);
  expectVerdicts(schema, { good: [json], bad: [json.$root] });
});

it("refuses what is no schema or no mapper", () => {
  refuses(() => toJsonSchema({}), "invalid_definition", []);
  refuses(() => toJsonSchema(point, { mapper: {} }), "invalid_argument", []);
});
