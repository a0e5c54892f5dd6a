import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { play } from "./games.js";

const HEROES = `
export let nextId = 1;
export const ran: string[] = [];
class Engine { parts = ["wheel"]; constructor(size: { w: number }) { ran.push("engine " + size.w); } }
export class Living extends Engine {
  id = nextId++;
  #hp = 10;
  onHit = (n: number) => (this.#hp -= n);
  tail = 1;
  constructor({ w } = { w: nextId++ }, [first] = [ran.push("default")]) {
    const size = { w: w + first };
    ran.push("before");
    super(size);
    ran.push("living");
  }
  get life() { return this.#hp; }
}
export class Hero extends Living {
  #hp = "child";
  #friend: Hero = this;
  #cheer = () => this.#secret();
  accessor mana = 5;
  #secret() { return this.#hp + "!"; }
  rename(hp: string) { this.#hp = hp; }
  get all() { return [this.life, this.#cheer(), this.#friend === this, this.mana]; }
}`;

describe.each([
  ["as written", { target: "es2022" }],
  ["minified for ES2017", { target: "es2017", minify: true }],
  [
    "with assigned fields",
    { target: "es2022", tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } } },
  ],
])("%s", (_, build) => {
  it("restores #private fields and arrow functions, and runs none of the class's code", async () => {
    const main = `import { Hero, nextId, ran } from "./src/heroes";
      const hero = new Hero(); hero.onHit(3); hero.rename("saved"); hero.mana = 2;
      log(stringify(discovered(), hero));
      const before = [nextId, ran.length].join(), loaded = copy(hero);
      log(before === [nextId, ran.length].join(), Object.keys(loaded), loaded instanceof Hero);
      loaded.onHit(1);
      log(loaded.all, hero.all, verify(discovered(), hero), new Hero().all);`;
    expect(await play({ "src/heroes.ts": HEROES }, main, {}, build)).toEqual([
      '{"$id":"1","$type":"Hero","parts":["wheel"],"id":2,"tail":1,"$#hp:1":7,"$#hp:2":"saved","$#friend":{"$ref":"1"},"$#mana":2}',
      'true ["parts","id","onHit","tail"] true',
      '[6,"saved!",true,2] [7,"saved!",true,2] [] [10,"child!",true,5]',
    ]);
  });
});

it("knows every kind of module-level class by its name in the source", async () => {
  const files = {
    "src/all.js": `
      class Hidden {}
      const Expression = class {}, Named = class Inner {};
      const Game = { Map: { Cave: class {} } };
      Game.Map.Forest = function () { this.trees = 1; };
      function Old() {} Old.prototype.go = function () {};
      function lower() { this.x = 1; }
      class Outer { static Part = class {} }
      const armed = (Base) => class extends Base { #ammo = 3; get ammo() { return this.#ammo; } };
      const Archer = armed(Hidden);
      function Maker() { return function () { this.made = true; }; } const Made = new Maker();
      let wrapped; (function () { class Wrapped {} wrapped = Wrapped; })();
      export const all = [Hidden, Expression, Named, Game.Map.Cave, Game.Map.Forest, Old, lower, Outer.Part, Archer, Made, wrapped];`,
    "src/Goblin.js": "export default class {}",
    "src/orc.ts": "export default class Orc {} export namespace Deep.Down { export class Troll {} }",
    "src/common.cjs": "exports.Bat = class {}; module.exports.Rat = function () { this.x = 1 };",
  };
  const main = `import { all } from "./src/all"; import Goblin from "./src/Goblin"; import Orc, { Deep } from "./src/orc";
    import { Bat, Rat } from "./src/common.cjs";
    const made = [...all, Goblin, Orc, Deep.Down.Troll, Bat, Rat].map((Class) => new Class());
    log(...JSON.parse(stringify(discovered(), made)).map((each) => each.$type));
    log(copy(made).every((each, index) => each.constructor === made[index].constructor), copy(made)[8].ammo);`;
  expect(await play(files, main, {}, { minify: true })).toEqual([
    "Hidden Expression Named Game.Map.Cave Game.Map.Forest Old lower Outer.Part Archer Made Wrapped Goblin Orc Deep.Down.Troll Bat Rat",
    "true 3",
  ]);
});

