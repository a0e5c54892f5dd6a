import { effect, reactive, toRaw } from "@vue/reactivity";
import { autorun, configure, isObservableMap, isObservableSet, makeAutoObservable, observable } from "mobx";
import { stringify, t } from "tagwire";
import { verify } from "tagwire/testing";
import { describe, expect, it } from "vitest";
import { restored, saying } from "../support/exact.js";

describe("MobX", () => {
  configure({ enforceActions: "never" });

  class Hero {
    gold = 0;
    stock = new Map();
    seen = new Set();
    bag = [];
    held = null;
    constructor() {
      makeAutoObservable(this);
    }
    get kinds() {
      return this.stock.size;
    }
    earn() {
      this.gold++;
    }
  }
  const plainItem = t.object({ name: t.string });
  const observableItem = t.convert(plainItem, { encode: (item) => item, decode: (item) => observable(item) });
  const heroWith = (item, more = {}) =>
    t.class(Hero, {
      fields: {
        gold: t.int,
        stock: t.convert(t.map(t.string, t.int), { encode: (map) => new Map(map), decode: (map) => map }),
        seen: t.convert(t.set(t.int), { encode: (set) => new Set(set), decode: (set) => set }),
        bag: t.array(t.shared(item)),
        held: t.shared(item).nullable(),
        ...more,
      },
    });

  function played() {
    const hero = new Hero();
    hero.earn();
    hero.stock.set("herb", 2);
    hero.seen.add(7);
    hero.bag.push({ name: "sword" });
    hero.held = hero.bag[0];
    return hero;
  }

  it("restores observable maps and sets, which stay observable", () => {
    const hero = restored(heroWith(observableItem), played());
    expect([isObservableMap(hero.stock), isObservableSet(hero.seen)]).toEqual([true, true]);
    expect([hero.gold, [...hero.stock], [...hero.seen]]).toEqual([1, [["herb", 2]], [7]]);
    const kinds = [];
    const stop = autorun(() => kinds.push(hero.kinds));
    hero.stock.set("ore", 1);
    stop();
    expect(kinds).toEqual([1, 2]);
  });

  it("names t.convert where t.map or t.set meets an observable one", () => {
    for (const more of [{ stock: t.map(t.string, t.int) }, { seen: t.set(t.int) }])
      expect(() => stringify(heroWith(observableItem, more), played())).toThrow(/t\.convert/);
  });

  it("has verify find the shared plain object that it copies on assignment", () => {
    expect(verify(heroWith(plainItem), played())).toEqual([
      { path: ["bag", 0], message: saying(/same object as held.*MobX/) },
    ]);
  });

  it("keeps that object as one when it is loaded as an observable", () => {
    const hero = restored(heroWith(observableItem), played());
    expect(hero.held).toBe(hero.bag[0]);
    expect(verify(heroWith(observableItem), played())).toEqual([]);
  });
});

describe("Vue", () => {
  class Item {
    uses = 3;
  }
  const item = t.class(Item, { fields: { uses: t.int } });
  const schema = t.object({ bag: t.array(item), held: item, owners: t.map(item, t.set(t.int)) });

  function played() {
    const sword = new Item();
    const state = reactive({ bag: [sword], held: sword, owners: new Map([[sword, new Set([1])]]) });
    // This puts proxies into the raw array.
    state.bag = state.bag.filter(({ uses }) => uses > 0);
    return state;
  }

  it("restores the reactive state with its items whole", () => {
    const state = reactive(restored(schema, played()));
    expect(state.held).toBe(state.bag[0]);
    expect([...state.owners.get(state.held)]).toEqual([1]);
    const uses = [];
    effect(() => uses.push(state.bag[0].uses));
    state.held.uses--;
    expect(uses).toEqual([3, 2]);
    expect(verify(schema, played())).toEqual([]);
  });

  it("has verify find the item that toRaw splits", () => {
    expect(verify(schema, toRaw(played()))).toEqual([
      { path: ["bag", 0], message: saying(/same object as held.*toRaw/) },
    ]);
  });
});
