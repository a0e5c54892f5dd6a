import { auto, createMapper, registry, t } from "tagwire";
import { breakingChanges, lockOf } from "tagwire/testing";
import { describe, expect, it } from "vitest";
import { refuses } from "../support/helpers.js";
import { breaks, version } from "./lock-support.js";

class Entity {}
class Hero extends Entity {}
class Boss extends Hero {}
class Rock extends Entity {}

const hero = (fields, options = {}) => t.class(Hero, { fields, ...options });
const hp = (schema, options?) => hero({ hp: schema }, options);
const entities = (options = {}, own = {}) =>
  registry(Entity, { fields: { x: t.int }, ...options })
    .register("hero", Hero, own)
    .register("rock", Rock);
const same = { encode: (value) => value, decode: (wire) => wire };
const omit = { omitDefaults: true };
const ignore = { unknownFields: "ignore" };
const [lava, ice] = [{}, {}];
const bag = () => t.shared(t.array(t.int));
const tree = (leaf) => {
  const node = t.union([leaf, t.array(t.lazy(() => node))]);
  return node;
};
const circle = t.object({ kind: t.literal("circle"), r: t.int });
const square = t.object({ kind: t.literal("square"), side: t.int });

enum Facing {
  Up,
  Down,
}
enum Reordered {
  Down,
  Up,
}
enum Renamed {
  North,
  Down,
  Left,
}

