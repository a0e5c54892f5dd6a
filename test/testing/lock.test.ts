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
const friendly = (args) => {
  const schema = hero({ friend: t.lazy(() => schema).nullable() }, { args });
  return schema;
};
class Vault {
  #gold = 0;
  gold = () => this.#gold;
}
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
    ["member that was renamed or replaced", t.enum(Facing), t.enum(Renamed), /Up and would load as North/],
    [
      "field that moved, under ignore",
      hp(t.int),
      hero({ stats: t.object({ hp: t.int }).optional() }, ignore),
      /"hp" of Hero is gone/,
    ],
    [
      "constants merged in a set",
      t.set(t.constant({ lava, ice })),
      t.set(t.constant({ lava }, { aliases: { ice: "lava" } })),
      /both "ice" and "lava"/,
    ],
    [
      "constants merged as keys",
      t.map(t.constant({ lava, ice }), t.int),
      t.map(t.constant({ lava }, { aliases: { ice: "lava" } }), t.int),
      /now one value/,
    ],
    [
      "cycle through a new argument",
      friendly([]),
      friendly(["friend"]),
      /"friend" of Hero is now needed to construct/,
    ],
    [
      "auto class with #private members",
      auto({ Rock }),
      auto({ Rock: Vault }),
      /Vault now has #private members/,
    ],
    [
      "auto class that became a Map",
      auto({ Rock }),
      auto({ Rock: class Shelf extends Map {} }),
      /Shelf extends another built-in/,
    ],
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
  ["a renamed member of a string enum", t.enum({ Up: "u" }), t.enum({ North: "u", South: "s" })],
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

it("guesses a new name only from its spelling, or when one field fits", () => {
  const before = hero({ hp: t.int, x: t.int });
  expect(breaks(before, hero({ left: t.int, hpNow: t.int }))).toEqual([
    expect.stringMatching(/^"hp" is gone, and field "hpNow"/),
    expect.stringMatching(/^"x" is gone, and field "left"/),
  ]);
  expect(breaks(before, hero({ x: t.int, a: t.int, b: t.int }))[0]).toMatch(/^field "hp" of Hero is gone/);
});

it("refuses a mapper in place of the options", () => {
  refuses(() => lockOf(t.int, createMapper()), "invalid_argument", [], /{ mapper }/);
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
