import { createMapper, parse, stringify, t } from "tagwire";
import { describe, expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { refuses, roundTrip } from "../../support/helpers.js";
import { GrassTile, tiles } from "../../support/tiles.js";

it("writes a field's key, and reads its aliases too", () => {
  allowFallback();
  const schema = t.object({ rate: t.int.key("annoyance-rate").aliases("old", "older").nullable() });
  expect(stringify(schema, parse(schema, '{"older":1}'))).toBe('{"annoyance-rate":1}');
  refuses(() => parse(schema, '{"annoyance-rate":1,"old":2}'), "invalid_value", ["old"], /same field/);
});

it("never shares a mutable default", () => {
  const given = { list: [1], tile: new GrassTile(0, 0) };
  const schema = t.array(
    t.object({
      a: t.object({ list: t.array(t.int), tile: tiles }).default(given),
      b: t.set(t.int).default(() => new Set()),
    }),
  );
  const [first, second] = parse(schema, "[{},{}]");
  expect(first).toStrictEqual({ a: given, b: new Set() });
  expect(new Set([given, first.a, second.a].flatMap(Object.values).concat(first.b, second.b)).size).toBe(8);
});

describe("leaving values out", () => {
  it("covers nulls, where a missing field can only mean null", () => {
    const nullable = t.int.nullable();
    const schema = t.object(
      { a: nullable, b: nullable.default(5), c: nullable.optional(), d: nullable.default(null) },
      { omitNull: true },
    );
    const value = { a: null, b: null, c: null, d: null };
    expect(stringify(schema, value)).toBe('{"b":null,"c":null}');
    expect(roundTrip(schema, value)).toEqual(value);
  });

  it("covers defaults, but not those that may differ next time or have identity", () => {
    const tile = new GrassTile(0, 0);
    const schema = t.object({
      n: t.int.default(1),
      pair: t.array(t.int).default([1, 2]),
      list: t.array(t.int).default(() => []),
      clock: t.int.default(() => 7),
      tile: tiles.default(tile),
    });
    const mapper = createMapper({ omitDefaults: true });
    const value = { n: 1, pair: [1, 2], list: [], clock: 7, tile };
    expect(mapper.stringify(schema, value)).toBe('{"clock":7,"tile":{"type":"GRASS","x":0,"y":0}}');
    expect(Object.keys(mapper.encode(schema, { ...value, n: 2, pair: [1], list: [1] }))).toHaveLength(5);
    expect(mapper.clone(schema, value)).toEqual(value);
  });
});

describe("naming", () => {
  const fields = {
    maxHP: t.int,
    parseHTMLText: t.int,
    level2Boss: t.int,
    _id: t.int,
    keptName: t.int.key("as_Is"),
  };
  const value = { maxHP: 1, parseHTMLText: 2, level2Boss: 3, _id: 4, keptName: 5 };

  it.each([
    ["snake_case", "max_hp parse_html_text level2_boss _id"],
    ["kebab-case", "max-hp parse-html-text level2-boss -id"],
    ["PascalCase", "MaxHP ParseHTMLText Level2Boss _id"],
    ["SCREAMING_SNAKE_CASE", "MAX_HP PARSE_HTML_TEXT LEVEL2_BOSS _ID"],
    [(name) => `@${name}`, "@maxHP @parseHTMLText @level2Boss @_id"],
  ])("%s", (naming, keys) => {
    const text = createMapper({ naming }).stringify(t.object(fields), value);
    expect(Object.keys(JSON.parse(text)).join(" ")).toBe(`${keys} as_Is`);
    expect(createMapper({ naming: () => "overridden" }).parse(t.object(fields, { naming }), text)).toEqual(
      value,
    );
  });

  it("leaves tags and record keys alone", () => {
    const mapper = createMapper({ naming: "PascalCase" });
    expect(mapper.stringify(t.record(tiles), { myKey: new GrassTile(1, 2) })).toBe(
      '{"myKey":{"type":"GRASS","X":1,"Y":2}}',
    );
  });

  it("refuses a clash that it causes", () => {
    const schema = t.object({ aB: t.int, a_b: t.int });
    refuses(
      () => createMapper({ naming: "snake_case" }).parse(schema, "{}"),
      "invalid_definition",
      [],
      /"aB".*"a_b"/,
    );
  });
});

describe("enums", () => {
  enum Account {
    Savings = 5,
    Checking = -1,
  }
  enum Colour {
    Red = "r",
    Blue = "b",
  }

  it.each([
    [Account, Account.Checking, "value", "-1"],
    [Account, Account.Checking, "name", '"Checking"'],
    [Account, Account.Checking, "index", "1"],
    [Account, Account.Savings, { Savings: 25, Checking: 10 }, "25"],
    [Colour, Colour.Blue, "value", '"b"'],
    [Colour, Colour.Blue, "name", '"Blue"'],
    [["a", "b"], "b", "index", "1"],
    [["a", "b"], "b", { a: true, b: false }, "false"],
  ])("case %#", (members, value, wire, text) => {
    expect(stringify(t.enum(members, { wire }), value)).toBe(text);
    expect(parse(t.enum(members, { wire }), text)).toBe(value);
  });

  it("refuses a numeric enum's names as values, and tables with gaps or repeats", () => {
    refuses(() => parse(t.enum(Account), '"Savings"'), "invalid_value", []);
    refuses(() => t.enum(Account, { wire: { Savings: 1 } }), "invalid_definition", [], /"Checking"/);
    refuses(
      () => t.enum(Account, { wire: { Savings: 1, Checking: 1 } }),
      "invalid_definition",
      [],
      /"Savings" and "Checking"/,
    );
  });
});
