import { auto, parse, stringify, t } from "tagwire";
import { beforeEach, expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { refuses, reorder } from "../../support/helpers.js";

beforeEach(allowFallback);

class Axe {
  gem = null;
}
class Gem {}
class Hero {
  hand = null;
}

const before = auto({ Axe, Gem, Hero });
const after = () => auto({ Gem, Hero }, { retired: ["Axe"] });
const heroWith = (hand) => Object.assign(new Hero(), { hand });

it("leaves retired objects out of containers, and makes them null in properties, in any order", () => {
  const [axe, gem] = [new Axe(), new Gem()];
  axe.gem = gem;
  const text = stringify(before, {
    list: [1, axe, 2, Axe],
    set: new Set([axe, 3]),
    map: new Map([
      [axe, 4],
      [5, axe],
      [6, gem],
    ]),
    hero: heroWith(axe),
    kind: Axe,
    gem,
  });
  for (const each of [text, reorder(text, (keys) => keys.reverse())]) {
    const loaded = parse(after(), each, { onLoss: "error" });
    expect(loaded).toStrictEqual({
      list: [1, 2],
      set: new Set([3]),
      map: new Map([[6, gem]]),
      hero: new Hero(),
      kind: null,
      gem,
    });
    expect(loaded.map.get(6)).toBe(loaded.gem);
  }
});

it("refuses one where a value is required, with its path", () => {
  const text = stringify(before, heroWith(new Axe()));
  const withHand = (hand) => {
    const game = after();
    return game.register("Hero", Hero, { schema: t.class(Hero, { fields: { hand: hand(game.of(Gem)) } }) });
  };
  refuses(
    () =>
      parse(
        withHand((gem) => gem),
        text,
      ),
    "unknown_tag",
    ["hand"],
    /retired/,
  );
  expect(
    parse(
      withHand((gem) => gem.nullable()),
      text,
    ).hand,
  ).toBe(null);
  refuses(() => parse(after(), '{"$type":"Axe"}'), "unknown_tag", [], /retired/);
});

it("works in a list that a schema describes, and refuses a tag that is still in use", () => {
  expect(parse(t.array(after().of(Gem)), stringify(before, [new Axe(), new Gem()]))).toStrictEqual([
    new Gem(),
  ]);
  refuses(
    () => stringify(auto({ Axe }, { retired: ["Axe"] }), new Axe()),
    "invalid_definition",
    [],
    /retired/,
  );
});
