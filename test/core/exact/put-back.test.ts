import { types } from "node:util";
import { createMapper, parse, registry, stringify, t } from "tagwire";
import { verify } from "tagwire/testing";
import { afterEach, describe, expect, it, vi } from "vitest";
import { lossesOf, make, saying } from "../../support/exact.js";
import { refuses } from "../../support/helpers.js";

const strict = { onLoss: "error" };
const quietly = (run) => {
  let result: unknown;
  expect(lossesOf((options) => (result = run(options)))).toEqual([]);
  return result;
};

afterEach(() => vi.restoreAllMocks());

/** A notice is given once for a class, so each test makes its own. */
function mixerClass() {
  return class Mixer {
    constructor(volume) {
      this.volume = Math.min(volume, 1);
    }
  };
}
const volume = { args: ["volume"], fields: { volume: t.number } };
const LOUD = '{"volume":900}';

function bagSchema(options = {}) {
  class Bag {
    constructor(items = []) {
      this.items = items;
    }
  }
  return t.class(Bag, { args: ["items"], fields: { items: t.array(t.string).optional() }, ...options });
}

function shop() {
  class Item {}
  const CATALOG = { axe: make(Item, { id: "axe", price: 20 }) };
  const fields = { id: t.string, price: t.int };
  return { CATALOG, item: t.class(Item, { fields, create: ({ id }) => CATALOG[id] }) };
}

describe("putBack", () => {
  it.each([
    [true, 900, undefined, 5],
    [false, 1, [], 20],
  ])("%s settles who wins, with no notice", (putBack, loudness, items, price) => {
    const load = (schema, text) =>
      quietly((options) => createMapper({ putBack }).parse(schema, text, options));
    const { CATALOG, item } = shop();
    expect(load(t.class(mixerClass(), volume), LOUD).volume).toBe(loudness);
    expect(load(bagSchema(), "{}").items).toEqual(items);
    expect(load(item, '{"id":"axe","price":5}')).toBe(CATALOG.axe);
    expect(CATALOG.axe.price).toBe(price);
  });

  it("unset lets the save win, and says once which property it was and how to settle it", () => {
    const both =
      /"volume" of Mixer is constructed as 1, where the save has 900.*putBack: true.*putBack: false/;
    const mixers = t.array(t.class(mixerClass(), volume));
    const load = (options) => expect(parse(mixers, `[${LOUD},${LOUD}]`, options)[1].volume).toBe(900);
    expect(lossesOf(load)).toEqual([[[0, "volume"], saying(both)]]);
    expect(lossesOf(load)).toEqual([]);
    expect(lossesOf((options) => expect(parse(bagSchema(), "{}", options).items).toBeUndefined())).toEqual([
      [["items"], saying(/"items" of Bag.*putBack: true.*putBack: false/)],
    ]);
  });

  it("gives a notice that fails no call, and is no difference to verify", () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => undefined);
    const Mixer = mixerClass();
    const mixer = t.class(Mixer, volume);
    expect(verify(mixer, make(Mixer, { volume: 900 }))).toEqual([]);
    expect(parse(mixer, LOUD, strict).volume).toBe(900);
    expect(warn.mock.calls).toEqual([[saying(/putBack/)]]);
  });

  it("is taken from the nearest of member, branch, registry and mapper", () => {
    const loudness = (ofMapper, ofRegistry, ofBranch, ofMember) => {
      const Mixer = mixerClass();
      const all = registry(Mixer, { ...volume, putBack: ofRegistry });
      all.branch(Mixer, { putBack: ofBranch }).register("m", Mixer, { putBack: ofMember });
      const mapper = createMapper({ putBack: ofMapper });
      return quietly((options) => mapper.parse(all, '{"type":"m","volume":900}', options)).volume;
    };
    for (const [near, far, expected] of [
      [true, false, 900],
      [false, true, 1],
    ]) {
      const all = [
        loudness(near),
        loudness(far, near),
        loudness(far, far, near),
        loudness(far, far, far, near),
      ];
      expect(all).toEqual(Array(4).fill(expected));
      const ofClass = t.class(mixerClass(), { ...volume, putBack: near });
      expect(createMapper({ putBack: far }).parse(ofClass, LOUD).volume).toBe(expected);
    }
  });

  it("false keeps a frozen instance as its constructor made it", () => {
    class Rank {
      constructor(level) {
        this.level = Math.min(level, 9);
        Object.freeze(this);
      }
    }
    const rank = t.class(Rank, { fields: { level: t.int }, args: ["level"], putBack: false });
    expect(parse(rank, '{"level":50}', strict).level).toBe(9);
  });

  it("is true or false", () => {
    refuses(() => createMapper({ putBack: "no" }), "invalid_definition", [], /putBack cannot be "no"/);
    refuses(() => bagSchema({ putBack: 0 }), "invalid_definition", [], /putBack cannot be 0/);
  });

  it("leaves a constructor's equal copy alone, however deep and also with a cycle", () => {
    class Tree {
      constructor(root) {
        this.root = structuredClone(root);
        this.made = this.root;
      }
    }
    const deep = `${"[".repeat(40)}1${"]".repeat(40)}`;
    const ring = t.convert(t.int, {
      encode: () => 0,
      decode: () => ((list) => Object.assign(list, [list]))([]),
    });
    for (const [root, json] of [
      [t.json, deep],
      [ring, "0"],
    ]) {
      const schema = t.class(Tree, { args: ["root"], fields: { root, made: t.ignore } });
      const tree = quietly((options) => parse(schema, `{"root":${json}}`, options));
      expect(tree.root).toBe(tree.made);
    }
  });

  it("ends its comparison at a getter that makes objects without end", () => {
    class Vec {
      #x;
      constructor(x) {
        this.#x = x;
      }
      get x() {
        return this.#x;
      }
      get negated() {
        return new Vec(-this.#x);
      }
    }
    class Body {
      constructor(at) {
        this.at = new Vec(at.x + 1).negated.negated;
      }
    }
    const at = t.convert(t.int, { encode: ({ x }) => x, decode: (x) => new Vec(x) });
    expect(parse(t.class(Body, { args: ["at"], fields: { at }, putBack: true }), '{"at":2}').at.x).toBe(2);
  });
});

