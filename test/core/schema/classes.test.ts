import { clone, encode, LinkedList, parse, registry, stringify, t } from "tagwire";
import { describe, expect, it } from "vitest";
import { refuses, roundTrip } from "../../support/helpers.js";

it("restores accessors, TypeScript-private and #private state", () => {
  class Hero {
    #gold = 0;
    readonly #name;
    private level = 1;
    cache = ["fresh"];
    constructor(name) {
      this.#name = name;
    }
    get name() {
      return this.#name;
    }
    get gold() {
      return this.#gold;
    }
    set gold(value) {
      this.#gold = value;
    }
    train() {
      return ++this.level;
    }
  }
  const schema = t.class(Hero, {
    args: ["name"],
    fields: { name: t.string, gold: t.int, cache: t.ignore },
    privateFields: { level: t.int },
  });
  const hero = Object.assign(new Hero("Ada"), { gold: 5, cache: [] });
  hero.train();
  expect(stringify(schema, hero)).toBe('{"name":"Ada","gold":5,"level":2}');
  const copy = roundTrip(schema, hero);
  expect([copy.name, copy.gold, copy.train(), copy.cache]).toEqual(["Ada", 5, 3, ["fresh"]]);
});

it("clears an initialiser when an optional field was saved as undefined", () => {
  class Sign {
    text = "default";
  }
  const schema = t.class(Sign, { fields: { text: t.string.optional(), absent: t.int.optional() } });
  const copy = roundTrip(schema, Object.assign(new Sign(), { text: undefined }));
  expect(Object.entries(copy)).toEqual([["text", undefined]]);
});

describe("frozen instances", () => {
  class Point {
    constructor(readonly x) {
      Object.freeze(this);
    }
  }

  it("are built from args", () => {
    expect(roundTrip(t.class(Point, { args: ["x"], fields: { x: t.int } }), new Point(3))).toStrictEqual(
      new Point(3),
    );
  });

  it("come back frozen, with the fields that the constructor was not given", () => {
    const copy = roundTrip(t.class(Point, { fields: { x: t.int } }), new Point(3));
    expect([copy, Object.isFrozen(copy)]).toStrictEqual([new Point(3), true]);
  });

  it("are told their tag where several tags share the class", () => {
    const points = registry(Point, { tag: "x" }).register(1, Point).register(2, Point);
    expect(roundTrip(points, new Point(2))).toStrictEqual(new Point(2));
  });

  it("are saved if they were frozen from outside", () => {
    class Open {
      x = 1;
    }
    expect(encode(t.class(Open, { fields: { x: t.int } }), Object.freeze(new Open()))).toEqual({ x: 1 });
  });
});

describe("create", () => {
  class Shop {
    owner = null;
    constructor({ name, bank }) {
      Object.assign(this, { name, bank });
    }
  }

  it("gets the fields by name, and the call's context", () => {
    const schema = t.class(Shop, {
      fields: { name: t.string },
      create: (fields, bank) => new Shop({ ...fields, bank }),
    });
    expect(parse(schema, '{"name":"a"}', { context: "B" })).toStrictEqual(new Shop({ name: "a", bank: "B" }));
    expect(clone(schema, new Shop({ name: "a" }), { context: "C" }).bank).toBe("C");
  });

  it("gets only the fields in args if given, so that the others can close a cycle", () => {
    const schema = t.class(Shop, {
      args: ["name"],
      fields: { name: t.string, owner: t.lazy(() => schema) },
      create: (fields) => new Shop(fields),
    });
    const shop = parse(schema, '{"$id":"1","name":"a","owner":{"$ref":"1"}}');
    expect(shop.owner).toBe(shop);
  });

  it("serves every member when a registry has it", () => {
    class Inn extends Shop {}
    const shops = registry(Shop, {
      fields: { name: t.string },
      create: (fields, _, { Class, tag }) => new Class({ ...fields, bank: tag }),
    }).register("inn", Inn);
    expect(parse(shops, '{"type":"inn","name":"a"}')).toStrictEqual(new Inn({ name: "a", bank: "inn" }));
  });

  it("must return that very class", () => {
    refuses(
      () => parse(t.class(Shop, { create: () => ({}) }), "{}"),
      "callback_failed",
      [],
      /returned an object/,
    );
  });
});

