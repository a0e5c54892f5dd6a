import { auto, clone, parse, stringify, UnknownVariant } from "tagwire";
import { beforeEach, describe, expect, it, vi } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { refuses } from "../../support/helpers.js";

beforeEach(allowFallback);

const strict = { onLoss: "error" };

class Entity {
  describe() {
    return "a thing";
  }
}
class Ghost extends Entity {}

describe("a function inside a constant", () => {
  class Repository {
    templates = { bat: { act() {} } };
    owner = Object.assign(new Entity(), { quit() {} });
  }
  const MIXINS = {
    Attacker: { listeners: { onHit: [() => 1] }, "a.b": () => 2 },
    byLevel: new Map([[3, () => 3]]),
  };
  MIXINS.self = MIXINS;
  const repository = new Repository();
  const game = auto({}, { constants: { MIXINS, repository, page: globalThis } });

  it.each([
    ["MIXINS.Attacker.listeners.onHit.0", MIXINS.Attacker.listeners.onHit[0]],
    ["MIXINS.Attacker.a%2Eb", MIXINS.Attacker["a.b"]],
    ["MIXINS.byLevel.3", MIXINS.byLevel.get(3)],
    ["repository.templates.bat.act", repository.templates.bat.act],
  ])("is saved as %s", (path, fn) => {
    expect(stringify(game, fn, strict)).toBe(`{"$constant":"${path}"}`);
    expect(clone(game, fn)).toBe(fn);
  });

  it("loads by any of its paths, and by an old one that is listed", () => {
    expect(parse(game, '{"$constant":"MIXINS.self.byLevel.3"}')).toBe(MIXINS.byLevel.get(3));
    const moved = auto({}, { constants: { "OLD.act": MIXINS.byLevel.get(3) } });
    expect(parse(moved, '{"$constant":"OLD.act"}')).toBe(MIXINS.byLevel.get(3));
  });

  it.each([
    "MIXINS.constructor",
    "MIXINS.__proto__.toString",
    "MIXINS.byLevel.3.constructor",
    "MIXINS.Attacker",
    "repository.owner.quit",
    "page.setTimeout",
  ])("is not found at %s", (path) => {
    refuses(() => parse(game, `{"$constant":"${path}"}`), "invalid_value", ["$constant"]);
  });

  it("is found behind a bundler's getter, which is called only then", () => {
    let calls = 0;
    const patrol = () => 0;
    const ai = Object.defineProperty({}, "patrol", { enumerable: true, get: () => ++calls && patrol });
    const bundled = auto({}, { constants: { ai } });
    expect([stringify(bundled, [{}]), calls]).toEqual(["[{}]", 0]);
    expect(clone(bundled, patrol, strict)).toBe(patrol);
  });

  it("is reported if it came later, until addConstants is told", () => {
    const SPELLS = {};
    const modded = auto({}, { constants: { SPELLS } });
    SPELLS.fly = () => 1;
    refuses(() => stringify(modded, [SPELLS.fly], strict), "data_loss", [0], /addConstants/);
    expect(clone(modded, SPELLS.fly, { onLoss: "ignore" })).toBe(SPELLS.fly);
    expect(clone(modded.addConstants({ SPELLS }), SPELLS.fly, strict)).toBe(SPELLS.fly);
  });
});

