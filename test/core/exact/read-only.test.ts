import { LinkedList, parse, registry, safeParse, stringify, t } from "tagwire";
import { describe, expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { lossesOf, make, restored, restoredBothWays } from "../../support/exact.js";
import { refuses, shapeOf } from "../../support/helpers.js";

class Vec {
  static ZERO = new Vec();
  x = 0;
}
const vec = t.class(Vec, { fields: { x: t.int } });

const HOLDERS = {
  "a read-only property": (initial) =>
    class Holder {
      constructor() {
        Object.defineProperty(this, "held", { value: initial(), enumerable: true });
      }
    },
  "a getter with no setter": (initial) =>
    class Holder {
      #held = initial();
      get held() {
        return this.#held;
      }
    },
};

describe.each(Object.entries(HOLDERS))("%s", (_, holderOf) => {
  it.each([
    ["an instance", vec, () => new Vec(), (held) => Object.assign(held, { x: 3 })],
    ["an array", t.array(t.int), () => [1, 2], (held) => held.shift()],
    ["a record", t.record(t.int), () => ({ a: 1, b: 2 }), (held) => delete held.a],
    ["a Map", t.map(t.int, t.int), () => new Map([[1, 1]]), (held) => held.set(2, 2).delete(1)],
    ["a Set", t.set(t.int), () => new Set([1]), (held) => held.add(2).delete(1)],
    ["a LinkedList", t.linkedList(t.int), () => new LinkedList([1]), (held) => held.unshift(2)],
    ["a Date", t.date, () => new Date(0), (held) => held.setTime(5)],
    ["a typed array", t.typedArray(Uint8Array), () => new Uint8Array(2), (held) => held.fill(7)],
  ])("that holds %s is filled in place", (_, schema, initial, change) => {
    const made = [];
    const Holder = holderOf(() => made[made.push(initial()) - 1]);
    const holder = new Holder();
    change(holder.held);
    const copy = restored(t.class(Holder, { fields: { held: schema } }), holder);
    expect(copy.held).toBe(made[1]);
    expect(shapeOf(copy.held)).toEqual(shapeOf(holder.held));
  });

  it("is still what other references lead to, before it or after it", () => {
    const Holder = holderOf(() => new Vec());
    const holders = registry(Holder).register("holder", Holder, { fields: { held: vec } });
    const schema = t.object({ first: vec, holder: holders, last: t.map(vec, t.set(vec)) });
    const holder = new Holder();
    const { held } = holder;
    held.x = 3;
    for (const copy of restoredBothWays(schema, {
      first: held,
      holder,
      last: new Map([[held, new Set([held])]]),
    })) {
      const [[key, [member]]] = copy.last;
      expect(new Set([copy.first, copy.holder.held, key, member]).size).toBe(1);
      expect(key.x).toBe(3);
    }
  });

  it("is filled inside a cycle, and afterLoad gets the object that stays", () => {
    class Gun {
      owner = null;
    }
    const Holder = holderOf(() => new Gun());
    const hooked = [];
    const gun = t.class(Gun, {
      fields: { owner: t.lazy(() => holder) },
      afterLoad: (each) => hooked.push(each),
    });
    const holder = t.class(Holder, { fields: { held: gun } });
    const original = new Holder();
    original.held.owner = original;
    const copy = restored(holder, original);
    expect(copy.held.owner).toBe(copy);
    expect(hooked).toHaveLength(1);
    expect(hooked[0]).toBe(copy.held);
  });

  it("reports a reference that cannot be pointed to it", () => {
    class Aim {
      constructor(at) {
        this.at = at;
        Object.freeze(this);
      }
    }
    const Holder = holderOf(() => new Vec());
    const schema = t.tuple([
      t.class(Aim, { fields: { at: vec }, args: ["at"] }),
      t.class(Holder, { fields: { held: vec } }),
    ]);
    const holder = new Holder();
    expect(lossesOf((options) => restored(schema, [new Aim(holder.held), holder], options))).toEqual([
      [[0, "at"], expect.stringMatching(/comes back as a copy/)],
    ]);
  });

  it("never overwrites a static instance or a constant", () => {
    allowFallback();
    const [RED, BLUE] = [{ hue: 0 }, { hue: 240 }];
    const Still = holderOf(() => Vec.ZERO);
    const still = t.class(Still, { fields: { held: vec } });
    refuses(() => stringify(still, new Still(), { onLoss: "error" }), "data_loss", ["held"], /read-only/);
    refuses(() => parse(still, '{"held":{"x":3}}'), "callback_failed", ["held"]);
    const painted = t.class(
      holderOf(() => RED),
      { fields: { held: t.lazy(() => t.constant({ RED, BLUE })) } },
    );
    refuses(() => parse(painted, '{"held":"BLUE"}'), "callback_failed", ["held"]);
    expect([Vec.ZERO.x, RED.hue]).toEqual([0, 0]);
  });

  it("does not let two instances fill one object with different values", () => {
    const common = [];
    const holders = t.array(
      t.class(
        holderOf(() => common),
        { fields: { held: t.array(t.int) } },
      ),
    );
    expect(parse(holders, '[{"held":[1]},{"held":[1]}]')[0].held).toEqual([1]);
    refuses(() => parse(holders, '[{"held":[1]},{"held":[2]}]'), "callback_failed", [1, "held"]);
  });

  it("does not claim to have filled what keeps its state in no property", () => {
    const pattern = t.convert(t.string, {
      encode: ({ source }) => source,
      decode: (text) => new RegExp(text),
    });
    const holder = t.class(
      holderOf(() => /a/),
      { fields: { held: pattern } },
    );
    expect(safeParse(holder, '{"held":"a"}').ok).toBe(true);
    refuses(() => parse(holder, '{"held":"b"}'), "callback_failed", ["held"], /read-only/);
  });
});

describe("a constructor that locks its instance", () => {
  it.each([Object.freeze, Object.seal, Object.preventExtensions])("with %o loads, locked again", (lock) => {
    class Card {
      constructor(rank = 0, suit = undefined) {
        const self = Object.assign(this, { rank }, suit && { suit });
        lock(self);
      }
    }
    const cards = registry(Card, { fields: { rank: t.int, suit: t.string.optional() } }).register(
      "card",
      Card,
    );
    const card = new Card(7, "hearts");
    const copy = restored(cards, card);
    expect(copy).toBeInstanceOf(Card);
    expect(Object.getOwnPropertyDescriptors(copy)).toEqual(Object.getOwnPropertyDescriptors(card));
    expect(Object.isExtensible(copy)).toBe(false);
  });

  it("leaves the defaults that its instances share as they are", () => {
    const [NO_TAGS, GRASS, LAVA] = [[], { hot: false }, { hot: true }];
    class Tile {
      constructor(tags = NO_TAGS, floor = GRASS) {
        Object.freeze(Object.assign(this, { tags, floor }));
      }
    }
    const tiles = t.array(
      t.class(Tile, { fields: { tags: t.array(t.string), floor: t.constant({ GRASS, LAVA }) } }),
    );
    const [first, second] = restored(tiles, [new Tile(["a"], LAVA), new Tile(["b"])]);
    expect([first.tags, second.tags, NO_TAGS, GRASS]).toEqual([["a"], ["b"], [], { hot: false }]);
    expect(first.floor).toBe(LAVA);
  });

  it("has a changed argument put back", () => {
    class Rank {
      constructor(level) {
        this.level = level + 1;
        Object.freeze(this);
      }
    }
    const schema = t.class(Rank, { fields: { level: t.int }, args: ["level"] });
    const losses = [];
    const copy = parse(schema, stringify(schema, new Rank(1)), {
      onLoss: (loss) => losses.push(loss.message),
    });
    expect(losses).toEqual([expect.stringMatching(/^level: .* a copy that its constructor has not seen/)]);
    expect([copy.level, Object.isFrozen(copy)]).toEqual([2, true]);
  });

  it("loads inside a cycle", () => {
    class Seal {
      constructor(box = null) {
        this.box = box;
        Object.freeze(this);
      }
    }
    class Box {
      seal = null;
    }
    const box = t.class(Box, { fields: { seal: t.lazy(() => seal) } });
    const seal = t.class(Seal, { fields: { box } });
    const original = new Seal(new Box());
    original.box.seal = original;
    for (const copy of restoredBothWays(seal, original)) {
      expect(shapeOf(copy)).toEqual(shapeOf(original));
      expect(Object.isFrozen(copy)).toBe(true);
    }
  });

  it("is reported on saving when no copy could stand in for it", () => {
    allowFallback();
    class Card {
      show = () => this.rank;
      constructor(rank = 0) {
        this.rank = rank;
        Object.freeze(this);
      }
    }
    const card = t.class(Card, { fields: { rank: t.int } });
    refuses(() => stringify(card, new Card(7), { onLoss: "error" }), "data_loss", ["rank"], /put it in args/);
  });
});

it("refuses to save a getter that gives a new object each time and has no setter", () => {
  class Body {
    get position() {
      return make(Vec, { x: 1 });
    }
  }
  const body = t.class(Body, { fields: { position: vec } });
  refuses(() => stringify(body, new Body()), "invalid_value", ["position"], /no setter/);
});