it("loads a save of auto, under the names that a class was exported by too", async () => {
  const files = {
    "src/model.js": `class Sword {} export { Sword as Blade }; export class Hero { hand = new Sword(); home = new Game.Cave() }
      export const Game = { Cave: class {} };`,
  };
  const main = `import * as model from "./src/model";
    const text = stringify(auto({ ...model, ...model.Game }), new model.Hero());
    log(text); log(stringify(discovered(), parse(discovered(), text)));`;
  expect(await play(files, main)).toEqual([
    '{"$type":"Hero","hand":{"$type":"Blade"},"home":{"$type":"Cave"}}',
    '{"$type":"Hero","hand":{"$type":"Sword"},"home":{"$type":"Game.Cave"}}',
  ]);
});

it("saves functions by name, and refuses those that have none", async () => {
  const files = {
    "src/ai.js": `export function patrol() {} export function act() { this.hp--; } export const AI = { flee() {} };
      const seeded = (n) => function () { return n++; }; export const RNG = seeded(2); export function update() {}
      export let step = () => 1; export const first = step; step = () => 2;
      export class Guard { think = () => this; other = () => 1; idle() {} static spawn() {} }`,
    "src/ui.js": "export function update() {}",
  };
  const main = `import { patrol, act, AI, RNG, first, update, Guard } from "./src/ai";
    const guard = new Guard(), functions = [patrol, act, AI.flee, guard.idle, Guard.spawn];
    log(...JSON.parse(stringify(discovered(), functions)).map((each) => each.$constant));
    log(copy(functions).every((each, index) => each === functions[index]));
    guard.think = patrol; log(copy(guard).think === patrol);
    for (guard.think of [() => 2, new Guard().think, guard.other, RNG, first, update]) attempt(() => copy(guard));
    log(copy(guard, discovered({ constants: { guardUpdate: update } })).think === update);`;
  const refused = expect.stringMatching(/^think: .*function.* cannot be saved/);
  expect(await play(files, main)).toEqual([
    "patrol act AI.flee Guard.prototype.idle Guard.spawn",
    "true",
    "true",
    refused,
    refused,
    refused,
    refused,
    expect.stringContaining('src/ai.js defines "step" more than once; rename one, or list each in constants'),
    expect.stringContaining('src/ai.js and src/ui.js each define "update"'),
    "true",
  ]);
});

it("makes bound methods again, and arrow fields that cover a method", async () => {
  const files = {
    "src/a.js": `class Actor { draw() { return "actor"; } }
      export class Clock { #tick = null; n = 1; constructor() { this.#tick = this.tick.bind(this); this.tick = this.tick.bind(this); }
        tick() { return this.n; } get hidden() { return this.#tick; } }
      export class Boat extends Actor { n = 1; fire = this.#shoot.bind(this); draw = () => this.n;
        constructor(move) { super(); if (move) this.move = move; this.move = this.move.bind(this); this.last = 2; }
        #shoot() { return this.n; } move() { return this.n; } }`,
  };
  const main = `import { Boat, Clock } from "./src/a";
    const [boat, clock] = copy([new Boat(), new Clock()]); boat.n = 5; clock.n = 6;
    log([boat.fire, boat.draw, boat.move, clock.tick, clock.hidden].map((each) => each()), Object.keys(boat));
    log(verify(discovered(), [boat, clock])); attempt(() => copy(new Boat(() => 0)));`;
  expect(await play(files, main)).toEqual([
    '[5,5,5,6,6] ["n","fire","draw","move","last"]',
    "[]",
    expect.stringMatching(/^move: a function cannot be saved/),
  ]);
});

it("reports a saved object that a module's variable holds now", async () => {
  const files = {
    "src/state.js": `export const LAVA = {}; export let units; export const start = () => (units = new Map());
      export class World { floor = LAVA; units = start(); } export const world = new World();`,
  };
  const main = `import { LAVA, world } from "./src/state";
    copy(world); log("-"); copy(world, discovered({ constants: { LAVA } }));
    log("-"); copy(world, discovered({ constants: { LAVA }, restored: ["units"] }));`;
  const loss = (name) => expect.stringMatching(new RegExp(`^loss: .*${name}(?=.*constants)(?=.*into)`));
  expect(await play(files, main)).toEqual([loss("LAVA"), loss("units"), "-", loss("units"), "-"]);
});