it("validate keeps what the constructor made of a request, unless putBack is true", () => {
  class User {
    constructor(role) {
      this.role = role === "admin" ? "guest" : role;
    }
  }
  const roleWith = (putBack) =>
    t
      .array(t.class(User, { args: ["role"], fields: { role: t.string }, putBack }))
      ["~standard"].validate([{ role: "admin" }]).value[0].role;
  expect([roleWith(undefined), roleWith(false), roleWith(true)]).toEqual(["guest", "guest", "admin"]);
});

describe("create", () => {
  const fields = { gold: t.int, title: t.string.optional() };

  it.each([
    ["keeps", (given) => given],
    ["clones", structuredClone],
    ["freezes", Object.freeze],
  ])("runs once, with an ordinary object, for a class that %s it", (_, keep) => {
    class Hero {
      #state;
      constructor(state) {
        this.#state = keep(state);
      }
      get gold() {
        return this.#state.gold;
      }
      get title() {
        return this.#state.title;
      }
      snapshot() {
        return structuredClone(this.#state);
      }
    }
    const create = vi.fn((given) => new Hero(given));
    const hero = quietly((options) => parse(t.class(Hero, { fields, create }), '{"gold":5}', options));
    expect(hero.snapshot()).toStrictEqual({ gold: 5 });
    expect(create).toHaveBeenCalledTimes(1);
    const [[given]] = create.mock.calls;
    expect(types.isProxy(given)).toBe(false);
    if (keep !== Object.freeze)
      expect(Object.getOwnPropertyDescriptors(given)).toEqual(Object.getOwnPropertyDescriptors({ gold: 5 }));
  });

  it("sees a missing field as missing, and its default for one stands", () => {
    class Hero {
      constructor({ gold, title = "squire" }) {
        Object.assign(this, { gold, title });
      }
    }
    const titleBy = (create) => parse(t.class(Hero, { fields, create, putBack: true }), '{"gold":5}').title;
    expect(titleBy((given) => new Hero(given))).toBe("squire");
    expect(titleBy((given) => new Hero({ title: "page", ...given }))).toBe("page");
    expect(titleBy((given) => new Hero("title" in given ? given : { title: "page" }))).toBe("page");
    expect(titleBy(({ gold }) => new Hero({ gold }))).toBeUndefined();
  });

  it.each([
    ["({ gold }) => make(gold)", 99],
    ["({gold:g,title},context)=>make(g)", 99],
    ["({ gold = 1 }) => make(gold)", 99],
    ["({ title, ...rest }) => make(rest.gold)", 99],
    ["f => make(f.gold)", 99],
    ["f => make((({ gold }) => gold)(f))", 99],
    ["function () { return make(arguments[0].gold); }", 99],
    ["(...all) => make(all[0].gold)", 99],
    ["(({ gold }) => make(gold)).bind(null)", 99],
    ["() => make(0)", 500],
    ["(_, context) => make(0)", 500],
    ["({ title: gold }) => make(0)", 500],
    ["f => make(f.title ? f.gold : 0) // f.gold", 500],
  ])("written as %s leaves %i gold", (source, expected) => {
    class Hero {}
    const create = new Function("make", `return ${source}`)((gold) =>
      make(Hero, { gold: Math.min(gold, 99) }),
    );
    expect(parse(t.class(Hero, { fields, create }), '{"gold":500}', { onLoss: "ignore" }).gold).toBe(
      expected,
    );
  });

  it("may change the object that it gets", () => {
    class Hero {}
    const create = (given) => make(Hero, Object.assign(given, { gold: given.gold + 1 }, JSON.parse(EXTRA)));
    const EXTRA = '{"title":"sir"}';
    expect({ ...parse(t.class(Hero, { fields, create }), '{"gold":5}', strict) }).toEqual({
      gold: 6,
      title: "sir",
    });
  });

  it.each([undefined, ["id"]])("may give a frozen singleton, which stays as it is (args %j)", (args) => {
    class Item {}
    const AXE = Object.freeze(make(Item, { id: "axe", price: 20, tags: ["sharp"] }));
    const item = t.class(Item, {
      fields: { id: t.string, price: t.int, tags: t.array(t.string) },
      args,
      create: ({ id }) => ({ axe: AXE })[id],
    });
    expect(quietly((options) => parse(item, stringify(item, AXE), options))).toBe(AXE);
    const old = '{"id":"axe","price":5,"tags":[]}';
    expect(lossesOf((options) => expect(parse(item, old, options)).toBe(AXE))).toEqual([
      [["price"], saying(/loads as 20, where the save has 5, as create gave a frozen instance/)],
      [["tags"], saying(/frozen instance/)],
    ]);
    expect(quietly((options) => createMapper({ putBack: false }).parse(item, old, options))).toBe(AXE);
    expect(AXE.tags).toEqual(["sharp"]);
  });
});

describe("a setter that clamps", () => {
  const calls = [];
  class Tank {
    #hp = 0;
    #speed = 0;
    max = 10;
    name = "";
    get hp() {
      return this.#hp;
    }
    set hp(hp) {
      calls.push("hp");
      this.#hp = Math.min(hp, this.max);
    }
    get speed() {
      return this.#speed;
    }
    set speed(speed) {
      calls.push("speed");
      this.#speed = Math.min(speed, 1);
    }
  }
  const SAVE = '{"speed":900,"max":50,"hp":60,"name":"Rex"}';
  const fields = { speed: t.int, max: t.int, hp: t.int, name: t.string };

  it.each([
    [undefined, [["speed"], ["hp"]]],
    [false, []],
  ])("runs once under putBack %s", (putBack, reported) => {
    calls.length = 0;
    const losses = lossesOf((options) => {
      const { speed, hp } = parse(t.class(Tank, { fields, putBack }), SAVE, options);
      expect([speed, hp]).toEqual([1, 50]);
    });
    expect(calls).toEqual(["speed", "hp"]);
    expect(losses.map(([path]) => path)).toEqual(reported);
  });

  it.each([
    ["a #private field", "Math.min(hp, this.#max)"],
    ["a getter", "Math.min(hp, this.max)"],
    ["a method", "this.clamp(hp)"],
    ["a helper", "((self) => self.clamp(hp))(this)"],
  ])("still gets the saved value if its limit comes later, through %s", (_, clamped) => {
    const Golem = new Function(`return class {
      #hp = 0; #max = 10;
      get hp() { return this.#hp; } set hp(hp) { this.#hp = ${clamped}; }
      get max() { return this.#max; } set max(max) { this.#max = max; }
      clamp(hp) { return Math.min(hp, this.#max); }
    }`)();
    expect(
      parse(t.class(Golem, { fields: { hp: t.int, max: t.int } }), '{"hp":40,"max":50}', strict).hp,
    ).toBe(40);
  });
});

it("gives no context to a built-in that has a second parameter of its own", () => {
  const count = t.convert(t.string, { encode: String, decode: Number.parseInt });
  const data = t.convert(t.string, { encode: JSON.stringify, decode: JSON.parse });
  expect(parse(count, '"11"', { context: 2 })).toBe(11);
  expect(stringify(data, { a: 1 }, { context: ["b"] })).toBe('"{\\"a\\":1}"');
  expect(parse(data, '"[1]"', { context: () => 0 })).toEqual([1]);
});

it("assigns a field that create names, but in a branch that did not run", () => {
  class Chest {
    constructor(gold = 0, locked = false) {
      Object.assign(this, { gold, locked });
    }
  }
  const fields = { gold: t.int, locked: t.boolean };
  const goldOf = (create) => parse(t.class(Chest, { fields, create }), '{"gold":5,"locked":false}').gold;
  expect(goldOf((f) => new Chest(Math.min(f.gold, 3), f.locked))).toBe(3);
  expect(goldOf((f) => new Chest(f.locked ? f.gold : 0))).toBe(5);
  expect(goldOf((f) => (f.locked && new Chest(f.gold)) || new Chest())).toBe(5);
});
