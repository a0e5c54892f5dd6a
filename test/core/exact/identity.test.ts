import {
  clone,
  createMapper,
  decode,
  encode,
  LinkedList,
  parse,
  registry,
  stringify,
  t,
  toBytes,
} from "tagwire";
import { beforeEach, describe, expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { make, restored, restoredBothWays } from "../../support/exact.js";
import { refuses, shapeOf } from "../../support/helpers.js";

describe("t.constant", () => {
  class Terrain {
    static LAVA = new Terrain();
    static ICE = new Terrain();
    melt() {}
  }
  const [patrol, flee] = [() => "patrol", () => "flee"];
  const terrain = t.constant({ LAVA: Terrain.LAVA, ICE: Terrain.ICE }, { aliases: { MAGMA: "LAVA" } });

  it("brings back the very objects and functions", () => {
    class Guard {
      floor = Terrain.ICE;
      think = patrol;
    }
    const guard = t.class(Guard, { fields: { floor: terrain, think: t.constant({ patrol, flee }) } });
    const saved = make(Guard, { floor: Terrain.LAVA, think: flee });
    expect(stringify(guard, saved)).toBe('{"floor":"LAVA","think":"flee"}');
    for (const copy of [restored(guard, saved), clone(guard, saved)]) {
      expect(copy.floor).toBe(Terrain.LAVA);
      expect(copy.think).toBe(flee);
    }
  });

  it("serves as a key, a member of a set, an option and a default", () => {
    const schema = t.object({
      costs: t.map(terrain, t.set(terrain)),
      either: t.array(t.union([t.int, terrain])),
      floor: terrain.default(Terrain.ICE),
    });
    const copy = parse(schema, '{"costs":[["LAVA",["ICE"]]],"either":[1,"ICE"]}');
    expect(copy.costs.get(Terrain.LAVA).has(Terrain.ICE)).toBe(true);
    expect(copy.either[1]).toBe(Terrain.ICE);
    expect(copy.floor).toBe(Terrain.ICE);
  });

  it("is put back when a constructor copies it, or takes one that looks the same", () => {
    class Tile {
      constructor() {
        this.floor = Terrain.ICE;
      }
    }
    const saved = make(Tile, { floor: Terrain.LAVA });
    for (const how of [{ args: ["floor"] }, { create: () => new Tile() }])
      expect(restored(t.class(Tile, { fields: { floor: terrain }, ...how }), saved).floor).toBe(Terrain.LAVA);
  });

  it("reads an earlier name and writes the current one", () => {
    expect(stringify(terrain, parse(terrain, '"MAGMA"'))).toBe('"LAVA"');
  });

  it("refuses a name that is gone, with a suggestion, and a value that is not listed", () => {
    refuses(() => parse(t.array(terrain), '["LAVVA"]'), "invalid_value", [0], /"LAVVA".*"LAVA"/);
    refuses(() => parse(terrain, '"constructor"'), "invalid_value", []);
    refuses(() => stringify(t.array(terrain), [new Terrain()]), "invalid_value", [0], /t\.constant/);
    refuses(
      () => t.constant({ patrol }, { aliases: { walk: "patorl" } }),
      "invalid_definition",
      [],
      /"patrol"/,
    );
  });
});

it("gives converters the call's context, in every operation", () => {
  const scaled = t.array(t.convert(t.int, { encode: (n, by) => n * by, decode: (n, by) => n / by }));
  const options = { context: 10 };
  expect(stringify(scaled, [2], options)).toBe("[20]");
  expect(Buffer.from(toBytes(scaled, [2], options)).toString()).toBe("[20]");
  expect(encode(scaled, [2], options)).toEqual([20]);
  expect([
    parse(scaled, "[20]", options),
    decode(scaled, [20], options),
    clone(scaled, [2], options),
  ]).toEqual([[2], [2], [2]]);
});

describe('shared: "all"', () => {
  beforeEach(allowFallback);

  const mapper = createMapper({ shared: "all" });
  const item = t.object({ n: t.int });

  it.each([
    ["an object", item, { n: 1 }],
    ["a tagged object", t.tagged("kind", { a: item }), { kind: "a", n: 1 }],
    ["an array", t.array(t.int), [1]],
    ["a tuple", t.tuple([t.int]), [1]],
    ["a grid", t.grid(t.int), Array(2).fill([1])],
    ["a record", t.record(t.string), { $ref: "1" }],
    ["a Map", t.map(t.int, t.int), new Map([[1, 2]])],
    ["a Set", t.set(t.int), new Set([1])],
    ["a LinkedList", t.linkedList(t.int), new LinkedList([1])],
    ["a Date", t.date, new Date(0)],
    ["a typed array", t.typedArray(Uint8Array), Uint8Array.of(1)],
    ["JSON", t.json, { a: [1] }],
    ["an option of a union", t.union([t.int, item]).nullable(), { n: 1 }],
  ])("keeps %s that two owners hold as one", (_, schema, held) => {
    const value = { a: held, b: [held] };
    for (const copy of restoredBothWays(t.object({ a: schema, b: t.array(schema) }), value, mapper))
      expect(shapeOf(copy)).toEqual(shapeOf(value));
  });

  it("keeps one array that two owners describe with schemas of their own", () => {
    class Owner {
      bag = [];
    }
    class Thief extends Owner {}
    const owners = registry(Owner)
      .register("owner", Owner, { fields: { bag: t.array(t.object({ n: t.int })) } })
      .register("thief", Thief, { fields: { bag: t.array(t.object({ n: t.int })) } });
    const bag = [{ n: 1 }];
    const [owner, thief] = restored(t.array(owners), [make(Owner, { bag }), make(Thief, { bag })], {
      mapper,
    });
    expect(thief.bag).toBe(owner.bag);
  });

  it("closes cycles through plain objects and arrays", () => {
    const room = t.object({ doors: t.array(t.lazy(() => room)) });
    const hall = { doors: [] };
    hall.doors.push(hall, { doors: hall.doors });
    expect(shapeOf(restored(room, hall, { mapper }))).toEqual(shapeOf(hall));
  });

  it("writes and reads what the default mapper does where nothing is shared", () => {
    const schema = t.object({ items: t.array(item), at: t.date, names: t.record(t.int), data: t.json });
    const value = { items: [{ n: 1 }, { n: 1 }], at: new Date(0), names: { a: 1 }, data: [{}] };
    expect(mapper.stringify(schema, value)).toBe(stringify(schema, value));
    expect(mapper.parse(schema, stringify(schema, value))).toEqual(value);
  });
});

it("keeps identity though a getter changes the object during the save", () => {
  class Unit {
    hp = 0;
  }
  const unit = t.class(Unit, { fields: { hp: t.int } });
  const a = Array.from({ length: 3000 }, (_, hp) => make(Unit, { hp }));
  const root = {
    a,
    get b() {
      a[7].hp++;
      return a[7];
    },
  };
  const copy = restored(t.object({ a: t.array(unit), b: unit }), root);
  expect(copy.b).toBe(copy.a[7]);
});
