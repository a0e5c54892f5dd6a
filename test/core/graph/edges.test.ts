import { clone, createMapper, parse, stringify, t } from "tagwire";
import { describe, expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { errorOf, refuses, roundTrip } from "../../support/helpers.js";

class Thing {}
const thing = (fields) => Object.assign(new Thing(), fields);

it("compares with a default without walking the graph behind the value", () => {
  let encoded = 0;
  const n = t.convert(t.int, { encode: () => ++encoded, decode: Number });
  const node = t.class(Thing, { fields: { n, kids: t.array(t.lazy(() => node)).default([]) } });
  const root = thing({ n: 0, kids: [] });
  let last = root;
  for (let depth = 1; depth < 40; depth++) last = last.kids[0] = thing({ n: 0, kids: [] });
  last.kids.push(root, thing({ n: 0, kids: [] }));
  expect(createMapper({ omitDefaults: true }).stringify(node, root)).toContain('[{"$ref":"1"},{"n":41}]');
});

it("refuses a reference to an instance that another schema saved with fewer fields", () => {
  const [brief, full] = [
    t.class(Thing, { fields: { hp: t.int } }),
    t.class(Thing, { fields: { hp: t.int, gold: t.int } }),
  ];
  const hero = thing({ hp: 1, gold: 9 });
  refuses(() => stringify(t.tuple([brief, full]), [hero, hero]), "wrong_ref", [1]);
  expect(roundTrip(t.tuple([full, brief]), [hero, hero])[1].gold).toBe(9);
});

it.each([1, 500])("refuses a cycle of %i values whose converter makes new instances", (length) => {
  const dto = t.class(Thing, { fields: { next: t.array(t.lazy(() => node)) } });
  const node = t.convert(dto, { encode: thing, decode: ({ next }) => ({ next }) });
  const ring = Array.from({ length }, () => ({ next: [] }));
  for (const [index, each] of ring.entries()) each.next.push(ring[(index + 1) % length]);
  if (length === 1) ring[0].next.push(ring[0]);
  expect(errorOf(() => stringify(node, ring[0])).code).toBe("cycle");
});

it("refines an object that a union's option refers to", () => {
  const alive = t.class(Thing, { fields: { hp: t.int } });
  const schema = t.tuple([alive, t.union([t.string, alive.refine(({ hp }) => hp > 0, "must be alive")])]);
  refuses(() => parse(schema, '[{"$id":"1","hp":0},{"$ref":"1"}]'), "invalid_value", [1]);
});

it("leaves an $id in kept plain data as it is", () => {
  allowFallback();
  const schema = t.object({}, { unknownFields: "keep" });
  const text = '{"schema":{"$id":"urn:a"}}';
  const value = parse(schema, text);
  expect(stringify(t.array(schema), [value, value, clone(schema, value)])).toBe(`[${text},${text},${text}]`);
});

describe("among thousands of instances", () => {
  const item = t.class(Thing, { fields: { a: t.int, b: t.string } });
  const countDistinct = (list) => new Set(list).size;

  it.each([
    ["all different", (n) => ({ a: n, b: `${n}` })],
    ["all alike", () => ({ a: 1, b: "" })],
    ["alike in pairs", (n) => ({ a: n >> 1, b: "x" })],
  ])("finds the shared ones when their fields are %s", (_, fieldsOf) => {
    const all = Array.from({ length: 20_000 }, (_, n) => thing(fieldsOf(n)));
    const schema = t.tuple([t.array(item), t.array(t.class(Thing, { fields: { b: t.string } }))]);
    const again = all.filter((_, n) => n % 3 === 0);
    const [first, second] = roundTrip(schema, [all, again]);
    expect(countDistinct(first)).toBe(all.length);
    expect(second.filter((each, n) => each === first[3 * n])).toHaveLength(again.length);
  });

  it("finds one that a converter changes in mid-save", () => {
    const all = Array.from({ length: 5000 }, (_, a) => thing({ a, b: "" }));
    const meddler = t.convert(t.int, { encode: () => ++all[4000].a, decode: Number });
    const [list, , again] = roundTrip(t.tuple([t.array(item), meddler, item]), [all, 0, all[4000]]);
    expect(again).toBe(list[4000]);
  });
});

it("writes a dictionary's $id and $type before its numeric keys, where .NET looks for them", () => {
  allowFallback();
  const counts = t.shared(t.record(t.json));
  const stock = { 17: 1, $type: "Stock" };
  expect(stringify(counts, stock)).toBe('{"$type":"Stock","17":1}');
  expect(stringify(t.array(counts), [stock, stock])).toBe(
    '[{"$id":"1","$type":"Stock","17":1},{"$ref":"1"}]',
  );
});

it.each([
  [{ 17: 1, a: 2, $id: 3 }],
  [{ 17: 1, $type: 2, $id: 3, a: 4 }],
  [{ 17: 1, $id: 2, a: 3, $type: 4 }],
  [{ "017": 1, $id: 2 }],
  [{ 4294967295: 1, $id: 2 }],
])("keeps the order of the keys in %j", (record) => {
  allowFallback();
  const counts = t.record(t.int);
  expect(Object.entries(parse(counts, stringify(counts, record)))).toEqual(Object.entries(record));
});

it("points to t.shared for a save that has identity where the schema has none", () => {
  allowFallback();
  const schema = t.array(t.object({ n: t.int }));
  const item = { n: 1 };
  const text = createMapper({ shared: "all" }).stringify(schema, [item, item]);
  refuses(() => parse(schema, text), "unknown_field", [0, "$id"], /shared: "all"/);
});
