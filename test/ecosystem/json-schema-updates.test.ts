import { registry, t } from "tagwire";
import { it } from "vitest";
import { expectVerdicts } from "./ajv.js";

class Coin {}
const coins = (options) =>
  t.array(registry(Coin, { fields: { n: t.int }, ...options }).register("coin", Coin));

const LAYOUTS = [
  [{}, (type, fields) => ({ type, ...fields })],
  [{ content: "data" }, (type, data) => ({ type, data })],
  [{ layout: "external" }, (type, fields) => ({ [type]: fields })],
  [{ layout: "array" }, (type, fields) => [type, fields]],
];

it.each(LAYOUTS)("describes defaultTag with %j", (layout, tagged) => {
  expectVerdicts(coins({ ...layout, defaultTag: "coin" }), {
    good: [[{ n: 1 }], [{ $id: "1", n: 1 }, { $ref: "1" }], [tagged("coin", { n: 1 })]],
    bad: [[{}], [{ n: "x" }], [{ n: 1, m: 2 }], [tagged("axe", { n: 1 })]],
  });
  expectVerdicts(coins(layout), { bad: [[{ n: 1 }]] });
});

it.each(LAYOUTS)("describes retired tags with %j", (layout, tagged) => {
  expectVerdicts(coins({ ...layout, retired: ["axe"] }), {
    good: [[tagged("axe", { edge: 1 }), tagged("coin", { n: 1 })]],
    bad: [[tagged("bow", {})], [tagged("coin", {})]],
  });
});

it("describes a map that is written as an object", () => {
  const mapOf = (key) => t.map(key, t.string, { layout: "object" });
  expectVerdicts(mapOf(t.int), {
    good: [{}, { 3: "a", "-1": "b" }],
    bad: [{ x: "a" }, { "03": "a" }, { 3: 1 }, []],
  });
  expectVerdicts(mapOf(t.enum(["UP", 2])), { good: [{ UP: "a", 2: "b" }], bad: [{ DOWN: "a" }] });
  expectVerdicts(mapOf(t.string), { good: [{ any: "a" }], bad: [{ any: 1 }] });
  expectVerdicts(t.array(t.shared(mapOf(t.int))), {
    good: [[{ $id: "1", 3: "a" }, { $ref: "1" }]],
    bad: [[{ x: "a" }]],
  });
});

it("describes the numeric tags of t.tagged", () => {
  const move = t.object({ x: t.int });
  expectVerdicts(t.tagged("op", [[1, move]]), {
    good: [{ op: 1, x: 2 }],
    bad: [{ op: "1", x: 2 }, { op: 1 }],
  });
  expectVerdicts(t.tagged("op", { 1: move }), {
    good: [
      { op: 1, x: 2 },
      { op: "1", x: 2 },
    ],
    bad: [{ op: 1 }],
  });
});