it("reports the initialised fields that an old save lacks, and leaves them out", async () => {
  const files = {
    "src/hero.ts": "export class Hero { hp = 1; mana = 5; note?: string; #xp = 0; wave = () => 1; }",
  };
  const main = `import "./src/hero"; const old = '{"$type":"Hero","hp":7}';
    log(Object.keys(parse(discovered(), old, { onLoss })));
    const game = discovered();
    game.register("Hero", game.classOf("Hero"), { version: 2, migrations: { 1: (old) => ({ ...old, mana: 0, "$#xp": 3 }) } });
    log(stringify(game, parse(game, old, { onLoss })));`;
  expect(await play(files, main)).toEqual([
    expect.stringMatching(/^loss: .*mana/),
    expect.stringMatching(/^loss: .*#xp/),
    '["hp","wave"]',
    '{"$type":"Hero","$version":2,"hp":7,"mana":0,"$#xp":3}',
  ]);
});

it("names the file of a class that has not run, and knows the class once it has", async () => {
  const files = { "src/boss.js": "export class Boss { #rage = 1; get rage() { return this.#rage } }" };
  const main = `const game = discovered(), load = () => parse(game, '{"$type":"Boss","$#rage":4}').rage;
    attempt(load); await import("./src/boss"); attempt(load);`;
  expect(await play(files, main)).toEqual([
    expect.stringContaining("src/boss.js, which has not run yet"),
    "4",
  ]);
});

it("keeps the content of built-in parents, and takes options from register", async () => {
  const files = {
    "src/bag.js": `export class Bag extends Map { #limit = 2; #view = new WeakRef({}); isFull = () => this.size >= this.#limit; }
      export class Path extends Array { #cost = 4; get cost() { return this.#cost; } }`,
  };
  const main = `import { Bag, Path } from "./src/bag";
    const game = discovered().register("Sack", Bag, { ignore: ["#view"] });
    const both = [new Bag([[1, 2], [3, 4]]), Path.of(1, 2)], [bag, path] = copy(both, game);
    log(bag.isFull(), bag.get(3), path.cost, [...path], JSON.parse(stringify(game, both))[0].$type);`;
  expect(await play(files, main)).toEqual(["true 4 4 [1,2] Sack"]);
});

it.each([false, true])(
  "restores a decorated class, with experimentalDecorators: %s",
  async (experimentalDecorators) => {
    const files = {
      "src/a.ts": `const noted = (..._: unknown[]) => {};
      @noted export class Orc { #hp = 3; @noted name = ["orc"]; hit = () => --this.#hp; }
      export default @noted class extends Orc { #rage = 1; roar = () => this.#rage; }`,
    };
    const main = `import Boss from "./src/a"; const boss = new Boss(); boss.hit(); const loaded = copy(boss);
    log(loaded.hit(), loaded.roar(), loaded.name, loaded instanceof Boss);`;
    const build = { target: "es2022", tsconfigRaw: { compilerOptions: { experimentalDecorators } } };
    expect(await play(files, main, {}, build)).toEqual(['1 1 ["orc"] true']);
  },
);

it("refuses to save what it could not load", async () => {
  const files = {
    "lib/base.js": "export class Base { #hidden = 1; }",
    "src/a.js": `import { Base } from "../lib/base"; export class Child extends Base { #own = 1; }
      export class Frozen extends (class {}) { #own = 1; } Object.freeze(Frozen);`,
  };
  const main = `import { Child, Frozen } from "./src/a";
    for (const Class of [Child, Frozen]) attempt(() => stringify(discovered(), new Class()));`;
  expect(await play(files, main)).toEqual([
    expect.stringMatching(/#private members from Base.*include/),
    expect.stringMatching(/Frozen.*frozen.*change that, or register it with a schema that/),
  ]);
});

it("includes a dependency by its name", async () => {
  const files = {
    "node_modules/dice/index.js": `export * from "./rng.js"; export { Node as A } from "./a.js"; export { Node as B } from "./b.js";`,
    "node_modules/dice/rng.js": "export class Rng { #seed = 1; next() { return this.#seed++; } }",
    "node_modules/dice/a.js": "export class Node {}",
    "node_modules/dice/b.js": "export class Node {}",
    "src/rng.js": "export class Rng {}",
  };
  const main = `import { Rng, A, B } from "dice"; import "./src/rng"; const rng = new Rng(); rng.next();
    log(stringify(discovered(), rng), copy(rng).next()); attempt(() => copy([new A(), new B()]));`;
  await expect(play(files, main, { include: ["src", "dice"] })).rejects.toThrow(
    /Rng in src\/rng.js and dice\/rng.js.*prefix: \{ "dice": "other." \}/,
  );
  expect(await play(files, main, { include: ["src", "dice"], prefix: { dice: "other." } })).toEqual([
    '{"$type":"other.Rng","$#seed":2} 2',
    expect.stringContaining('dice/a.js and dice/b.js each define "other.Node"'),
  ]);
});

it("loads into a running game, whose arrow functions stay its own", async () => {
  const files = {
    "src/w.js":
      "export class World { #day = 1; pass = () => ++this.#day; } export const world = new World();",
  };
  const main = `import { World, world } from "./src/w"; const schema = discovered().of(World), { pass } = world;
    const text = stringify(schema, world); pass(); pass();
    parse(schema, text, { into: world }); log(world.pass === pass, pass());`;
  expect(await play(files, main)).toEqual(["true 2"]);
});

it("names only what the first run of a self-calling function makes", async () => {
  const files = {
    "src/loop.js": `export const ages = []; export let next;
      (function frame(born) { const age = () => born; ages.push(age); next = () => frame(born + 1); })(0);`,
  };
  const main = `import { ages, next } from "./src/loop"; next(); next();
    log(globalThis[Symbol.for("tagwire.record.1")].names.filter(([, name]) => name === "age").length);
    for (const age of ages.slice(0, 2)) attempt(() => copy([age])[0]());`;
  expect(await play(files, main)).toEqual(["1", "0", expect.stringContaining("a function cannot be saved")]);
});

it("tells a class that a file replaces from a second one of its name", async () => {
  const files = {
    "src/a.js": `const armed = (Base) => class extends Base {}; export const all = [], Game = {};
      if (globalThis.hard) { Game.Orc = class {}; } else { Game.Orc = class {}; }
      export let Hero = class {}; Hero = armed(Hero);
      { const Boss = armed(Object); all.push(new Boss()); } { const Boss = armed(Object); all.push(new Boss()); }`,
  };
  const main = `import { all, Game, Hero } from "./src/a"; const [a, b] = all.map((each) => each.constructor);
    log(copy(new Game.Orc()) instanceof Game.Orc, copy(new Hero()) instanceof Hero); attempt(() => copy(all));
    log(copy(all, discovered().register("A", a).register("B", b))[0] instanceof a);`;
  expect(await play(files, main)).toEqual([
    "true true",
    expect.stringContaining('src/a.js defines "Boss" more than once; rename one, or register each'),
    "true",
  ]);
});

it("reports the fields that a constructor always assigns, if an old save lacks them", async () => {
  const files = {
    "src/a.ts": `export class Hero { mana: number; #xp: number;
        constructor(public name: string, public note?: string) { this.mana = 5; this.#xp = 0; this.hp = this.later = 1; this.foe = null;
          if (name) this.titled = true; if (!note) return; this.noted = true; }
        set hp(hp) {} flee() { delete this.foe; } }
      export const Orc = class { constructor() { this.rage = 1; } };
      export class Door { open = () => 1; constructor(open) { this.open = open ?? this.open; } }
      export class Pair extends Array { constructor() { super(); this.length = 1; this[0] = 1; } }
      export class Trap extends Error { constructor() { super(); this.message = "a"; this.name = "b"; this.stack = "c"; } }`,
  };
  const main = `import { Door, Hero, Orc, Pair, Trap } from "./src/a";
    log(stringify(auto({ Orc }), new Orc()), copy([new Door(), new Hero(""), new Pair(), new Trap()])[0].open());
    parse(discovered(), '[{"$type":"Hero"},{"$type":"Orc"}]', { onLoss });`;
  expect(await play(files, main)).toEqual([
    '{"$type":"Orc","rage":1} 1',
    ...["name", "mana", "#xp", "rage"].map((name) => expect.stringContaining(`the save has no "${name}"`)),
  ]);
});

it("refuses a field's function if loading would make another", async () => {
  const files = {
    "src/a.js": `export class Bird { act = () => "walks"; #rest = this.sit.bind(this); sit() {} fly() { return "flies"; }
      constructor(age) { if (age < 1) return; this.act = this.fly.bind(this); if (age < 2) return; this.#rest = this.fly.bind(this); } }`,
  };
  const main = `import { Bird } from "./src/a"; for (const age of [0, 1, 2]) attempt(() => copy(new Bird(age)).act());`;
  expect(await play(files, main, {}, { minify: true })).toEqual([
    expect.stringMatching(/^act: a function cannot be saved/),
    expect.stringMatching(/^\["\$#rest"\]: a function cannot be saved/),
    "flies",
  ]);
});

it("reports an object in a variable that started as a primitive, or that exports or the global object holds", async () => {
  const files = {
    "src/a.js":
      "export let target = false; export const aim = () => (target = {}); globalThis.TILES = { lava: {} };",
    "src/b.cjs": "exports.units = new Map(); exports.boss = null; exports.start = () => (exports.boss = {});",
  };
  const main = `import { aim } from "./src/a"; import b from "./src/b.cjs"; copy([aim(), TILES.lava, b.units, b.start()]);`;
  expect(await play(files, main)).toEqual(
    ["target", "TILES", "units", "boss"].map((name) => expect.stringContaining(`restored: ["${name}"]`)),
  );
});

it("runs no inherited setter for a field that TypeScript compiles to an assignment", async () => {
  const files = {
    "src/a.ts": `class Actor { at = { x: 0, z: 0 }; set x(x) { this.at.x = x; } set z(z) { this.at.z = z; } }
      export class Ship extends Actor { z = 5; #hp = 1; sum = () => this.at.x + this.at.z + this.#hp;
        constructor(public x: number) { super(); } }`,
  };
  const main = `import { Ship } from "./src/a"; const ship = copy(new Ship(2)); log(ship.sum(), Object.keys(ship));`;
  const build = { target: "es2022", tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } } };
  expect(await play(files, main, {}, build)).toEqual(['8 ["at","sum"]']);
});

