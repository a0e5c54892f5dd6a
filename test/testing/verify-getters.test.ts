import { t } from "tagwire";
import { verify } from "tagwire/testing";
import { expect, it } from "vitest";

const at = (path, message) => ({ path, message: expect.stringMatching(message) });
const bare = (value, options = {}) => verify(t.class(value.constructor, { fields: {}, ...options }), value);

it("sees #private state through getters, also inherited ones and those that give copies", () => {
  class Purse {
    #gold = 0;
    #gems = [{ carats: 1 }];
    get gold() {
      return this.#gold;
    }
    get gems() {
      return [...this.#gems];
    }
    loot() {
      this.#gold = 5;
      this.#gems[0].carats = 2;
      return this;
    }
  }
  class Chest extends Purse {}
  expect(bare(new Chest())).toEqual([]);
  expect(bare(new Chest().loot())).toEqual([
    at(["gold"], /is 5, but comes back as 0; the getter "gold" of Chest .*#private/),
    at(["gems", 0, "carats"], /the getter "gems"/),
  ]);
  expect(bare(new Chest().loot(), { fields: { gold: t.ignore, gems: t.ignore } })).toEqual([]);
});

it("finds a getter that throws only in the copy", () => {
  class Door {
    #key;
    get teeth() {
      return this.#key.teeth;
    }
    lock() {
      this.#key = { teeth: 3 };
      return this;
    }
  }
  expect(bare(new Door())).toEqual([]);
  expect(bare(new Door().lock())).toEqual([at(["teeth"], /throws in the copy/)]);
});

it("is not misled by chance, clocks, counters or new objects", () => {
  let serial = 0;
  class Dice {
    get coin() {
      return Math.random() < 0.5;
    }
    get now() {
      return performance.now();
    }
    get today() {
      return new Date();
    }
    get ticket() {
      return { id: serial++, owner: this, tear: () => this };
    }
  }
  const dice = Array.from({ length: 200 }, () => new Dice());
  expect(verify(t.array(t.class(Dice)), dice)).toEqual([]);
});

it("ends where getters lead on for ever", () => {
  class Room {
    #north;
    #south;
    get north() {
      this.#north ??= new Room();
      return this.#north;
    }
    get south() {
      this.#south ??= new Room();
      return this.#south;
    }
    get mirrored() {
      return new Room();
    }
  }
  expect(bare(new Room())).toEqual([]);
});

it("passes over getters that only show an ignored property, and leaves both objects as they were", () => {
  class Ship {
    sprite = null;
    index = new Set([this]);
    get width() {
      return this.sprite.width;
    }
    get view() {
      return { sprite: this.sprite };
    }
    get isIndexed() {
      return this.index.has(this);
    }
  }
  const fields = { sprite: t.ignore, index: t.ignore };
  const ship = Object.assign(new Ship(), { sprite: { width: 3 } });
  const copies = [];
  expect(bare(ship, { fields, afterLoad: (copy) => copies.push(copy) })).toEqual([]);
  expect([ship.sprite, copies[0].sprite]).toEqual([{ width: 3 }, null]);
  expect(bare(ship, { fields, afterLoad: Object.freeze })).toEqual([]);
});

it("does not list a lost property again for each getter that depends on it", () => {
  class Hero {
    hp = 10;
    get isDead() {
      return this.hp === 0;
    }
  }
  expect(bare(Object.assign(new Hero(), { hp: 0 }))).toEqual([at(["hp"], /not saved/)]);
});

it("is not misled by getters that pick or make an object at random", () => {
  class Deck {
    cards = [{ rank: 1 }, { rank: 2 }];
    get any() {
      return this.cards[Math.floor(Math.random() * 2)];
    }
    get toss() {
      return { heads: Math.random() < 0.5 };
    }
  }
  const deck = t.class(Deck, { fields: { cards: t.array(t.object({ rank: t.int })) } });
  expect(
    verify(
      t.array(deck),
      Array.from({ length: 100 }, () => new Deck()),
    ),
  ).toEqual([]);
});

it("passes over a getter that reads the #private field behind an ignored one", () => {
  class Ship {
    #sprite = { width: 1 };
    get sprite() {
      return this.#sprite;
    }
    get width() {
      return this.#sprite.width;
    }
  }
  const ship = new Ship();
  ship.sprite.width = 4;
  expect(bare(ship, { fields: { sprite: t.ignore } })).toEqual([]);
});

it("does not call a getter again for each item that differs in what it gives", () => {
  let calls = 0;
  class Map2D {
    #cells = Array.from({ length: 1000 }, () => 0);
    get cells() {
      calls++;
      return [...this.#cells];
    }
    flood() {
      this.#cells.fill(1);
      return this;
    }
  }
  expect(bare(new Map2D().flood())).toHaveLength(1000);
  expect(calls).toBeLessThan(100);
});