describe("a break is one message, with the class, the field and the fix", () => {
  it.each([
    ["renamed field", hp(t.int), hero({ health: t.int }), /"health" of Hero is new.*\.aliases\("hp"\)/],
    ["removed field", hp(t.int), hero({}), /"hp" of Hero is gone.*migration/],
    ["renamed and ignored", hp(t.int), hero({ life: t.int.default(1) }, ignore), /\.aliases\("hp"\)/],
    ["new field", hero({}), hp(t.int), /"hp" of Hero is required.*\.default/],
    ["no longer optional", hp(t.int.optional()), hp(t.int), /"hp" of Hero was optional/],
    [
      "no longer nullable",
      hp(t.int.nullable()),
      hp(t.int.optional()),
      /"hp" of Hero is null.*\.nullable\(\)/,
    ],
    ["narrower number", hp(t.number), hp(t.int), /"hp" of Hero was saved as t.number, and is now t.int/],
    ["bigint in quotes", hp(t.bigint), hp(t.int64), /was saved as t.bigint/],
    ["date as text", hp(t.date), hp(t.string), /was saved as t.date/],
    ["array to set", hp(t.array(t.int)), hp(t.set(t.int)), /was saved as t.array/],
    ["longer tuple", hp(t.tuple([t.int])), hp(t.tuple([t.int, t.int])), /a tuple of 1/],
    ["typed array", hp(t.typedArray(Int8Array)), hp(t.typedArray(Uint8Array)), /Int8Array.*Uint8Array/],
    ["new refinement", hp(t.int), hp(t.int.refine((n) => n > 0, "positive")), /new refinement/],
    ["dropped converter", hp(t.convert(t.int, same)), hp(t.int), /converter that is gone/],
    ["enum member", hp(t.enum(["a", "b"])), hp(t.enum(["a"])), /"hp" of Hero no longer takes "b"/],
    [
      "constant",
      hp(t.constant({ lava, ice })),
      hp(t.constant({ ice })),
      /constant "lava".*aliases: { "lava"/,
    ],
    ["changed default", hp(t.int.default(1), omit), hp(t.int.default(2), omit), /"hp" of Hero when it is 1/],
    ["changed default, now written", hp(t.int.default(1), omit), hp(t.int.default(2)), /when it is 1/],
    ["omitNull dropped", hp(t.int.nullable(), { omitNull: true }), hp(t.int.nullable()), /\.default\(null\)/],
    ["merged fields", hero({ a: t.int, b: t.int }), hero({ a: t.int.aliases("b") }), /both "a" and "b"/],
    ["lower version", hp(t.int, version(2)), hp(t.int), /"\$version": 2, but Hero/],
    [
      "lower base version",
      entities(version(3)),
      entities(version(2)),
      /the registry of Entity is now at a lower/,
    ],
    ["shared field", entities(), entities({ fields: { left: t.int } }), /"left" of Entity is new/],
    ["tag key", entities(), entities({ tag: "kind" }), /{ tag: "type" }, and now has { tag: "kind" }/],
    ["content key", entities({ content: "a" }), entities({ content: "b" }), /content: "a"/],
    ["layout", entities({ layout: "array" }), entities({ layout: "external" }), /layout: "array"/],
    ["tag", entities().register("boss", Boss), entities({ unknownTags: "keep" }), /aliases: \["boss"\]/],
    ["tag that became a string", entities().register(1, Boss), entities().register("1", Boss), /tag 1 of/],
    ["narrower .of", hp(entities()), hp(entities().of(Hero)), /"hp" of Hero can hold Rock/],
    ["kept tags", entities({ unknownTags: "keep" }), entities(), /kept unknown tags/],
    ["kept fields", hp(t.int, { unknownFields: "keep" }), hp(t.int), /kept unknown fields/],
    ["dropped t.shared", hp(bag()), hp(t.array(t.int)), /"hp" of Hero had identity.*t\.shared/],
    ["class to object", hp(t.int), t.object({ hp: t.int }), /had identity/],
    ["dropped t.values", hp(t.values(t.array(t.int))), hp(bag()), /t\.values/],
    ["shared record", hp(t.record(t.string)), hp(t.shared(t.record(t.string))), /taken for a link/],
    [
      "one of two owners",
      hero({ a: bag(), b: bag() }),
      hero({ a: bag(), b: t.shared(t.array(t.number)) }),
      /same object/,
    ],
    ["recursion", tree(t.number), tree(t.int), /was saved as t.number/],
    ["earlier option", hp(t.string), hp(t.union([t.date, t.string])), /t.string can now load as t.date/],
    [
      "reordered options",
      t.union([t.date, t.string]),
      t.union([t.string, t.date]),
      /t.date can now load as t.string/,
    ],
    ["earlier class", hp(t.int), t.union([t.class(Rock, ignore), hp(t.int)]), /can now load as Rock/],
    ["auto tag", auto({ Hero, Rock }), auto({ Hero, Stone: Rock }), /tag "Rock" of auto is gone/],
    ["auto constant", auto({}, { constants: { lava } }), auto({}), /constant "lava" of auto/],
    ["auto version", auto({}).register("h", Hero, version(2)), auto({ h: Hero }), /Hero is now at a lower/],
    ["auto schema", auto({}).register("h", Hero, { schema: hp(t.int) }), auto({ h: Hero }), /with a schema/],
    [
      "field of an auto schema",
      auto({}).register("h", Hero, { schema: hp(t.number) }),
      auto({}).register("h", Hero, { schema: hp(t.int) }),
      /"hp" of Hero was saved as t.number/,
    ],
    [
      "class inside a migrated one",
      hero({ pet: t.class(Rock, { fields: { size: t.int } }) }),
      hero({ pet: t.class(Rock, { fields: { mass: t.int } }) }, version(2)),
      /"mass" of Rock.*unless the migration of Hero/,
    ],
    [
      "member's field under the registry's migration",
      entities({}, { fields: { hp: t.int } }),
      entities(version(2), { fields: { life: t.int.default(1) } }),
      /"life" of Hero.*unless the migration of the registry of Entity/,
    ],
  ])("%s", (_, before, after, message) => {
    expect([...new Set(breaks(before, after))]).toEqual([expect.stringMatching(message)]);
    expect([breaks(before, before), breaks(after, after)]).toEqual([[], []]);
  });
});

it.each([
  ["an alias", hp(t.int), hero({ health: t.int.aliases("hp") })],
  ["a kept key", hp(t.int), hero({ health: t.int.key("hp") })],
  ["new fields", hero({}), hero({ a: t.int.default(1), b: t.int.optional() })],
  ["a default that was always written", hp(t.int.default(1)), hp(t.int.default(2), omit)],
  ["a default in a wider type", hp(t.int.default(1), omit), hp(t.bigint.default(1n), omit)],
  ["a default that differs each time", hp(t.number.default(Math.random), omit), hp(t.number, omit)],
  ["an ignored field", hp(t.int), hero({}, ignore)],
  [
    "wider scalars",
    t.tuple([t.int, t.int, t.int64, t.string]),
    t.tuple([t.number, t.bigint, t.bigint, t.json]),
  ],
  [
    "wider collections",
    t.tuple([t.set(t.int), t.grid(t.int)]),
    t.tuple([t.array(t.int), t.array(t.array(t.number))]),
  ],
  ["null and more options", hp(t.int), hp(t.union([t.string, t.int]).nullable())],
  ["an enum as text", t.enum(["a", "b"]), t.string],
  ["a new last member", t.enum(["a"], { wire: "index" }), t.enum(["a", "b"], { wire: "index" })],
  ["a renamed member", t.enum(Facing), t.enum(Renamed)],
  ["a renamed value with its old wire", t.enum(["a"]), t.enum(["b"], { wire: { b: "a" } })],
  ["reordered names", t.enum(Facing, { wire: "name" }), t.enum(Reordered, { wire: "name" })],
  ["a constant's alias", t.constant({ lava }), t.constant({ magma: lava }, { aliases: { lava: "magma" } })],
  ["a new tag", entities(), entities().register("boss", Boss)],
  ["a tag's alias", entities().register("b", Boss), entities().register("boss", Boss, { aliases: ["b"] })],
  ["a tag that the field never held", entities().register("b", Boss).of(Rock), entities().of(Rock)],
  ["a migration", hp(t.string), hero({ health: t.object({ now: t.int }) }, version(2))],
  ["the registry's migration", entities(), entities({ fields: { at: t.tuple([t.int]) }, ...version(2) })],
  ["identity", t.array(t.int), bag()],
  ["an object that became a class", t.object({ hp: t.int }), hp(t.int)],
  ["a new converter", hp(t.int), hp(t.convert(t.int, same))],
  ["options that no value fits twice", t.union([circle, square]), t.union([square, circle])],
  [
    "a union that became t.tagged",
    t.union([circle, square]),
    t.tagged("kind", { circle: t.object({ r: t.int }), square: t.object({ side: t.int }) }),
  ],
  ["recursion", tree(t.int), tree(t.number)],
  [
    "auto's new class and alias",
    auto({ Hero }),
    auto({ Rock }).register("Player", Hero, { aliases: ["Hero"] }),
  ],
  ["auto's first schema", auto({ Hero }), auto({}).register("Hero", Hero, { schema: hp(t.int) })],
])("takes %s as safe", (_, before, after) => {
  expect(breaks(before, after)).toEqual([]);
});

it("sees members that changed places, by index or in a numeric enum", () => {
  const byIndex = (members) => hp(t.enum(members, { wire: "index" }));
  expect(breaks(byIndex(["a", "b"]), byIndex(["b", "a"]))[0]).toMatch(
    /0 stood for "a" and would load as "b"/,
  );
  expect(breaks(hp(t.enum(Facing)), hp(t.enum(Reordered)))[0]).toMatch(
    /0 stood for Up and would load as Down/,
  );
});

it("sees keys that changed places", () => {
  const keys = (first, second) => hero({ hp: t.int.key(first), mana: t.int.key(second) });
  expect(breaks(keys("a", "b"), keys("b", "a"))[0]).toMatch(
    /"a" held "hp", and would load into field "mana"/,
  );
});

it("gives the path of wire keys, tags and tuple indexes", () => {
  const world = (type) => t.object({ all: t.map(t.string, entities({}, { fields: { hp: type } })) });
  expect(breakingChanges(lockOf(world(t.number)), world(t.int))[0].path).toEqual(["all", 1, "hero", "hp"]);
});

it("covers the mapper's naming, converters and sharing", () => {
  const schema = hero({ maxHp: t.int, born: t.date });
  const changed = (before, after) => breaks(schema, schema, [createMapper(before), createMapper(after)]);
  const date = t.convert(t.int, { encode: Number, decode: (time) => new Date(time) });
  const int = t.convert(t.int, { encode: (n) => n * 2, decode: (n) => n / 2 });
  expect(changed({}, { naming: "snake_case" })).toEqual([expect.stringContaining('.aliases("maxHp")')]);
  expect(changed({ converters: { date } }, {})).toEqual([expect.stringContaining('"born" of Hero')]);
  expect(changed({}, { converters: { int } })).toEqual([expect.stringContaining("the mapper's converter")]);
  expect(changed({ shared: "all" }, {})).toEqual([expect.stringContaining('"born" of Hero had identity')]);
  expect(changed({}, { shared: "all" })).toEqual([]);
  expect(changed({ converters: { date, int } }, { converters: { date, int } })).toEqual([]);
});

describe("branches", () => {
  const flat = (own) => registry(Entity).register("boss", Boss, own);
  const inBranch = (branch, own = {}) => {
    const root = registry(Entity);
    root.branch(Hero, branch).register("boss", Boss, own);
    return root;
  };
  const fields = { fields: { hp: t.int } };

  it("lets a class move to a branch with its migrations", () => {
    expect(breaks(flat({ ...fields, ...version(3) }), inBranch({ ...fields, ...version(3) }))).toEqual([]);
  });

  it("still compares the fields of a class that moved", () => {
    expect(breaks(flat({ ...fields, ...version(3) }), inBranch(version(3)))).toEqual([
      expect.stringContaining('"hp" of Boss is gone'),
    ]);
  });

  it("refuses a version of its own on top of that", () => {
    expect(breaks(flat(version(2)), inBranch(version(2), version(2)))).toEqual([
      expect.stringContaining("put new migrations on that branch"),
    ]);
  });

  it("lets the branch of a versioned class get its first migration", () => {
    expect(breaks(inBranch({}, version(2)), inBranch(version(2), version(2)))).toEqual([]);
  });

  it("asks for the old depth as the name of a branch that moved", () => {
    const deeper = (options) => {
      const root = registry(Entity);
      root.branch(Entity, { name: "top" }).branch(Hero, options).register("boss", Boss);
      return root;
    };
    expect(breaks(inBranch(version(2)), deeper(version(2)))).toEqual([expect.stringContaining('name: "1"')]);
    expect(breaks(inBranch(version(2)), deeper({ ...version(2), name: "1" }))).toEqual([]);
  });
});

describe("a lock", () => {
  it("is readable, and has the shared fields once", () => {
    const schema = entities(
      {},
      { fields: { hp: t.int.default(3), pets: t.array(t.lazy(() => schema)) }, ...omit },
    );
    expect(lockOf(schema)).toEqual({
      tagwireLock: 1,
      root: { ref: "root" },
      types: {
        root: {
          class: true,
          layout: "internal",
          tag: "type",
          fields: { x: "int" },
          members: {
            hero: {
              fields: {
                hp: { type: "int", missing: "default", omitted: "3" },
                pets: { array: { ref: "root" } },
              },
            },
            rock: { fields: {} },
          },
        },
      },
    });
  });

  it("is the same text under other class names and in another order of definition", () => {
    const [point, note] = [t.object({ x: t.int }), t.object({ text: t.string })];
    const first = registry(Entity)
      .register("hero", Hero, { fields: { at: point, to: point, mood: t.enum(["a", "b"]) } })
      .register("rock", Rock, { fields: { at: note } });
    class e {}
    const second = registry(e)
      .register("rock", class extends e {}, { fields: { at: note } })
      .register("hero", class extends e {}, { fields: { mood: t.enum(["b", "a"]), to: point, at: point } });
    expect(JSON.stringify(lockOf(second))).toBe(JSON.stringify(lockOf(first)));
  });

  it("keeps keys and tags as text", () => {
    const schema = (type) =>
      t.tagged(
        "ref",
        Object.fromEntries([["__proto__", t.object({ type: t.int.key("__proto__"), fields: type })]]),
      );
    expect(breaks(schema(t.int), schema(t.int))).toEqual([]);
    expect(breaks(schema(t.int), schema(t.date))).toHaveLength(1);
  });

  it("refuses a schema that never comes back to itself", () => {
    const endless = () => t.object({ left: t.lazy(endless), right: t.lazy(endless) });
    refuses(() => lockOf(endless()), "invalid_definition", [], /t\.lazy makes a new schema/);
  });

  it.each([
    ['{"tagwireLock":1}', "invalid_argument"],
    [{}, "invalid_argument"],
    [{ tagwireLock: 1, root: { ref: "lost" }, types: {} }, "invalid_argument"],
    [{ tagwireLock: 1, root: { feilds: {} }, types: {} }, "invalid_argument"],
    [{ tagwireLock: 1, root: "int", types: {}, earlier: [{ before: { root: 1 } }] }, "invalid_argument"],
    [{ tagwireLock: 2 }, "newer_version"],
  ])("is refused as %j", (lock, code) => {
    refuses(() => breakingChanges(lock, t.int), code, []);
  });
});
