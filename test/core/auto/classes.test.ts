import { auto, clone, parse, registry, stringify, t, UnknownVariant } from "tagwire";
import { beforeEach, describe, expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { refuses, roundTrip } from "../../support/helpers.js";

beforeEach(allowFallback);

function lossesOf(schema, value) {
  const losses = [];
  stringify(schema, value, { onLoss: ({ path, reason }) => losses.push([path, reason]) });
  return losses;
}

class Entity {
  x = 0;
}
class Hero extends Entity {
  pet = null;
}
class Wolf extends Entity {}

it("takes the classes of a module, under its first name for each", () => {
  function Old() {
    this.a = 1;
  }
  const game = auto({
    default: Hero,
    Hero,
    Player: Hero,
    Old,
    patrol() {},
    helper: () => 1,
    *walk() {},
    SIZE: 3,
    Map,
  });
  expect(game.tags).toEqual(["Hero", "Old"]);
  expect([game.classOf("Player"), game.has("default"), game.has("patrol")]).toEqual([Hero, true, false]);
  refuses(() => game.register("Hero", Wolf), "invalid_definition", [], /both Hero and Wolf/);
  refuses(() => auto([Hero]), "invalid_definition", [], /keys are the tags/);
});

describe("a save that cannot be written", () => {
  it("names every unregistered class that it can reach, and every function", () => {
    const classes = Array.from({ length: 60 }, (_, n) => ({ [`Kind${n}`]: class {} })[`Kind${n}`]);
    const chain = classes.reduceRight(
      (next, Kind) => Object.assign(new Kind(), { held: new Map([[1, [next]]]) }),
      null,
    );
    const hero = Object.assign(new Hero(), { pet: chain, think() {}, other: new Wolf() });
    const { message } = refuses(
      () => stringify(auto({ Hero }), [hero]),
      "unregistered_class",
      [0, "pet"],
      /register it, ignore .* constants/,
    );
    for (const { name } of [...classes, Wolf]) expect(message).toMatch(new RegExp(`\\b${name}\\b`));
    expect(message).toContain("a function in Hero.think");
  });

  it.each([() => 1, Symbol("s")])("gives the path of %o, also deep in a chain", (unsavable) => {
    let chain = { unsavable };
    for (let n = 0; n < 300; n++) chain = { next: chain };
    refuses(
      () => stringify(auto({}), chain),
      "wrong_type",
      [...Array(300).fill("next"), "unsavable"],
      /constants/,
    );
  });

  it("refuses a built-in namespace, which only looks plain", () => {
    refuses(() => stringify(auto({}), { random: Math }), "wrong_type", ["random"], /built-in Math/);
  });

  it("refuses a property that hides a method", () => {
    refuses(() => stringify(auto({ Wolf }), Object.assign(new Wolf(), { toString: 1 })), "invalid_value", [
      "toString",
    ]);
  });

  it.each([new WeakMap(), Promise.resolve(), Buffer.from("a"), Object.create({ a: 1 })])(
    "refuses %o",
    (value) => {
      refuses(() => stringify(auto({}), { value }), "unregistered_class", ["value"]);
    },
  );
});

describe("#private members", () => {
  class Purse {
    #coins = 5;
    label = "";
    get coins() {
      return this.#coins;
    }
  }
  class BigPurse extends Purse {}

  it("are refused, also when inherited", () => {
    refuses(
      () => stringify(auto({ BigPurse }), [new BigPurse()]),
      "invalid_value",
      [0],
      /#private.*schema.*create/,
    );
    refuses(() => parse(auto({ Purse }), '{"$type":"Purse"}'), "invalid_value", ["$type"], /#private/);
  });

  it("are made by create, under the saved properties", () => {
    const game = auto({}).register("Purse", Purse, { create: () => new Purse() });
    const copy = roundTrip(game, Object.assign(new Purse(), { label: "mine" }));
    expect([copy.coins, copy.label]).toEqual([5, "mine"]);
  });

  it.each(["half(s) { return s.of / 2 + '/'; }", "find(s) { if (s) /[{']/.test(s); }"])(
    "are found after %s",
    (method) => {
      const Tricky = new Function(`return class { ${method} #hidden = 1; }`)();
      refuses(() => stringify(auto({ Tricky }), new Tricky()), "invalid_value", [], /#private/);
    },
  );

  it("are not found in text, comments or static members", () => {
    const Painted = new Function(`return class {
      static #count = 0; // this.#secret
      colour = "#fff"; /* #note = 1 */ hash = /#\\w+'/; css = \`#id \${"#abc"} #x\`;
    }`)();
    expect(roundTrip(auto({ Painted }), new Painted())).toStrictEqual(new Painted());
  });
});

describe("register", () => {
  it("passes ignore, afterLoad and migrations down to subclasses", () => {
    const game = auto({ Hero, Entity }).register("Entity", Entity, {
      ignore: ["sprite"],
      afterLoad: (entity, name) => Object.assign(entity, { sprite: name }),
      version: 2,
      migrations: { 1: ({ left, ...rest }) => ({ ...rest, x: left }) },
    });
    const hero = parse(game, '{"$type":"Hero","left":4,"sprite":"old"}', { context: "new" });
    expect({ ...hero }).toEqual({ x: 4, sprite: "new" });
    const text = stringify(game, hero);
    expect(text).toBe('{"$type":"Hero","$version.Entity":2,"x":4}');
    expect(parse(game.register("Thing", Entity), text).x).toBe(4);
    refuses(() => parse(game, '{"$type":"Hero","$version":2}'), "newer_version", ["$version"]);
  });

  it("takes live values from a migration, and reads the JSON inside them", () => {
    const migrations = {
      1: ({ pets }) => ({
        pets: new Set(pets),
        pet: Object.assign(new Hero(), { pet: pets[0] }),
        seen: new Date(0),
        lost: undefined,
      }),
    };
    const game = auto({ Wolf }).register("Hero", Hero, { version: 2, migrations });
    const hero = parse(game, '{"$type":"Hero","pets":[{"$id":"1","$type":"Wolf","x":0}]}');
    expect({ ...hero }).toStrictEqual({
      pets: new Set([new Wolf()]),
      pet: Object.assign(new Hero(), { pet: new Wolf() }),
      seen: new Date(0),
      lost: undefined,
    });
    expect(hero.pets.has(hero.pet.pet)).toBe(true);
  });

  it("adds to the options that a class has", () => {
    const game = auto({})
      .register("Hero", Hero, { ignore: ["pet"] })
      .register("Hero", Hero, { aliases: ["Old"] });
    expect(stringify(game, new Hero())).toBe('{"$type":"Hero","x":0}');
  });

  it("gives create the saved properties and the context, and closes cycles", () => {
    const calls = [];
    const create = (saved, context) => calls.push({ ...saved }, context) && new Hero();
    const hero = Object.assign(new Hero(), { x: 3 });
    hero.pet = { owner: hero };
    const copy = clone(auto({}).register("Hero", Hero, { create }), hero, { context: "c" });
    expect([calls, copy.pet.owner === copy]).toEqual([[{ x: 3 }, "c"], true]);
  });

  it("loads aliases, and saves instances from before a hot reload", () => {
    class Reloaded {}
    const game = auto({})
      .register("Hero", Hero, { aliases: ["Player"] })
      .replace("Hero", Reloaded);
    expect([parse(game, '{"$type":"Player"}'), roundTrip(game.of(Reloaded), new Hero())]).toEqual([
      expect.any(Reloaded),
      expect.any(Reloaded),
    ]);
  });
});

it("saves constants by name", () => {
  const [display, patrol] = [new WeakMap(), () => 1];
  const game = auto({}, { constants: { display, patrol, wander: patrol } });
  expect(stringify(game, [display, patrol])).toBe('[{"$constant":"display"},{"$constant":"patrol"}]');
  expect(parse(game, '{"$constant":"wander"}')).toBe(patrol);
  refuses(
    () => parse(game, '{"$constant":"patrl"}'),
    "invalid_value",
    ["$constant"],
    /did you mean "patrol"/,
  );
});

it("reports what it would lose", () => {
  class Terrain {
    static LAVA = new Terrain();
    heat = 9;
  }
  const game = auto({ Terrain, Wolf }).register("Hero", Hero, { ignor: [] });
  const buffer = new ArrayBuffer(4);
  const value = {
    floor: Terrain.LAVA,
    wolf: Object.defineProperty(new Wolf(), "id", { value: 1 }),
    stats: {
      get power() {
        return 1;
      },
      [Symbol("s")]: 1,
    },
    views: [new Uint8Array(buffer), new Int32Array(buffer)],
    hero: new Hero(),
  };
  expect(lossesOf(game, value)).toEqual([
    [["floor"], expect.stringMatching(/Terrain\.LAVA.*constants/)],
    [["wolf", "id"], expect.stringMatching(/not enumerable/)],
    [["stats", "power"], expect.stringMatching(/getter/)],
    [["stats", "Symbol(s)"], expect.stringMatching(/symbol/)],
    [["views", 1], expect.stringMatching(/shares its buffer/)],
    [["hero"], expect.stringMatching(/did you mean "ignore"/)],
  ]);
});

it("reports an entry of an exported table, or of a constant one, that would come back as a copy", () => {
  const [ITEMS, SPELLS] = [{ weapons: [{ damage: 1 }] }, new Map([["heal", {}]])];
  const game = auto({ ITEMS }, { constants: { SPELLS } });
  expect(lossesOf(game, [ITEMS.weapons[0], SPELLS.get("heal"), SPELLS])).toEqual([
    [[0], expect.stringContaining('ITEMS["weapons"]["0"]')],
    [[1], expect.stringContaining('SPELLS["heal"]')],
  ]);
  expect(lossesOf(game, ITEMS)).toEqual([]);
});

it("keeps the properties of a typed array's subclass", () => {
  class Grid extends Uint8Array {
    width = 2;
  }
  const copy = roundTrip(auto({ Grid }), Grid.of(1, 2));
  expect([copy.constructor, [...copy], copy.width]).toEqual([Grid, [1, 2], 2]);
});

it("keeps the objects of a missing mod, and the references into and out of them", () => {
  class Portal {}
  const [hero, loot] = [new Hero(), [new Date(0)]];
  const portal = Object.assign(new Portal(), { hero, loot, $id: "data" });
  const full = auto({ Hero, Portal });
  const text = stringify(full, [portal, hero, loot, portal]);
  const bare = auto({ Hero }, { unknownTags: "keep" });
  const loaded = parse(bare, text);
  expect(loaded).toEqual([expect.any(UnknownVariant), hero, loot, loaded[0]]);
  const [again, sameHero, sameLoot, samePortal] = parse(full, stringify(bare, loaded));
  expect([again, again.hero === sameHero, again.loot === sameLoot, again === samePortal]).toStrictEqual([
    portal,
    true,
    true,
    true,
  ]);
  refuses(() => parse(bare.of(Hero), '{"$type":"Portal"}'), "unknown_tag", ["$type"]);
});

describe("beside explicit schemas", () => {
  class World {
    started = new Date(0);
    mood = "calm";
    hero = new Hero();
    things = [this.hero, this];
    sprite = "drawn";
  }
  const fieldsWith = (game) => ({
    started: t.date,
    mood: t.enum(["wild", "calm"], { wire: "index" }),
    hero: game.of(Hero),
    things: game,
    sprite: t.ignore,
    day: t.int.default(1),
  });
  const early = stringify(auto({ World, Hero }), Object.assign(new World(), { sprite: "saved" }));
  const expectWorld = (world) => {
    expect(world).toStrictEqual(Object.assign(new World(), { day: 1 }));
    expect([world.things[0] === world.hero, world.things[1] === world]).toEqual([true, true]);
  };

  it("gives one class a schema, and still loads its earlier saves", () => {
    const game = auto({ World, Hero });
    game.register("World", World, { schema: t.class(World, { fields: fieldsWith(game) }) });
    const world = parse(game, early);
    expectWorld(world);
    expect(stringify(game, world)).toContain(
      '"$type":"World","$fields":{"started":"1970-01-01T00:00:00.000Z","mood":1,',
    );
    expectWorld(roundTrip(game, world));
    refuses(() => parse(game, early.replace('"calm"', '"odd"')), "invalid_value", ["mood"]);
    refuses(() => parse(game, early.replace('"$date"', '"date"')), "wrong_type", ["started"]);
    refuses(() => parse(auto({ World, Hero }), stringify(game, world)), "invalid_value", ["$fields"]);
  });

  it("is a field of an explicit root, which loads what auto saved", () => {
    const schema = t.class(World, { fields: fieldsWith(auto({ World, Hero })) });
    expectWorld(parse(schema, early));
    expectWorld(roundTrip(schema, parse(schema, early)));
  });

  it("shares objects with them, whichever meets one first", () => {
    const game = auto({ Wolf });
    const wolves = registry(Entity, { fields: { x: t.int } }).register("wolf", Wolf);
    const list = t.shared(t.array(t.int));
    const [wolf, numbers] = [new Wolf(), [1]];
    const first = roundTrip(t.tuple([game, wolves, list]), [[wolf, numbers], wolf, numbers]);
    const last = roundTrip(t.tuple([wolves, list, game]), [wolf, numbers, [wolf, numbers]]);
    expect([
      first[0][0] === first[1],
      first[0][1] === first[2],
      last[2][0] === last[0],
      last[2][1] === last[1],
    ]).not.toContain(false);
  });

  it("reports a base class's migration that cannot reach a class with a schema", () => {
    const game = auto({ Entity }).register("Wolf", Wolf, { schema: t.class(Wolf, { fields: { x: t.int } }) });
    const text = stringify(game, new Wolf());
    game.register("Entity", Entity, { version: 2, migrations: { 1: (old) => old } });
    refuses(() => parse(game, text, { onLoss: "error" }), "data_loss", [], /add the step to the schema/);
    expect(clone(game, new Wolf(), { onLoss: "error" })).toStrictEqual(new Wolf());
  });

  it("takes a converter as a class's schema", () => {
    const schema = t.convert(t.int, {
      encode: ({ x }) => x,
      decode: (x) => Object.assign(new Wolf(), { x }),
    });
    const game = auto({}).register("Wolf", Wolf, { schema });
    const wolf = new Wolf();
    expect(stringify(game, [wolf, wolf])).toBe('[{"$id":"1","$type":"Wolf","$fields":0},{"$ref":"1"}]');
    expect(new Set(roundTrip(game, [wolf, wolf]))).toStrictEqual(new Set([wolf]));
  });
});