describe("overrides", () => {
  const MIXINS = { Spooky: { describe: () => "boo" } };
  const ghost = Object.assign(new Ghost(), MIXINS.Spooky);
  const make = () => auto({ Ghost }, { constants: { MIXINS } });
  const game = make().register("Entity", Entity, { overrides: ["describe"] });

  it("is advised, and lets an instance of a subclass cover the method", () => {
    refuses(() => stringify(make(), ghost), "invalid_value", ["describe"], /overrides/);
    expect(clone(game, [ghost, new Ghost()], strict).map((each) => each.describe())).toEqual([
      "boo",
      "a thing",
    ]);
    refuses(() => parse(make(), stringify(game, ghost)), "invalid_value", ["describe"]);
  });

  it("takes only a function with a name, and only for that method", () => {
    const covered = (describe) => Object.assign(new Ghost(), { describe });
    refuses(() => stringify(game, covered(1)), "invalid_value", ["describe"]);
    refuses(
      () =>
        stringify(
          game,
          covered(() => 1),
        ),
      "wrong_type",
      ["describe"],
    );
    refuses(() => parse(game, '{"$type":"Ghost","describe":1}'), "invalid_value", ["describe"]);
    const text = stringify(game, ghost).replace('"describe"', '"toString"');
    refuses(() => parse(game, text), "invalid_value", ["toString"]);
  });
});

describe("an item that a mod adds to a table", () => {
  it.each([
    ["an exported table", (ITEMS) => auto({ ITEMS }, { constants: { ...ITEMS } })],
    ["the constants themselves", (ITEMS) => auto({}, { constants: ITEMS })],
    ["a constant table", (ITEMS) => auto({}, { constants: { ...ITEMS, ITEMS } })],
  ])("is reported in %s, and addConstants settles it", (_, make) => {
    const ITEMS = { sword: { damage: 1 } };
    const game = make(ITEMS);
    stringify(game, [ITEMS.sword], strict);
    ITEMS.ruby = { worth: 9 };
    refuses(() => stringify(game, [ITEMS.ruby], strict), "data_loss", [0], /\["ruby"\].*addConstants/);
    game.addConstants({ ...ITEMS });
    expect(clone(game, [ITEMS.ruby], strict)[0]).toBe(ITEMS.ruby);
  });

  it("gives only a notice where the table started empty, as a pool does", () => {
    const [pool, heard] = [[], []];
    const [first, second] = [auto({}, { constants: { pool } }), auto({}, { constants: { pool } })];
    pool.push({});
    stringify(first, [...pool], { onLoss: ({ reason }) => heard.push(reason) });
    expect(heard).toEqual([expect.stringContaining("addConstants")]);
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    expect(stringify(second, [...pool], strict)).toBe("[{}]");
    warn.mockRestore();
  });

  it("cannot take a name that is in use", () => {
    const game = auto({}, { constants: { ruby: {} } });
    refuses(() => game.addConstants({ jade: {}, ruby: {} }), "invalid_definition", [], /"ruby"/);
    refuses(() => parse(game, '{"$constant":"jade"}'), "invalid_value", ["$constant"]);
  });
});

describe("a class or constant of a missing mod", () => {
  class Ogre {}
  const [RUBY, AI] = [{}, { roar: () => "roar" }];
  const overrides = { overrides: ["describe"] };
  const full = auto({ Ogre }, { constants: { RUBY, AI } }).register("Entity", Entity, overrides);
  const bare = auto({}, { unknownTags: "keep" }).register("Entity", Entity, overrides);
  const text = stringify(full, [
    Ogre,
    RUBY,
    new Map([[RUBY, 2]]),
    Object.assign(new Entity(), { describe: AI.roar }),
  ]);

  it("loads as a placeholder, which is written back unchanged", () => {
    const loaded = parse(bare, text, strict);
    expect(loaded.slice(0, 2).map((each) => [each instanceof UnknownVariant, each.tag])).toEqual([
      [true, "Ogre"],
      [true, "RUBY"],
    ]);
    expect(loaded[2].get(loaded[1])).toBe(2);
    expect(stringify(bare, loaded, strict)).toBe(text);
  });

  it("is refused without keep, which the error mentions, and so is a name that is no text", () => {
    refuses(() => parse(auto({}), text), "unknown_tag", [0, "$class"], /unknownTags: "keep"/);
    refuses(() => parse(bare, '{"$constant":{}}'), "invalid_value", ["$constant"]);
    refuses(() => parse(bare.of(Entity), '{"$class":"Ogre"}'), "unknown_tag", ["$type"]);
  });
});
