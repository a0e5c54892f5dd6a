import { createMapper, LinkedList, parse, registry, t } from "tagwire";
import { verify } from "tagwire/testing";
import { describe, expect, it, vi } from "vitest";
import { isCompiledRun } from "../support/engine.js";

const at = (path, message) => ({ path, message: expect.stringMatching(message) });
const make = (Class, values) => Object.assign(new Class(), values);

describe("an exact copy", () => {
  it("has no differences, in any kind of container or cycle", () => {
    class Unit {
      hp = Number.NaN;
      speed = -0;
      friend = this;
      note = undefined;
    }
    const unit = t.class(Unit, {
      fields: { hp: t.number, speed: t.number, friend: t.lazy(() => unit), note: t.string.optional() },
    });
    const schema = t.tuple([
      t.map(unit, t.date),
      t.map(t.string, unit),
      t.set(unit),
      t.linkedList(unit),
      t.typedArray(Float32Array),
      t.record(t.bigint),
    ]);
    const one = new Unit();
    const containers = [new Map([[one, new Date(5)]]), new Map([["a", one]]), new Set([one])];
    expect(verify(schema, [...containers, new LinkedList([one]), Float32Array.of(0.1), { n: 1n }])).toEqual(
      [],
    );
  });

  it("may hold placeholders whose ids are numbered anew", () => {
    class Thing {}
    const things = t.array(registry(Thing, { unknownTags: "keep" }));
    const loaded = parse(things, '[{"type":"mod","a":{"$id":"7","n":1},"b":{"$ref":"7"}}]');
    expect(verify(things, loaded)).toEqual([]);
  });

  it("is made with the mapper and the context", () => {
    const sprites = { orc: { name: "orc" } };
    const sprite = t.convert(t.string, { encode: ({ name }) => name, decode: (name, all) => all[name] });
    const item = { n: 1 };
    const schema = t.object({ sprite, items: t.array(t.object({ n: t.int })) });
    const options = { context: sprites, mapper: createMapper({ shared: "all", onLoss: "error" }) };
    expect(verify(schema, { sprite: sprites.orc, items: [item, item] }, options)).toEqual([]);
  });

  it("may come from a schema that makes itself anew at each level", () => {
    const tree = () => t.object({ kids: t.array(t.lazy(tree)) });
    expect(verify(tree(), { kids: [{ kids: [] }] })).toEqual([]);
  });
});

describe("properties", () => {
  class Pawn {
    moved = false;
    bag = [];
  }

  it("lists each one that is lost once, where it differs, with the engine's fix and no warning", () => {
    const warn = vi.spyOn(console, "warn");
    const pawns = [new Pawn(), make(Pawn, { moved: true }), make(Pawn, { moved: true, bag: [1, 2] })];
    expect(verify(t.array(t.class(Pawn, { fields: {} })), pawns)).toEqual([
      at([1, "moved"], /^is true, but comes back as false: .*"moved" of Pawn is not saved; list it/),
      at([2, "moved"], /t\.ignore/),
      at([2, "bag"], /has 2 items, but comes back with 0/),
    ]);
    expect(warn).not.toHaveBeenCalled();
    warn.mockRestore();
  });

  it("lists a reported loss that this value happens to survive", () => {
    const schema = t.class(Pawn, { fields: { bag: t.ignore }, feilds: {} });
    expect(verify(schema, new Pawn())).toEqual([at([], /"fields"/), at(["moved"], /is not saved/)]);
  });

  it("looks at what a partial class leaves out, and skips what is ignored", () => {
    const pawn = make(Pawn, { moved: true, bag: [1] });
    expect(verify(t.class(Pawn, { partial: true }), new Pawn())).toEqual([]);
    expect(verify(t.class(Pawn, { partial: true, fields: { bag: t.ignore } }), pawn)).toEqual([
      at(["moved"], /"moved" of Pawn is not saved/),
    ]);
  });

  it("finds one that a plain object's schema drops, unless it is ignored", () => {
    const value = { a: 1, b: 2 };
    expect(verify(t.object({ a: t.int }, { unknownFields: "ignore" }), value)).toEqual([
      at(["b"], /list it/),
    ]);
    expect(verify(t.object({ a: t.int, b: t.ignore }), value)).toEqual([]);
  });

  it("finds what a hook changes or adds", () => {
    const afterLoad = (pawn) => Object.assign(pawn, { moved: true, extra: 1 });
    const schema = t.class(Pawn, { fields: { moved: t.boolean, bag: t.ignore }, afterLoad });
    expect(verify(schema, new Pawn())).toEqual([at(["moved"], /afterLoad/), at(["extra"], /undefined.* 1/)]);
  });

  it.each([
    ["an array", t.array(t.int), [1]],
    ["a Map", t.map(t.int, t.int), new Map()],
    ["a Set", t.set(t.int), new Set()],
    ["a Date", t.date, new Date(0)],
    ["a typed array", t.typedArray(Uint8Array), new Uint8Array(2)],
  ])("finds one that was put on %s", (_, schema, value) => {
    expect(verify(schema, Object.assign(value, { owner: "me" }))).toEqual([at(["owner"], /move it/)]);
  });

  it("finds changed items, keys and dates", () => {
    const floor = t.convert(t.int, { encode: Math.floor, decode: Number });
    const day = t.convert(t.int, { encode: () => 0, decode: (n) => new Date(n) });
    const schema = t.tuple([t.map(t.string, floor), t.map(floor, t.int), t.set(floor), day]);
    const value = [new Map([["a", 1.5]]), new Map([[1.5, 1]]), new Set([1, 2.5]), new Date(9)];
    expect(verify(schema, value)).toEqual([
      at([1], /key 1.5 where the copy has 1/),
      at([3], /date 1970.*009Z/),
      at([0, "a"], /1.5.* 1;.*converter/),
      at([2, 1], /2.5/),
    ]);
  });

  it("finds nested instances that fromJSON does not rebuild", () => {
    class Bag {
      pawns = [new Pawn()];
      toJSON() {
        return { pawns: this.pawns };
      }
      static fromJSON(json) {
        return make(Bag, json);
      }
    }
    expect(verify(t.class(Bag), new Bag())).toEqual([
      at(["pawns", 0], /an instance of Pawn, but comes back as an object; .*Bag.*fromJSON/),
    ]);
  });
});

