import { configure, observable } from "mobx";
import { auto, parse, safeParse, stringify, t } from "tagwire";
import { beforeEach, describe, expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";

beforeEach(allowFallback);
configure({ enforceActions: "never" });

class Unit {
  constructor(hp) {
    this.hp = hp;
  }
}
const units = auto({ Unit });

function heardDuring(load) {
  const heard = [];
  load({ onLoss: (loss) => heard.push(loss.reason) });
  return heard;
}

describe("into chooses", () => {
  it.each([
    ["an orc was selected, and now the player is", 0, 1],
    ["the player was selected, and now an orc is", 1, 0],
  ])("the player for the player, where %s", (_, then, now) => {
    const [orc, player] = [new Unit(2), new Unit(100)];
    const game = { selected: [orc, player][then], world: { turn: 1, player, monsters: [orc] } };
    const text = stringify(units, game);
    Object.assign(game, { selected: [orc, player][now] }).world.turn++;
    [orc.hp, player.hp] = [100, 2];
    parse(units, text, { into: game });
    expect(game.world.player).toBe(player);
    expect(stringify(units, game)).toBe(text);
  });

  it("in linear time between two rings of different lengths", () => {
    const ring = (length) => {
      const first = { next: null };
      let last = first;
      for (let made = 1; made < length; made++) last = last.next = { next: null };
      last.next = first;
      return first;
    };
    const text = stringify(units, ring(5001));
    expect(stringify(units, parse(units, text, { into: ring(5000) }))).toBe(text);
  });

  it.each([
    ["a schema", (Item, create) => t.record(t.class(Item, { fields: { id: t.string }, create }))],
    ["auto", (Item, create) => auto({}).register("Item", Item, { create })],
  ])("the entry that create looks up, under %s", (_, schemaOf) => {
    class Item {
      constructor(id) {
        this.id = id;
      }
    }
    const CATALOG = { axe: new Item("axe"), bow: new Item("bow") };
    const schema = schemaOf(Item, ({ id }) => CATALOG[id]);
    const live = parse(schema, stringify(schema, { hand: CATALOG.bow }), { into: { hand: CATALOG.axe } });
    expect(live.hand).toBe(CATALOG.bow);
    expect(CATALOG.axe.id).toBe("axe");
  });

  it("the live object where create is a factory, which it tries once at most", () => {
    let made = 0;
    const spawn = () => new Unit(made++);
    const schema = t.record(t.class(Unit, { fields: { hp: t.int }, create: () => spawn() }));
    const [a, b] = [new Unit(1), new Unit(1)];
    parse(schema, '{"a":{"hp":5},"b":{"hp":6}}', { into: { a, b } });
    expect([a.hp, b.hp, made]).toEqual([5, 6, 1]);
  });

  it("a static that restored names", () => {
    class Bank {
      static shared = new Bank();
      gold = 0;
    }
    const schema = auto({ Bank }, { restored: ["Bank.shared"] });
    parse(schema, '{"bank":{"$type":"Bank","gold":5}}', { into: { bank: Bank.shared } });
    expect(Bank.shared.gold).toBe(5);
  });

  it("a new object for a sealed one that lacks a key", () => {
    expect(parse(units, '{"at":{"a":1,"b":2}}', { into: { at: Object.seal({ a: 0 }) } })).toEqual({
      at: { a: 1, b: 2 },
    });
  });

  it("nothing inside a frozen object, and says so", () => {
    const live = { state: Object.freeze({ roster: new Map() }) };
    const text = '{"state":{"roster":{"$map":[[1,2]]}}}';
    expect(heardDuring((options) => parse(units, text, { into: live, ...options }))).toEqual([
      expect.stringMatching(/frozen.* roster/),
    ]);
    expect(live.state.roster.get(1)).toBe(2);
  });
});

describe("into gives what an ordinary load gives", () => {
  it("under putBack: false", () => {
    class Mixer {
      constructor(volume, tracks = []) {
        Object.assign(this, { volume: Math.min(volume, 1), tracks });
      }
    }
    const fields = { volume: t.number, tracks: t.array(t.int).optional() };
    const mixer = t.class(Mixer, { args: ["volume", "tracks"], fields, putBack: false });
    expect(parse(mixer, '{"volume":900}', { into: new Mixer(0, [7]) })).toEqual({ volume: 1, tracks: [] });
  });

  it("where a converter's result keeps state in a closure, with a notice", () => {
    class Dice {
      constructor(seed) {
        this.peek = () => seed;
      }
    }
    const dice = t.object({
      dice: t.convert(t.int, { encode: (each) => each.peek(), decode: (seed) => new Dice(seed) }),
    });
    const live = { dice: new Dice(1) };
    expect(heardDuring((options) => parse(dice, '{"dice":5}', { into: live, ...options }))).toEqual([
      expect.stringMatching(/replaces it/),
    ]);
    expect(live.dice.peek()).toBe(5);
  });

  it("where the parts of a converter's result point back at it", () => {
    class Deck {
      constructor(size) {
        this.cards = Array.from({ length: size }, () => ({ deck: this }));
      }
    }
    const deck = t.convert(t.int, { encode: ({ cards }) => cards.length, decode: (size) => new Deck(size) });
    const live = parse(deck, "2", { into: new Deck(1) });
    expect(live.cards.map((card) => card.deck === live)).toEqual([true, true]);
  });
});

describe("a refused save leaves", () => {
  const refuse = (schema, text, into) =>
    expect(
      safeParse(
        schema.refine(() => false, "no"),
        text,
        { into },
      ).ok,
    ).toBe(false);

  it.each([[["hp", "max"]], [["max", "hp"]]])("the value behind a setter that clamps (%j)", (order) => {
    class Hero {
      max = 60;
      #hp = 50;
      get hp() {
        return this.#hp;
      }
      set hp(hp) {
        this.#hp = Math.min(hp, this.max);
      }
    }
    const live = new Hero();
    refuse(
      t.class(Hero, { fields: Object.fromEntries(order.map((name) => [name, t.int])) }),
      '{"max":6,"hp":5}',
      live,
    );
    expect([live.hp, live.max]).toEqual([50, 60]);
  });

  it("a MobX object whole", () => {
    const live = observable({ gold: 1, gone: 2 });
    refuse(t.record(t.int), '{"gold":5,"added":3}', live);
    expect({ ...live }).toEqual({ gold: 1, gone: 2 });
  });

  it("the references of a placeholder", () => {
    const schema = auto({ Unit }, { unknownTags: "keep" });
    const text = '{"pet":{"$type":"Mod","owner":{"$id":"1","$type":"Unit","hp":3}},"hero":{"$ref":"1"}}';
    const live = parse(schema, text);
    refuse(schema, '{"pet":{"$type":"Mod"},"hero":{"$type":"Unit","hp":9}}', live);
    expect(stringify(schema, live)).toBe(text);
  });
});
