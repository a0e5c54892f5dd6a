import { transformSync } from "esbuild";
import { auto, parse, stringify, t } from "tagwire";
import { verify } from "tagwire/testing";
import { describe, expect, it } from "vitest";
import { make, saying } from "../support/exact.js";

const at = (path, pattern) => ({ path, message: saying(pattern) });
const strictly = (schema, value) => verify(schema, value, { strict: true });
const autoOf = (Class, options) => auto({}).register("It", Class, options);

describe("an ignored property", () => {
  class Archer {
    x = 1;
    sprite = null;
    reach = () => this.x + 7;
  }
  const ignore = ["sprite", "reach"];

  it("is reported where it was set and comes back missing, and the advice mends it", () => {
    const archers = [new Archer(), make(Archer, { sprite: { width: 3 } })];
    expect(verify(autoOf(Archer, { ignore }), archers)).toEqual([]);
    expect(strictly(autoOf(Archer, { ignore }), archers)).toEqual([
      at([0, "reach"], /is a function, but comes back missing; property "reach" of Archer .* in create/),
      at([1, "sprite"], /is an object, but comes back missing; .*afterLoad/),
      at([1, "reach"], /missing/),
    ]);
    const afterLoad = (archer) => Object.assign(archer, { sprite: { width: 4 } });
    expect(strictly(autoOf(Archer, { ignore, create: () => new Archer(), afterLoad }), archers)).toEqual([]);
  });

  it("is reported under a schema, whose constructor leaves it null", () => {
    const schema = t.class(Archer, { fields: { x: t.int, sprite: t.ignore, reach: t.ignore } });
    expect(strictly(schema, new Archer())).toEqual([]);
    expect(strictly(schema, make(Archer, { sprite: 0 }))).toEqual([at(["sprite"], /is 0, .* as null/)]);
  });
});

describe("a getter", () => {
  class Shop {
    stock = [2, 3];
    prices = new Map();
    day = 0;
    get income() {
      return this.prices.size * 10;
    }
    get report() {
      return { count: this.prices.size, isEmpty: this.prices.size === 0 };
    }
    get isOpen() {
      return this.day > 0;
    }
    price() {
      for (const item of this.stock) this.prices.set(item, item);
      return this;
    }
  }
  class Town {
    shop = new Shop().price();
    get wealth() {
      return this.shop.income;
    }
  }
  const options = { ignore: ["prices"], create: () => new Shop() };

  it("is reported where an ignored property changes its result, also from another object", () => {
    const game = auto({ Town }).register("Shop", Shop, options);
    expect(verify(game, new Town())).toEqual([]);
    expect(strictly(game, new Town())).toEqual([
      at(["wealth"], /is 20, but comes back as 0; .*"wealth" of Town depends on an ignored property/),
      at(["shop", "income"], /"income" of Shop depends on the ignored "prices"; restore that in afterLoad/),
      at(["shop", "report", "count"], /"report" of Shop depends on the ignored "prices"/),
    ]);
    game.register("Shop", Shop, { afterLoad: (shop) => shop.price() });
    expect(strictly(game, new Town())).toEqual([]);
  });

  it("is reported where the copy is frozen, or throws", () => {
    const shop = new Shop().price();
    expect(strictly(autoOf(Shop, { ...options, afterLoad: Object.freeze }), shop)).toHaveLength(2);
    expect(strictly(autoOf(Shop, { ignore: ["prices"] }), shop)).toContainEqual(
      at(["income"], /throws in the copy; .*ignored "prices"/),
    );
  });

  it("is not put down to an ignored property when another one was lost", () => {
    const schema = t.class(Shop, { fields: { stock: t.array(t.int), prices: t.ignore } });
    expect(strictly(schema, make(Shop, { day: 2 }))).toEqual([at(["day"], /not saved/)]);
  });
});

describe("#private fields", () => {
  class Dice {
    #seed = 1;
    #gold = 0;
    static #count = 0;
    get gold() {
      return this.#gold;
    }
    get isLucky() {
      return this.#seed > 100;
    }
    #next() {
      return this.#seed++ + Dice.#count;
    }
    roll() {
      return this.#next();
    }
  }
  class Loaded extends Dice {
    #gold = 1;
    cheat() {
      return this.#gold++;
    }
  }

  it("are named once for each class, unless a getter shows them", () => {
    const schema = t.tuple([t.class(Dice), t.class(Dice), t.class(Loaded)]);
    const value = [new Dice(), new Dice(), new Loaded()];
    expect(verify(schema, value, {})).toEqual([]);
    expect(strictly(schema, value)).toEqual([
      at([0], /^has #seed, which could not be checked; no getter of Dice/),
      at([2], /^has #gold, #seed, which/),
    ]);
    expect(strictly(t.class(Dice, { fields: { gold: t.ignore } }), new Dice())).toEqual([
      at([], /#seed, #gold/),
    ]);
  });

  it("are not those of a constant or of the platform, nor methods", () => {
    class Tidy {
      home = new URL("file:///save");
      dice = new Dice();
      #sweep() {}
      clean() {
        this.#sweep();
      }
    }
    const tidy = new Tidy();
    const game = auto({}, { constants: { dice: tidy.dice } });
    expect(strictly(game.register("Tidy", Tidy, { create: () => new Tidy() }), tidy)).toEqual([]);
  });

  it("are reported after a compiler took their names", () => {
    const source = "class Safe { #pin = 0; get pin() { return this.#pin } lock() { this.#pin = 7 } }";
    const Safe = new Function(`${transformSync(source, { target: "es2020" }).code}; return Safe`)();
    const safe = new Safe();
    safe.lock();
    expect(strictly(t.class(Safe), safe)).toEqual([
      at(["pin"], /such as a #private field/),
      at([], /has #private members, which could not be checked/),
    ]);
  });
});

describe("the blame for a getter", () => {
  it("goes to a module's variable, also in a class with #private fields, and the advice works", () => {
    let selected = null;
    class Unit {
      #turns = 0;
      get isSelected() {
        return selected === this;
      }
      act() {
        return this.#turns++;
      }
    }
    const unit = new Unit();
    selected = unit;
    const schema = t.class(Unit, { partial: true });
    const differences = verify(schema, unit);
    expect(differences).toEqual([at(["isSelected"], /outside the save, such as a module's variable/)]);
    expect(differences[0].message).not.toContain("#private");
    const afterLoad = (loaded) => {
      selected = loaded;
    };
    expect(parse(schema, stringify(schema, unit), { into: unit }).isSelected).toBe(true);
    expect(parse(t.class(Unit, { partial: true, afterLoad }), stringify(schema, unit)).isSelected).toBe(true);
  });

  it("goes to #private state that it reaches through a method of another object", () => {
    class Purse {
      #gold = 0;
      count(more = 0) {
        this.#gold += more;
        return this.#gold;
      }
    }
    class Hero {
      purse = new Purse();
      get gold() {
        return this.purse.count();
      }
    }
    const hero = new Hero();
    hero.purse.count(5);
    const schema = t.class(Hero, { fields: { purse: t.class(Purse, { partial: true }) } });
    expect(verify(schema, hero)).toEqual([at(["gold"], /#private/)]);
  });
});

it("reports a world that a library keeps under a hidden symbol", () => {
  const world = Object.defineProperty({}, Symbol("internal"), { value: { entities: [1] } });
  expect(verify(auto({}), { world })).toEqual([]);
  expect(verify(auto({}), { world }, { strict: true })).toEqual([
    { path: ["world"], message: expect.stringMatching(/hidden key Symbol\(internal\)/) },
  ]);
});