describe("functions", () => {
  const walk = (speed) => () => speed;
  const [slow, fast] = [walk(1), walk(2)];
  class Guard {
    onHit = () => this;
    bound = this.idle.bind(this);
    think = slow;
    idle() {}
    chase() {}
  }
  const guard = t.class(Guard, { fields: {} });

  it("passes over those that the constructor makes afresh", () => {
    expect(verify(guard, new Guard())).toEqual([]);
  });

  it.each([
    ["onHit", () => 1],
    ["bound", Guard.prototype.chase.bind(null)],
    ["think", fast],
    ["added", fast],
  ])("finds that %s was assigned", (name, value) => {
    expect(verify(guard, make(Guard, { [name]: value }))).toEqual([at([name], /t\.constant/)]);
  });
});

describe("identity", () => {
  class Terrain {
    static LAVA = new Terrain();
    burn() {}
  }

  it("finds a static instance that comes back as a copy", () => {
    const value = [Terrain.LAVA, new Terrain()];
    expect(verify(t.array(t.class(Terrain)), value)).toEqual([at([0], /Terrain\.LAVA.*t\.constant/)]);
    expect(verify(t.array(t.constant({ LAVA: Terrain.LAVA })), [Terrain.LAVA])).toEqual([]);
  });

  it("finds two views of one buffer that come back apart", () => {
    const bytes = new Uint8Array(8);
    const schema = t.tuple([t.typedArray(Uint8Array), t.typedArray(Uint32Array)]);
    expect(verify(schema, [bytes, new Uint32Array(bytes.buffer)])).toEqual([
      at([1, "buffer"], /save one view/),
    ]);
  });

  it("finds objects that split, and objects that merge", () => {
    const item = t.object({ n: t.int });
    const sword = { n: 1 };
    expect(verify(t.object({ bag: t.array(item), held: item }), { bag: [sword], held: sword })).toEqual([
      at(["bag", 0], /same object as held.*t\.shared.*shared: "all"/),
    ]);
    const pooled = t.convert(t.int, { encode: () => 1, decode: () => sword });
    expect(verify(t.array(pooled), [{ n: 1 }, { n: 1 }])).toEqual([at([1], /separate from \[0\]/)]);
  });
});

describe("a save or load that fails", () => {
  class Cat {
    maxLives = 1.5;
  }

  it.each([{}, { content: "maxLives" }, { layout: "external" }, { layout: "array" }])(
    "is a difference, at a path of property names, with %o",
    (layout) => {
      const cats = registry(Cat, layout).register("cat", Cat, { fields: { maxLives: t.int } });
      const schema = t.object({ byName: t.map(t.string, t.values(t.set(cats))) });
      const mapper = createMapper({ naming: "snake_case" });
      expect(verify(schema, { byName: new Map([["tom", new Set([new Cat()])]]) }, { mapper })).toEqual([
        at(["byName", "tom", 0, "maxLives"], /^cannot be saved: .*1\.5/),
      ]);
    },
  );

  it("says so when only the load fails", () => {
    const cat = t.class(Cat, { fields: { maxLives: t.number }, create: () => null });
    expect(verify(t.array(cat), [new Cat()])).toEqual([at([0], /does not load: create of Cat/)]);
  });

  it("still throws for what is no schema", () => {
    expect(() => verify({}, 1)).toThrow(/not a schema/);
  });
});

describe("a long chain", () => {
  class Link {
    next = null;
    mark = 0;
  }
  const link = t.class(Link, { fields: { next: t.lazy(() => link).nullable() }, partial: true });
  const chain = (length, mark) => {
    let head = make(Link, { mark: 1 });
    for (let count = 1; count < length; count++) head = Object.assign(new Link(), { next: head, mark });
    return head;
  };

  // The comparison is the same after either engine.
  it.runIf(isCompiledRun)("is followed to its millionth link", () => {
    const found = verify(link, chain(1_000_000, 0));
    expect(found.map(({ path }) => [path.length, path.at(-1)])).toEqual([[1_000_000, "mark"]]);
  });

  it("has its repeated differences counted once the paths grow too long to list", () => {
    const found = verify(link, chain(5000, 1));
    expect(found.at(-1).message).toContain(`(and ${5000 - found.length} more like it)`);
  });
});
