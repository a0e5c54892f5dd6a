import { parse, registry, stringify, t } from "tagwire";
import { describe, expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { lossesOf, make, restored, restoredBothWays, saying } from "../../support/exact.js";
import { refuses, shapeOf } from "../../support/helpers.js";

const strict = { onLoss: "error" };

describe("create", () => {
  class Hero {
    gold = 0;
    constructor(audio) {
      this.audio = audio;
    }
  }
  const hero = (create) => t.class(Hero, { fields: { gold: t.int, audio: t.ignore }, create });

  it("has the fields that it does not use assigned afterwards", () => {
    const loaded = parse(
      hero((_, audio) => new Hero(audio)),
      '{"gold":500}',
      { ...strict, context: "speakers" },
    );
    expect({ ...loaded }).toEqual({ gold: 500, audio: "speakers" });
  });

  it("may change a value on purpose", () => {
    const capped = hero(({ gold }) => make(Hero, { gold: Math.min(gold, 99) }));
    expect(parse(capped, '{"gold":500}', strict).gold).toBe(99);
  });

  it.each([(fields) => ({ ...fields }), structuredClone])("may copy all fields (%#)", (copy) => {
    expect(
      parse(
        hero((fields) => make(Hero, copy(fields))),
        '{"gold":500}',
        strict,
      ).gold,
    ).toBe(500);
    const dropping = hero((fields) => new Hero(copy(fields).audio));
    expect(lossesOf((options) => parse(dropping, '{"gold":500}', options))).toEqual([
      [["gold"], saying(/loads as 0, where the save has 500/)],
    ]);
  });

  it("gets unused fields that are references, in a registry and inside a cycle", () => {
    class Unit {
      target = null;
      pet = null;
    }
    const unit = t.lazy(() => units).nullable();
    const units = registry(Unit, {
      fields: { target: unit, pet: unit },
      args: ["pet"],
      create: (_fields, _context, { Class }) => new Class(),
    }).register("unit", Unit);
    const first = make(Unit, { pet: new Unit() });
    first.target = first.pet;
    first.pet.target = first;
    for (const copy of restoredBothWays(units, first)) expect(shapeOf(copy)).toEqual(shapeOf(first));
  });
});

describe("a constructor that changes its arguments", () => {
  it("has the saved value put back, however often the game is saved", () => {
    class Mage {
      constructor(level) {
        this.level = level + 1;
      }
    }
    const mages = registry(Mage, { fields: { level: t.int }, args: ["level"] }).register("mage", Mage);
    expect(restored(mages, restored(mages, new Mage(1))).level).toBe(2);
  });

  it("or that takes them in another order, or has a default for one", () => {
    class Point {
      constructor(x, y, name = "nameless") {
        Object.assign(this, { x, y, name });
      }
    }
    const fields = { x: t.int, y: t.int, name: t.string.optional() };
    const saved = Object.assign(new Point(1, 2), { name: undefined });
    expect({ ...restored(t.class(Point, { fields, args: ["y", "x", "name"] }), saved) }).toEqual({
      x: 1,
      y: 2,
    });
  });

  it("also inside a cycle, where a copy of a shared argument would split it", () => {
    class Squad {
      rival = null;
      constructor(size, banner) {
        this.size = size * 2;
        this.banner = { ...banner };
      }
    }
    const squad = t.class(Squad, {
      fields: { size: t.int, banner: t.shared(t.object({ hue: t.int })), rival: t.lazy(() => squad) },
      args: ["size", "banner"],
    });
    const [red, blue] = [new Squad(1, { hue: 1 }), new Squad(2)];
    Object.assign(blue, { banner: red.banner, rival: red });
    red.rival = blue;
    for (const copy of restoredBothWays(squad, red)) expect(shapeOf(copy)).toEqual(shapeOf(red));
  });

  it("also where the change is to state that is in no property", () => {
    class Money {
      #cents;
      constructor(cents) {
        this.#cents = cents;
      }
      get cents() {
        return this.#cents;
      }
    }
    class Shop {
      constructor(price, pattern) {
        this.price = new Money(price.cents + 1);
        this.pattern = new RegExp(`^${pattern.source}`);
      }
    }
    const fields = {
      price: t.class(Money, { fields: { cents: t.int }, args: ["cents"] }),
      pattern: t.convert(t.string, { encode: ({ source }) => source, decode: (text) => new RegExp(text) }),
    };
    const copy = restored(t.class(Shop, { fields, args: ["price", "pattern"] }), new Shop(new Money(1), /a/));
    expect([copy.price.cents, copy.pattern]).toEqual([2, /^a/]);
  });

  it("keeps an equal copy that it made and handed on", () => {
    class Route {
      constructor(stops) {
        this.stops = [...stops];
        this.view = { stops: this.stops };
      }
    }
    const route = t.class(Route, { fields: { stops: t.array(t.int), view: t.ignore }, args: ["stops"] });
    const copy = restored(route, new Route([1, 2]));
    expect(copy.view.stops).toBe(copy.stops);
  });

  it("is reported where the value cannot be put back", () => {
    class Mage {
      #level;
      constructor(level) {
        this.#level = level + 1;
      }
      get level() {
        return this.#level;
      }
    }
    const mages = t.array(t.class(Mage, { fields: { level: t.int }, args: ["level"] }));
    expect(lossesOf((options) => parse(mages, '[{"level":2}]', options))).toEqual([
      [[0, "level"], saying(/loads as 3, where the save has 2.*or use create$/)],
    ]);
  });
});

describe("a setter", () => {
  it("that depends on a later field ends with the saved value", () => {
    class Tank {
      #hp = 10;
      max = 10;
      get hp() {
        return this.#hp;
      }
      set hp(hp) {
        this.#hp = Math.min(hp, this.max);
      }
    }
    const tank = t.class(Tank, { fields: { hp: t.int, max: t.int } });
    expect(restored(tank, make(Tank, { max: 50, hp: 40 })).hp).toBe(40);
    refuses(() => parse(tank, '{"hp":60,"max":50}', strict), "data_loss", ["hp"], /loads as 50/);
  });

  it("that adds to what the constructor made ends with the saved items", () => {
    class Bag {
      #items = ["map"];
      get items() {
        return this.#items;
      }
      set items(items) {
        this.#items.push(...items);
      }
    }
    const bag = t.class(Bag, { fields: { items: t.array(t.string) } });
    expect(restored(bag, make(Bag, { items: ["key"] })).items).toEqual(["map", "key"]);
  });
});

describe("construct: false", () => {
  class Team {
    size = 0;
  }
  class Player {
    type = "player";
    constructor(team) {
      this.team = team;
      team.size++;
    }
  }
  const fields = { team: t.class(Team, { fields: { size: t.int } }) };
  const bare = { fields, construct: false };

  it.each([
    ["a class", t.class(Player, { ...bare, fields: { ...fields, type: t.string } })],
    ["a registry", registry(Player, bare).register("player", Player)],
    ["a branch", registry(Player).branch(Player, bare).register("player", Player)],
    [
      "a member",
      registry(Player, { fields, args: ["team"] }).register("player", Player, { construct: false }),
    ],
  ])("on %s runs no constructor", (_, schema) => {
    const player = new Player(new Team());
    expect(shapeOf(restored(schema, player))).toEqual(shapeOf(player));
  });

  it("loads constructors that need each other, and runs afterLoad on the finished whole", () => {
    class Twin {
      constructor(twin) {
        this.twin = twin ?? new Twin(this);
      }
    }
    const seen = [];
    const twin = t.class(Twin, {
      fields: { twin: t.lazy(() => twin) },
      construct: false,
      afterLoad: (each) => seen.push(each.twin.twin === each),
    });
    for (const copy of restoredBothWays(twin, new Twin())) expect(shapeOf(copy)).toEqual(shapeOf(new Twin()));
    expect(seen).toEqual([true, true, true, true]);
  });

  it("adds no tag property to a class that has none, and lets a member construct after all", () => {
    class Stone {}
    class Gem extends Stone {
      shine = () => 1;
    }
    const stones = registry(Stone, { construct: false })
      .register("stone", Stone)
      .register("gem", Gem, { construct: true });
    const [stone, gem] = restored(t.array(stones), [new Stone(), new Gem()]);
    expect([Object.keys(stone), gem.shine()]).toEqual([[], 1]);
  });

  it("reports a function that only the constructor makes", () => {
    allowFallback();
    class Button {
      onClick = () => 1;
    }
    const button = t.class(Button, { construct: false });
    refuses(() => stringify(button, new Button(), strict), "data_loss", ["onClick"], /no constructor runs/);
  });

  it("is refused for #private members, for containers, and beside args or create", () => {
    class Secret {
      #pin = 1;
      opens(pin) {
        return pin === this.#pin;
      }
    }
    for (const Class of [class extends Secret {}, class extends Map {}])
      refuses(() => t.class(Class, { construct: false }), "invalid_definition", [], /needs its constructor/);
    for (const how of [{ args: ["team"] }, { create: () => null }])
      refuses(() => t.class(Player, { ...bare, ...how }), "invalid_definition", [], /never be used/);
  });
});

describe("what a class's source says", () => {
  const classOf = (body) => new Function(`return class Odd { ${body} }`)();

  it.each([
    "x = 1; /* Object.freeze(this); #pin */",
    "x = 1; // #pin = 2\n",
    'x = 1; help() { return "#pin; Object.freeze(this)"; }',
    "x = 1; help() { return /[/}]#pin/.test(`} #pin \\`$" + "{`#pin`}`); }",
    "x = 1; lock() { Object.freeze(this); }",
    "x = 1; static #count = 0; static count() { return Odd.#count; }",
  ])("changes nothing in: %s", (body) => {
    const Odd = classOf(body);
    for (const construct of [true, false])
      expect(restored(t.class(Odd, { fields: { x: t.int }, construct }), make(Odd, { x: 2 })).x).toBe(2);
  });

  it.each(["#pin", "x = 4 / 2\n#pin = 1 / 2", "static y = 1\n#pin() {}", "get #pin() {}"])(
    "shows the #private member in: %s",
    (body) =>
      refuses(() => t.class(classOf(body), { construct: false }), "invalid_definition", [], /#private/),
  );

  it("does not take a comment for a fromJSON that asks `this`", () => {
    const Parent = classOf("toJSON() { return {}; } static fromJSON() { /* this */ return new Odd(); }");
    refuses(() => t.class(class extends Parent {}), "invalid_definition", [], /inherits fromJSON/);
  });
});
