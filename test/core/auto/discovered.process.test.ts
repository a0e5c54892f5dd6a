import { expect, it } from "vitest";
import { play } from "../../plugin/games.js";

const files = {
  "src/game.js": `
    export function rest() { return "rest"; }
    export class Hero {
      #hp = 10;
      #bag = [];
      #horn = new WeakMap();
      mana = 5;
      act = () => this.#hp;
      hit() { this.#bag.push(this.#hp--); }
      get bag() { return this.#bag; }
      get hp() { return this.#hp; }
      set hp(hp) { this.#hp = hp; }
    }
    export const units = new Map();
    export const state = { units, day: 1 };`,
};
const START = `import { t } from "tagwire"; import { Hero, rest, state, units } from "./src/game";
  const game = (more, options) => discovered(options).register("Hero", Hero, { ignore: ["#horn"], ...more });`;

it("fills #private fields in place, drops a stale named function, and takes a refused save back", async () => {
  const main = `${START} const hero = new Hero(), { bag } = hero; hero.hit();
    const text = stringify(game(), hero); hero.hit(); hero.extra = rest;
    attempt(() => parse(game({ afterLoad() { throw Error("no"); } }), text, { into: hero }));
    log(hero.hp, bag, "extra" in hero);
    parse(game(), text, { into: hero, onLoss });
    log(hero.act(), bag, hero.bag === bag, "extra" in hero);`;
  expect(await play(files, main)).toEqual([
    expect.stringContaining("afterLoad threw"),
    "8 [10,9] true",
    "9 [10] true false",
  ]);
});

it("reports an arrow field that into cannot make again, and no field that merge keeps", async () => {
  const main = `${START} const hero = new Hero(), text = stringify(game(), hero); hero.act = rest;
    parse(game(), text, { into: hero, onLoss }); log(hero.act());
    const old = '{"$type":"Hero","$#bag":[]}', merged = parse(game(), old, { into: new Hero(), merge: true, onLoss });
    log(merged.hp, merged.mana);`;
  expect(await play(files, main)).toEqual([
    expect.stringMatching(/^loss: .*"act" of this Hero was reassigned/),
    "rest",
    "10 5",
  ]);
});

it("refuses a #private field that is gone until it is ignored, and one that needs the plugin", async () => {
  const main = `${START} const text = '{"$type":"Hero","mana":1,"$#hp":2,"$#bag":[],"$#old:1":3}';
    attempt(() => parse(game(), text));
    log(parse(game({ ignore: ["#horn", "#old"] }), text, { onLoss }).hp);
    attempt(() => parse(auto({}).register("Hero", Hero, { create: () => new Hero() }), text));`;
  expect(await play(files, main)).toEqual([
    expect.stringContaining('ignore "#old"'),
    "2",
    expect.stringContaining("tagwire/plugin"),
  ]);
});

it("loads its saves after the class has been given a schema", async () => {
  const main = `${START} const hero = new Hero(); hero.hit();
    const schema = t.class(Hero, { fields: { hp: t.int, mana: t.int, bag: t.array(t.int), act: t.ignore } });
    const loaded = parse(game({ schema }), stringify(game(), hero), { onLoss }); log(loaded.hp, loaded.bag);`;
  expect(await play(files, main)).toEqual(["9 [10]"]);
});

it("reports a module's variable in the save until it is named in restored", async () => {
  const main = `${START} units.set("a", new Hero());
    stringify(game(), state, { onLoss });
    const schema = game({}, { restored: ["units"] }), text = stringify(schema, state, { onLoss });
    units.clear(); parse(schema, text, { into: state, onLoss }); log(units.get("a").act());`;
  expect(await play(files, main)).toEqual([
    expect.stringMatching(/^loss: units: this is units.*restored/),
    "10",
  ]);
});

it("makes an arrow field again that covers a method, and saves its replacement by name", async () => {
  const source = `export function rest() { return "rest"; }
    class Actor { update() { return "engine"; } }
    export class Ship extends Actor { x = 1; update = () => this.x; }`;
  const main = `import { Ship, rest } from "./src/ship"; const ship = new Ship(); ship.x = 4;
    log(stringify(discovered(), ship), copy(ship).update());
    ship.update = rest; log(copy(ship).update());
    ship.update = 1; attempt(() => copy(ship));
    attempt(() => parse(discovered(), '{"$type":"Ship","x":1,"update":1}'));`;
  expect(await play({ "src/ship.js": source }, main)).toEqual([
    '{"$type":"Ship","x":4} 4',
    "rest",
    expect.stringContaining("hides a method"),
    expect.stringContaining("never replaces"),
  ]);
});
