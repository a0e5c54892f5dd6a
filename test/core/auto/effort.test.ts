import { auto, clone, parse, stringify, t } from "tagwire";
import { beforeEach, expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { errorOf, refuses } from "../../support/helpers.js";

beforeEach(allowFallback);

const game = auto({});
const listOf = (length, make) => Array.from({ length }, (_, index) => make(index));
const host = listOf(20_000, (index) => String.fromCodePoint(0x4e00 + index)).join("");

it.each([
  ["a pattern of a thousand emoji classes", { $regexp: `/${"\\p{RGI_Emoji}".repeat(1000)}/v` }],
  ["a pattern of many property classes", { $regexp: `/${"\\P{L}".repeat(20_000)}/u` }],
  ["a very long pattern", { $regexp: `/${"(a)".repeat(200_000)}/` }],
  ["a very long host", { $url: `ht\ttps:\\/user@${host}/` }],
  ["bigints with one hash", { $set: listOf(11_000, (index) => ({ $bigint: String(BigInt(index) << 64n) })) }],
])("refuses %s", (_, json) => {
  const { code, message } = errorOf(() => parse(game, JSON.stringify(json)));
  expect([code, message]).toEqual(["limit_exceeded", expect.stringContaining("raise limits.effort")]);
});

it("counts over the whole document, each pattern once, and alike in saving and loading", () => {
  const limits = { effort: 100 };
  const same = listOf(9, () => /\p{L}/u);
  expect(clone(game, same, { limits })).toEqual(same);
  const two = [/\p{L}/u, /\p{N}/u];
  refuses(() => stringify(game, two, { limits }), "limit_exceeded", [1]);
  refuses(() => parse(game, stringify(game, two), { limits }), "limit_exceeded", [1, "$regexp"]);
  const keyed = new Map(listOf(200, (index) => [BigInt(index) << 64n, index]));
  refuses(() => stringify(game, [keyed], { limits }), "limit_exceeded", [0]);
  refuses(() => parse(game, stringify(game, [keyed]), { limits }), "limit_exceeded", [0]);
});

it("spends nothing on long URLs and on other bigints", () => {
  const long = "a".repeat(50_000);
  const value = [
    new URL(`data:,${long}`),
    new URL(`https://u:${long}@example.com/${long}`),
    new Set(listOf(999, BigInt)),
  ];
  expect(stringify(game, clone(game, value, { limits: { effort: 0 } }))).toBe(stringify(game, value));
});

it("gives an array with holes its length and its items", () => {
  const array = parse(game, '{"$sparse":33000000,"7":"x"}');
  expect([array.length, Object.entries(array)]).toEqual([33_000_000, [["7", "x"]]]);
  expect(Object.entries(parse(game, '{"1000":1,"1048576":2}'))).toEqual([
    ["1000", 1],
    ["1048576", 2],
  ]);
});

it("checks a list that an old save shares once against the schema that its class has now", () => {
  class Level {}
  let checks = 0;
  const row = t.array(t.int.refine(() => ++checks > 0));
  const checked = auto({}).register("Level", Level, {
    schema: t.class(Level, { fields: { rows: t.array(row) } }),
  });
  const shared = [1, 2, 3];
  const levels = listOf(50, () => Object.assign(new Level(), { rows: listOf(50, () => shared) }));
  const text = stringify(auto({ Level }), levels);
  expect([parse(checked, text), checks]).toEqual([levels, 3]);
  refuses(() => parse(checked, text.replace("2,3", '"x",3')), "wrong_type", [0, "rows", 0, 1]);
});