it("reports an entry in a module's WeakMap, unless the game makes it again", async () => {
  const files = {
    "src/a.js": `const health = new WeakMap(), seen = new WeakSet();
      export class Unit { x = 1; constructor() { health.set(this, 10); } get hp() { return health.get(this); } }
      export class Tile { x = 1; look() { seen.add(this); } }`,
  };
  const main = `import { Tile, Unit } from "./src/a";
    const tiles = Array.from({ length: 300 }, () => new Tile()); copy(tiles); tiles[299].look();
    copy(new Unit()); copy(tiles); copy(tiles, discovered({ restored: ["seen"] }));
    log(copy(new Unit(), discovered().register("Unit", Unit, { create: () => new Unit() })).hp);`;
  expect(await play(files, main, {}, { minify: true })).toEqual([
    expect.stringMatching(/^loss: health has an entry for this object.*restored: \["health"]$/),
    expect.stringMatching(/^loss: \[299]: seen has an entry/),
    "10",
  ]);
});

it("reports an arrow field that was deleted, or whose function has a property", async () => {
  const files = { "src/a.js": "export class Trap { spring = () => 1; tick = () => 2; }" };
  const main = `import { Trap } from "./src/a"; const trap = new Trap();
    delete trap.spring; trap.tick.count = 3; copy(trap);
    trap.spring = undefined; delete trap.tick.count; trap.count = 3;
    const loaded = copy(trap); log(typeof loaded.spring, loaded.tick(), loaded.count);`;
  expect(await play(files, main)).toEqual([
    expect.stringMatching(/"spring" of .* is missing here.*assign undefined/),
    expect.stringMatching(/"tick" of .* without its "count"/),
    "undefined 2 3",
  ]);
});