it("runs afterLoad once each, when the whole document is linked, the registry's first", () => {
  class Peer {}
  const calls = [];
  const peers = registry(Peer, {
    fields: { name: t.string, other: t.lazy(() => peers) },
    afterLoad: (peer, context) => calls.push(`${context} ${peer.other.other.name}`),
  }).register("p", Peer, { afterLoad: (peer) => calls.push(peer.name) });
  parse(
    t.array(peers),
    '[{"$id":"1","type":"p","name":"a","other":{"$id":"2","type":"p","name":"b","other":{"$ref":"1"}}},{"$ref":"2"}]',
    { context: "linked" },
  );
  expect(
    calls
      .join()
      .split(/,(?=linked)/)
      .sort(),
  ).toEqual(["linked a,a", "linked b,b"]);
});

describe("an error in user code arrives as the cause, with the path", () => {
  const boom = new Error("boom\nsecond line");
  const explode = () => {
    throw boom;
  };
  class Box {}
  class Bomb {
    constructor() {
      explode();
    }
  }
  class Trap {
    get v() {
      return explode();
    }
    set v(_) {
      explode();
    }
  }
  const fields = { v: t.int, ref: t.class(Box).optional() };

  // With a forward reference the object is built later, by the linker.
  describe.each(['{"v":1}', '{"v":1,"ref":{"$ref":"1"}}'])("loading %s", (item) => {
    it.each([
      ["constructor", t.class(Bomb, { fields }), []],
      ["setter", t.class(Trap, { fields }), ["v"]],
      ["create", t.class(Box, { fields, create: explode }), []],
      ["afterLoad", t.class(Box, { fields, afterLoad: explode }), []],
      ["decode", t.convert(t.object(fields), { encode: explode, decode: explode }), []],
      ["refinement", t.object(fields).refine(explode, ""), []],
      ["default", t.object({ ...fields, w: t.int.default(explode) }), ["w"]],
      ["migration", t.object(fields, { version: 2, migrations: { 1: explode } }), []],
    ])("%s", (_, schema, rest) => {
      const document = t.object({ list: t.array(schema), box: t.class(Box) });
      const error = refuses(
        () => parse(document, `{"list":[${item}],"box":{"$id":"1"}}`),
        "callback_failed",
        ["list", 0, ...rest],
      );
      expect(error.cause).toBe(boom);
      expect(error.message).toMatch(/threw: boom second line/);
    });
  });

  it.each([
    ["getter", t.class(Trap, { fields }), [0, "v"]],
    ["encode", t.convert(t.int, { encode: explode, decode: explode }), [0]],
  ])("saving: %s", (_, schema, path) => {
    expect(refuses(() => stringify(t.array(schema), [new Trap()]), "callback_failed", path).cause).toBe(boom);
  });
});

describe("a subclass of a built-in container", () => {
  it.each([Array, Map, Set, WeakMap, Date, RegExp, Float32Array, LinkedList])(
    "of %o is refused",
    (BuiltIn) => {
      class Bag extends BuiltIn {
        label = "";
      }
      class Sack extends Bag {}
      const fields = { label: t.string };
      refuses(() => t.class(BuiltIn), "invalid_definition", [], /content of \w+ would be lost/);
      refuses(() => t.class(Bag, { fields }), "invalid_definition", [], /content of Bag would be lost/);
      refuses(() => registry(Bag, { fields }).register("sack", Sack), "invalid_definition", [], /of Sack/);
    },
  );

  it("is not saved by its size alone", () => {
    class Bag extends Set {}
    refuses(() => t.class(Bag, { args: ["size"], fields: { size: t.int } }), "invalid_definition", []);
  });

  it("saves its content through an accessor or hand-written methods", () => {
    class Bag extends Set {
      get items() {
        return [...this];
      }
      set items(items) {
        for (const item of items) this.add(item);
      }
      toJSON() {
        return this.items;
      }
      static fromJSON(items) {
        return new Bag(items);
      }
    }
    for (const schema of [t.class(Bag, { fields: { items: t.array(t.int) } }), t.class(Bag)]) {
      expect(roundTrip(t.array(schema), [new Bag([3, 4])])).toStrictEqual([new Bag([3, 4])]);
    }
  });
});

it("points to a module loaded twice when a class has a namesake", () => {
  const load = () => {
    class Tile {}
    class Grass extends Tile {}
    return { Tile, Grass };
  };
  const [first, second] = [load(), load()];
  const tiles = registry(first.Tile).register("grass", first.Grass);
  refuses(() => stringify(t.class(first.Tile), new second.Tile()), "wrong_type", [], /loaded twice/);
  refuses(() => stringify(tiles, new second.Grass()), "wrong_type", [], /loaded twice/);
  refuses(() => stringify(tiles, new Date()), "wrong_type", [], /got an instance of Date$/);
});
