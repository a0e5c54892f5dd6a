import { clone, createMapper, openDocument, parse, registry, stringify, t } from "tagwire";
import { beforeEach, describe, expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { lossesOf, make, saying } from "../../support/exact.js";
import { refuses, reorder } from "../../support/helpers.js";

class Item {
  gem = null;
}
class Axe extends Item {}
class Sword extends Item {}

const LAYOUTS = [{}, { content: "data" }, { layout: "external" }, { layout: "array" }];

function itemsWith(options) {
  const items = registry(Item, { ...options, fields: { gem: t.lazy(() => items).nullable() } });
  return items.register("sword", Sword);
}
const items = itemsWith({ retired: ["axe"] });
const AXE = '{"type":"axe","gem":null}';
const SWORD = '{"type":"sword","gem":null}';

describe.each(LAYOUTS)("a retired class, with %j,", (layout) => {
  beforeEach(allowFallback);

  /** Saves with the class, and loads without it: as written, and with references that point forward. */
  function updated(schemaOf, value, mapper = createMapper()) {
    const text = mapper.stringify(schemaOf(itemsWith(layout).register("axe", Axe)), value);
    const later = itemsWith({ ...layout, retired: ["axe"] });
    return [text, reorder(text, (keys) => keys.reverse())].map((each, isReversed) =>
      mapper.parse(schemaOf(later, isReversed), each, { onLoss: "error" }),
    );
  }
  const [axe, sword] = [new Axe(), new Sword()];

  it.each([
    ["an array", (item) => t.array(item), [axe, sword, axe], [sword]],
    ["a Set", (item) => t.set(item), new Set([axe, sword]), new Set([sword])],
    ["a Map's keys", (item) => t.map(item, t.int), new Map([[axe, 1]]).set(sword, 2), new Map([[sword, 2]])],
    [
      "a Map's values",
      (item) => t.map(t.int, item),
      new Map([[1, axe]]).set(2, sword),
      new Map([[2, sword]]),
    ],
    [
      "a Map as an object",
      (item) => t.map(t.int, item, { layout: "object" }),
      new Map([[1, axe]]),
      new Map(),
    ],
    ["a record", (item) => t.record(item), { a: axe, b: sword, c: axe }, { b: sword }],
    ["a list of unions", (item) => t.array(t.union([t.int, item])), [1, axe, axe, sword], [1, sword]],
    ["t.values", (item) => t.values(t.array(item.refine(Boolean, "no"))), [axe, sword], [sword]],
    ["a nullable item", (item) => t.array(item.nullable()), [axe, sword, axe], [null, sword, null]],
    ["a union with null", (item) => t.tuple([t.union([item, t.literal(null)])]), [axe], [null]],
    ["a nullable field", (item) => t.object({ hand: item.nullable() }), { hand: axe }, { hand: null }],
    ["an optional field", (item) => t.object({ hand: item.optional() }), { hand: axe }, {}],
    [
      "a field with a default",
      (item) => t.object({ hand: item.default(sword) }),
      { hand: axe },
      { hand: sword },
    ],
  ])("leaves %s", (_, schemaOf, value, expected) => {
    for (const mapper of [createMapper(), createMapper({ shared: "all" })])
      for (const loaded of updated(schemaOf, value, mapper)) expect(loaded).toStrictEqual(expected);
  });

  it("goes from every place that refers to it, before it or after it, and what it held stays elsewhere", () => {
    class Rock {}
    const holder = make(Axe, { gem: sword });
    const schemaOf = (item, isReversed) => {
      const fields = Object.entries({
        bag: t.array(item),
        hand: item.nullable(),
        any: t.array(t.union([t.class(Rock), item])),
        gems: t.map(item, item),
      });
      return t.object(Object.fromEntries(isReversed ? fields.reverse() : fields));
    };
    const gems = new Map([[holder, make(Sword, { gem: axe })]]).set(sword, sword);
    const value = { bag: [holder], hand: holder, any: [holder, gems.get(holder)], gems };
    for (const loaded of updated(schemaOf, value))
      expect(loaded).toStrictEqual({ bag: [], hand: null, any: [sword], gems: new Map([[sword, sword]]) });
  });

  it("leaves a map whose value under it is shared", () => {
    const schemaOf = (item) => t.tuple([t.map(item, item), item]);
    for (const loaded of updated(schemaOf, [new Map([[axe, sword]]), sword]))
      expect(loaded).toStrictEqual([new Map(), sword]);
  });

  it("ends a chain so deep that it stands in the table", () => {
    let chain = axe;
    for (let length = 0; length < 300; length++) chain = make(Sword, { gem: chain });
    for (const loaded of updated((item) => item, chain)) {
      let length = 0;
      for (let at = loaded; at; at = at.gem) length++;
      expect(length).toBe(300);
    }
  });

  it.each([
    ["a required field", (item) => t.array(t.object({ hand: item })), [{ hand: axe }], [0, "hand"]],
    [
      "a reference",
      (item) => t.object({ bag: t.array(item), hand: item }),
      { bag: [axe], hand: axe },
      ["hand"],
    ],
    ["a tuple", (item) => t.array(t.tuple([item, t.int])), [[axe, 1]], [0, 0]],
    ["a grid, whose cells would shift", (item) => t.grid(item), [[axe, sword]], [0, 0]],
    ["the root", (item) => item, axe, []],
  ])("is refused in %s", (_, schemaOf, value, path) => {
    refuses(() => updated(schemaOf, value), "unknown_tag", path, /"axe" is retired.*nullable/);
  });
});

it("is named by the error for an unknown tag", () => {
  refuses(() => parse(t.array(itemsWith({})), `[${AXE}]`), "unknown_tag", [0, "type"], /list it in retired/);
});

it("does not keep the compiled engine from a save that has none", () => {
  expect(parse(t.array(items), `[${SWORD}]`)).toStrictEqual([new Sword()]);
});

describe("retired", () => {
  beforeEach(allowFallback);

  it("wins over unknownTags, and takes numbers", () => {
    for (const layout of LAYOUTS) {
      const text = stringify(t.array(itemsWith(layout).register(7, Axe)), [new Axe()]);
      expect(parse(t.array(itemsWith({ ...layout, retired: [7], unknownTags: "keep" })), text)).toEqual([]);
    }
  });

  it("leaves the paths of later faults as they are in the document", () => {
    refuses(() => parse(t.array(items), `[${AXE},{"$ref":"9"}]`), "dangling_ref", [1]);
    refuses(() => parse(t.array(items), `[${AXE},{"type":"sword"}]`), "missing_field", [1, "gem"]);
  });

  it("gives way to an option of a union that has the tag", () => {
    const either = t.array(t.union([items, itemsWith({}).register("axe", Axe)]));
    expect(parse(either, '[{"$ref":"1"},{"$id":"1","type":"axe","gem":null}]')).toStrictEqual([
      new Axe(),
      new Axe(),
    ]);
  });

  it("follows a reference out of a part of a document, and into an ignored field", () => {
    const text = '{"old":{"$id":"1","type":"axe"},"bag":[{"$ref":"1"}]}';
    expect(openDocument(text).get("bag").read(t.array(items))).toEqual([]);
    expect(parse(t.object({ bag: t.array(items) }, { unknownFields: "ignore" }), text)).toEqual({ bag: [] });
  });

  it("lets a migration replace the object, and reports a reference that came too early for it", () => {
    const migrations = { 1: ({ hand }) => ({ hand: { ...hand, type: "sword" } }) };
    const hero = t.object({ hand: items }, { version: 2, migrations });
    const text = '{"hero":{"hand":{"$id":"1","type":"axe","gem":null}},"bag":[{"$ref":"1"}]}';
    const loaded = parse(t.object({ hero, bag: t.array(items) }), text, { onLoss: "error" });
    expect(loaded.bag[0]).toBe(loaded.hero.hand);
    expect(lossesOf((options) => parse(t.object({ bag: t.array(items), hero }), text, options))).toEqual([
      [[], saying(/left out before a migration/)],
    ]);
  });

  it("refuses a reference to a converted value that was left out", () => {
    const boxed = t.shared(t.convert(items, { encode: ([item]) => item, decode: (item) => [item] }));
    const text = '[[{"$id":"1","type":"axe"}],{"$ref":"1"}]';
    refuses(() => parse(t.tuple([t.array(boxed), boxed]), text), "dangling_ref", [1]);
  });

  it("leaves the lists and fields of a running game", () => {
    const bag = [new Sword(), new Sword()];
    const into = { bag, hand: new Sword() };
    parse(
      t.object({ bag: t.array(items), hand: items.nullable() }),
      `{"bag":[${AXE},${SWORD}],"hand":${AXE}}`,
      { into },
    );
    expect(into).toStrictEqual({ bag: [new Sword()], hand: null });
    expect(into.bag).toBe(bag);
  });

  it("is checked when it is defined", () => {
    refuses(() => itemsWith({ retired: "axe" }), "invalid_definition", [], /a list of tags/);
    refuses(() => itemsWith({ retired: [Axe] }), "invalid_definition", [], /a string or a finite number/);
    refuses(() => itemsWith({ retired: ["sword"] }), "invalid_definition", [], /"sword" of Sword is retired/);
  });
});

describe.each(LAYOUTS)("defaultTag, with %j,", (layout) => {
  beforeEach(allowFallback);
  const before = t.class(Sword, { fields: { gem: t.lazy(() => before).nullable() } });
  const sword = make(Sword, { gem: new Sword() });
  const OLD = stringify(t.array(before), [sword, sword], { compile: false });

  it("loads what a t.class saved, and saves it with its tag", () => {
    const now = t.array(itemsWith({ ...layout, defaultTag: "sword" }).register("axe", Axe));
    const loaded = parse(now, OLD);
    expect(loaded).toStrictEqual([sword, sword]);
    expect(loaded[0]).toBe(loaded[1]);
    expect(stringify(now, loaded)).toBe(stringify(t.array(itemsWith(layout)), loaded));
    expect(clone(now, [new Axe()])).toStrictEqual([new Axe()]);
  });

  it("is named by the error that such a save gives without it", () => {
    expect(() => parse(t.array(itemsWith(layout)), '[{"gem":null,"n":1}]')).toThrow(/set defaultTag/);
  });

  it("must be registered or retired by the time of the load", () => {
    const text = '[{"gem":null,"n":1}]';
    expect(() => parse(t.array(itemsWith({ ...layout, defaultTag: "swrod" })), text)).toThrow(/"sword"/);
    expect(parse(t.array(itemsWith({ ...layout, defaultTag: "axe", retired: ["axe"] })), text)).toEqual([]);
  });
});

it("defaultTag runs the member's migrations, and does not hide a wrong tag", () => {
  allowFallback();
  const all = registry(Item, { defaultTag: 1 }).register(1, Sword, {
    fields: { gem: t.int },
    version: 2,
    migrations: { 1: ({ n }) => ({ gem: n }) },
  });
  expect(parse(t.array(all), '[{"n":1},{"$version":2,"gem":2}]').map(({ gem }) => gem)).toEqual([1, 2]);
  refuses(() => parse(all, '{"type":2}'), "unknown_tag", ["type"]);
  expect(parse(itemsWith({ content: "data", defaultTag: "sword" }), '{"data":{"gem":null}}')).toBeInstanceOf(
    Sword,
  );
});