it("names a static by its class's tag, so that the advice holds in a minified build", async () => {
  const files = { "src/a.js": "export class Level { static main = new Level(); n = 1; }" };
  const main = `import { Level } from "./src/a"; const state = { level: Level.main };
    for (const schema of [discovered(), discovered({ restored: ["Level.main"] })]) {
      Level.main.n = 1; state.level = Level.main;
      const text = stringify(schema, state, { onLoss });
      Level.main.n = 9; parse(schema, text, { into: state, onLoss }); log(Level.main.n);
    }`;
  const advice = expect.stringContaining('restored: ["Level.main"]');
  expect(await play(files, main, {}, { minify: true })).toEqual([advice, advice, "9", "1"]);
});

// The other frozen save, with a dependency and #private fields of one name, is loaded by .ci/plugin.
it("loads a frozen save of each kind of name, and writes it again", async () => {
  const frozen = readFileSync(
    new URL("../frozen/v1-additions-2/plugin-names.json", import.meta.url),
    "utf8",
  ).trim();
  const files = {
    "src/pet.js": "export default class {}",
    "src/guard.js": `import "./pet"; function patrol() { return "patrols"; } const AI = { flee: () => "flees" };
      const Game = { Map: { Cave: class {} } };
      class Guard { accessor mana = 5; #onHit = () => "cries"; idle() { return "idles"; } static shrug() { return "shrugs"; }
        get all() { return [this.think(), this.fear(), this.state(), this.#onHit(), this.mana, this.home instanceof Game.Map.Cave]; } }`,
  };
  const main = `import "./src/guard"; const guard = parse(discovered(), ${JSON.stringify(frozen)});
    log(guard.all); log(stringify(discovered(), guard));`;
  expect(await play(files, main, {}, { target: "es2022" })).toEqual([
    '["patrols","flees","idles","shrugs",2,true]',
    frozen,
  ]);
});
