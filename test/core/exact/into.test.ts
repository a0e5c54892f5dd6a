import { effect, reactive, ref } from "@vue/reactivity";
import {
  auto,
  createMapper,
  decode,
  LinkedList,
  openDocument,
  parse,
  registry,
  safeParse,
  stringify,
  t,
} from "tagwire";
import { beforeEach, describe, expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { refuses } from "../../support/helpers.js";

beforeEach(allowFallback);

let constructed = 0;
class Vec {
  static ZERO = new Vec();
  x = 0;
}
class Unit {
  pos = new Vec();
  sprite = {};
  reach = () => this.pos.x + 7;
  constructor(name = "") {
    this.name = name;
    constructed++;
  }
}
class Game {
  player = new Unit("Ada");
  units = [this.player];
  byName = new Map([["Ada", this.player]]);
  seen = new Set([1]);
  queue = new LinkedList([1]);
  started = new Date(0);
  fog = new Uint8Array(2);
  levels = { mine: { level: 1 } };
}

const vec = t.class(Vec, { fields: { x: t.int } });
function bySchema(unitOptions = {}) {
  const fields = { name: t.string, pos: vec, sprite: t.ignore };
  const unit = t.class(Unit, { args: ["name"], fields, ...unitOptions });
  return t.class(Game, {
    fields: {
      // The list comes first, so the player's own place holds only a reference.
      units: t.array(unit),
      player: unit,
      byName: t.map(t.string, unit),
      seen: t.set(t.int),
      queue: t.linkedList(t.int),
      started: t.date,
      fog: t.typedArray(Uint8Array),
      levels: t.record(t.object({ level: t.int })),
    },
  });
}
const byAuto = (unitOptions = {}) =>
  auto({ Game, Vec })
    .register("Unit", Unit, { ignore: ["sprite", "reach"], ...unitOptions })
    .of(Game);

function played() {
  const game = new Game();
  game.player.pos.x = 3;
  game.units.unshift(new Unit("Bo"));
  game.byName.set("Bo", game.units[0]);
  game.seen = new Set([5]);
  game.queue.push(2);
  game.started.setTime(9);
  game.fog[1] = 4;
  game.levels = { smithy: { level: 2 }, mine: { level: 3 } };
  return game;
}
const heldBy = (game) => [...Object.values(game), game.player.pos, game.levels.mine, game.player.sprite];
const expectSame = (now, before) =>
  expect(now.map((each, at) => each === before[at])).toEqual(before.map(() => true));

describe.each(Object.entries({ "a schema": bySchema, auto: byAuto }))("into, under %s,", (_, schemaWith) => {
  const schema = schemaWith();
  const text = stringify(schema, played());

  it("keeps the target and all that it holds through properties", () => {
    const live = new Game();
    const before = heldBy(live);
    expect(parse(schema, text, { into: live })).toBe(live);
    expectSame(heldBy(live), before);
    expect(stringify(schema, live)).toBe(text);
    expect(live.player.reach()).toBe(10);
  });

  it("leads every reference to the live object, and runs no constructor for it", () => {
    const live = new Game();
    const { player } = live;
    constructed = 0;
    parse(schema, text, { into: live });
    expectSame([live.units[1], live.byName.get("Ada")], [player, player]);
    expect(constructed).toBeLessThan(2);
  });

  it("loads items anew", () => {
    const live = played();
    const [bo] = live.units;
    parse(schema, text, { into: live });
    expect(live.units[0]).not.toBe(bo);
    expect(live.byName.get("Bo")).toBe(live.units[0]);
  });

  it("drops stale keys and entries, unless merge is set", () => {
    const next = () => {
      const game = new Game();
      game.levels.farm = { level: 0 };
      game.byName.set("Cy", new Unit("Cy"));
      return game;
    };
    expect(stringify(schema, parse(schema, text, { into: next() }))).toBe(text);
    const merged = parse(schema, text, { into: next(), merge: true });
    expect(merged.levels).toEqual({ smithy: { level: 2 }, mine: { level: 3 }, farm: { level: 0 } });
    expect([...merged.byName.keys()]).toEqual(["Ada", "Bo", "Cy"]);
    expect([...merged.seen]).toEqual([5]);
  });

  it("runs hooks on the live objects", () => {
    const hooked = [];
    const live = new Game();
    const { player } = live;
    parse(schemaWith({ afterLoad: (unit) => hooked.push(unit) }), text, { into: live });
    expect(hooked.filter((unit) => unit === player)).toHaveLength(1);
  });

  it.each([
    ["a dangling reference", {}, text.replace(/"\$ref":"\d+"/, '"$ref":"9"')],
    ["a repeated item", {}, text.replace("[5]", "[5,5]")],
    ["a hook that throws", { afterLoad: (unit) => unit.missing() }, text],
  ])("leaves the game as it was after %s", (_, options, bad) => {
    const live = new Game();
    live.levels = { farm: { level: 0 }, mine: { level: 1 }, inn: { level: 1 } };
    const [before, held] = [stringify(schema, live), heldBy(live)];
    expect(safeParse(schemaWith(options), bad, { into: live }).ok).toBe(false);
    expect(stringify(schema, live)).toBe(before);
    expectSame(heldBy(live), held);
  });

  it("never fills a frozen object or a static", () => {
    const live = new Game();
    const mine = Object.freeze(live.levels.mine);
    live.player.pos = Vec.ZERO;
    parse(schema, text, { into: live, onLoss: "ignore" });
    expect([mine.level, Vec.ZERO.x]).toEqual([1, 0]);
    expect(stringify(schema, live)).toBe(text);
  });

  it("works through decode and a document's node", () => {
    const [first, second] = [new Game(), new Unit()];
    expect(decode(schema, JSON.parse(text), { into: first })).toBe(first);
    expect(stringify(schema, first)).toBe(text);
    const { pos } = second;
    expect(openDocument('{"at":{"x":4}}').get("at").read(vec, { into: pos })).toEqual({ x: 4 });
    expect(pos.x).toBe(4);
  });

  it("refuses a target that cannot take the save", () => {
    refuses(() => parse(schema, text, { into: new Vec() }), "wrong_type", [], /into is an instance of Vec/);
    refuses(() => parse(schema, text, { into: Object.freeze(new Game()) }), "invalid_argument", [], /frozen/);
    refuses(() => parse(schema, text, { into: null }), "invalid_argument", [], /got null/);
    refuses(() => parse(schema, text, { merge: true }), "invalid_argument", [], /merge needs into/);
  });
});

describe("into, under auto,", () => {
  const any = auto({ Vec });
  const loadInto = (live, saved, options = {}, schema = any) =>
    parse(schema, stringify(schema, saved), { into: live, ...options });

  it("uses a live object for one saved object, the one that it resembles", () => {
    const hero = { name: "Ada", hp: 9 };
    const live = loadInto(
      { selected: hero, player: hero },
      { selected: { name: "Orc", hp: 1 }, player: { name: "Ada", hp: 2 } },
    );
    expect(live.player).toBe(hero);
    expect(live).toEqual({ selected: { name: "Orc", hp: 1 }, player: { name: "Ada", hp: 2 } });
  });

  it("makes one object of two, where the save has one", () => {
    const [hero, saved] = [{ name: "Ada" }, { name: "Ada" }];
    const live = loadInto({ selected: { name: "Orc" }, player: hero }, { selected: saved, player: saved });
    expectSame([live.selected, live.player], [hero, hero]);
  });

  it("never fills a constant, or what a table of constants holds", () => {
    const ITEMS = { sword: { stats: { cut: 1 } } };
    const live = { held: ITEMS.sword, stats: ITEMS.sword.stats };
    loadInto(
      live,
      { held: { stats: { cut: 7 } }, stats: { cut: 8 } },
      {},
      auto({}, { constants: { ...ITEMS } }),
    );
    expect(ITEMS).toEqual({ sword: { stats: { cut: 1 } } });
    expect(live).toEqual({ held: { stats: { cut: 7 } }, stats: { cut: 8 } });
  });

  it("drops a stale function that has a name, and keeps one that has none", () => {
    const patrol = () => {};
    const live = loadInto({ think: patrol, toggle() {} }, {}, {}, auto({}, { constants: { patrol } }));
    expect(Object.keys(live)).toEqual(["toggle"]);
  });

  it("fills a singleton, and says which statics it leaves", () => {
    class Bank {
      static instance = new Bank();
      static empty = new Bank();
      gold = 0;
    }
    const heard = [];
    const rich = () => Object.assign(new Bank(), { gold: 5 });
    const live = { a: Bank.instance, b: Bank.empty };
    loadInto(live, { a: rich(), b: rich() }, { onLoss: (loss) => heard.push(loss.reason) }, auto({ Bank }));
    expect([Bank.instance.gold, Bank.empty.gold, live.b.gold]).toEqual([5, 0, 5]);
    expect(heard).toEqual([expect.stringMatching(/Bank.empty for a constant/)]);
  });

  it("gives a newer release's property what create gives it", () => {
    class Sword {
      wear = 0;
    }
    const schema = auto({}).register("Sword", Sword, { create: () => new Sword() });
    const live = Object.assign(new Sword(), { wear: 4, cursed: true });
    expect(parse(schema, '{"$type":"Sword"}', { into: live })).toStrictEqual(new Sword());
  });

  it("takes any kind of root, with holes, extra properties and cycles", () => {
    const sparse = Object.assign([], { 2: "c", 4000000000: "z", note: 1 });
    const live = Object.assign([1, 2, 3, 4], { old: 1 });
    expect(Object.entries(loadInto(live, sparse))).toEqual(Object.entries(sparse));
    expect(Object.entries(loadInto(live, [7]))).toEqual([["0", 7]]);
    const [saved, map] = [new Map(), new Map([[1, 1]])];
    expect([...loadInto(map, saved.set(saved, saved)).keys()][0]).toBe(map);
    expect(map.size).toBe(1);
  });

  it("leaves a plain object's getter in place", () => {
    const state = () => ({
      gold: 1,
      get double() {
        return 2 * this.gold;
      },
    });
    const live = parse(any, '{"gold":4,"double":8}', { into: state() });
    live.gold++;
    expect(live.double).toBe(10);
  });

  it("is heard by a reactive proxy", () => {
    const state = reactive({ bag: new Map([["rope", 1]]), hero: { hp: 1 }, log: ["a"] });
    const { bag, hero, log } = state;
    const shown = ref("");
    effect(() => {
      shown.value = `${[...bag.keys()]} ${hero.hp} ${log}`;
    });
    loadInto(state, { bag: new Map([["axe", 1]]), hero: { hp: 5 }, log: ["b", "c"] });
    expect(shown.value).toBe("axe 5 b,c");
  });
});

describe("into, under a schema,", () => {
  it("hands the live object to the constructors of new items", () => {
    class World {
      units = [];
    }
    class Scout {
      #world;
      constructor(world) {
        this.#world = world;
      }
      get world() {
        return this.#world;
      }
    }
    const scout = t.class(Scout, { args: ["world"], fields: { world: t.lazy(() => world) } });
    const world = t.class(World, { fields: { units: t.array(scout) } });
    const [saved, live] = [new World(), new World()];
    saved.units.push(new Scout(saved));
    expect(parse(world, stringify(world, saved), { into: live }).units[0].world).toBe(live);
  });

  it("gives a missing field its default, or under merge its present value", () => {
    const schema = t.object({
      gold: t.int.default(1),
      title: t.string.optional(),
      farm: t.object({ level: t.int }),
    });
    const live = () => ({ gold: 5, title: "Sir", farm: { level: 2 } });
    expect(parse(schema, '{"farm":{"level":3}}', { into: live() })).toStrictEqual({
      gold: 1,
      farm: { level: 3 },
    });
    expect(parse(schema, '{"farm":{}}', { into: live(), merge: true })).toStrictEqual(live());
    refuses(() => parse(schema, "{}", { into: {}, merge: true }), "missing_field", ["farm"]);
    const mapper = createMapper({ omitDefaults: true });
    expect(mapper.parse(schema, "{}", { into: live(), merge: true }).gold).toBe(1);
  });

  it("does not merge two variants", () => {
    const order = t.tagged("kind", { move: t.object({ x: t.int }), wait: t.object({}) });
    expect(parse(order, '{"kind":"wait"}', { into: { kind: "move", x: 1 }, merge: true })).toEqual({
      kind: "wait",
    });
  });

  it("fills and merges t.json at any depth", () => {
    const live = { levels: { mine: 1, farm: 0 }, log: [1] };
    const { levels, log } = live;
    parse(t.json, '{"levels":{"mine":3},"log":[2]}', { into: live, merge: true });
    expect([levels, log]).toEqual([{ mine: 3, farm: 0 }, [2]]);
    parse(t.json, '{"levels":{"inn":1}}', { into: live });
    expect([levels, Object.keys(live)]).toEqual([{ inn: 1 }, ["levels"]]);
  });

  it("fills what a converter makes, but not with what it looks up", () => {
    const CATALOG = [{ id: 0 }, { id: 1 }];
    const schema = t.object({
      at: t.convert(t.int, { encode: ({ x }) => x, decode: (x) => Object.assign(new Vec(), { x }) }),
      item: t.convert(t.int, { encode: ({ id }) => id, decode: (id) => CATALOG[id] }),
    });
    const at = new Vec();
    const live = parse(schema, '{"at":2,"item":1}', { into: { at, item: CATALOG[0] } });
    expectSame([live.at, live.item], [at, CATALOG[1]]);
    expect([at.x, CATALOG]).toEqual([2, [{ id: 0 }, { id: 1 }]]);
  });

  it("replaces an instance that only its constructor can give the saved value", () => {
    class Card {
      #rank;
      constructor(rank) {
        this.#rank = rank;
      }
      get rank() {
        return this.#rank;
      }
    }
    const card = t.class(Card, { args: ["rank"], fields: { rank: t.int } });
    const [same, other] = [new Card(1), new Card(2)];
    const live = parse(t.record(card), '{"a":{"rank":1},"b":{"rank":3}}', { into: { a: same, b: other } });
    expect([live.a === same, live.b.rank, other.rank]).toEqual([true, 3, 2]);
    refuses(() => parse(card, '{"rank":3}', { into: other }), "wrong_type", [], /read-only/);
  });

  it("goes through setters, and back through them if the save is refused", () => {
    class Ship {
      #hull = 5;
      #cargo = ["ore"];
      get hull() {
        return this.#hull;
      }
      set hull(hull) {
        this.#hull = hull;
      }
      get cargo() {
        return this.#cargo;
      }
      set cargo(items) {
        this.#cargo.length = 0;
        this.#cargo.push(...items);
      }
    }
    const ship = t
      .class(Ship, { fields: { hull: t.int, cargo: t.array(t.string) } })
      .refine(({ hull }) => hull > 0, "sunk");
    const live = new Ship();
    refuses(() => parse(ship, '{"hull":0,"cargo":["gold"]}', { into: live }), "invalid_value", []);
    expect([live.hull, live.cargo]).toEqual([5, ["ore"]]);
    parse(ship, '{"hull":2,"cargo":["gold"]}', { into: live });
    expect([live.hull, live.cargo]).toEqual([2, ["gold"]]);
  });

  it("never fills a value that is a constant elsewhere in the schema", () => {
    const HOME = new Vec();
    const schema = t.object({ goal: t.constant({ HOME }), at: vec });
    expect(parse(schema, '{"goal":"HOME","at":{"x":2}}', { into: { goal: HOME, at: HOME } }).at.x).toBe(2);
    expect(HOME.x).toBe(0);
  });

  it("writes back the unknown fields of the last save alone", () => {
    const schema = registry(Vec, { unknownFields: "keep" }).register("v", Vec, { fields: { x: t.int } });
    const live = new Vec();
    for (const text of ['{"type":"v","x":1,"mod":2}', '{"type":"v","x":2}'])
      expect(stringify(schema, parse(schema, text, { into: live }))).toBe(text);
  });
});
