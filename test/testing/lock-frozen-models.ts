// The games of the frozen locks. Each takes the library, as the first lock was written by tagwire 0.2.0.

class Item {}
class Bow extends Item {}
class Hero {
  hp = 10;
  bag = [new Bow()];
  body = { x: 0 };
  move() {}
}
class Ghost {}

export const MIXINS = { bird: { move: () => "flies" } };

export function released({ auto, t }, { key = "hp", classes = { Hero, Bow }, mixins = MIXINS } = {}) {
  return t.object({
    [key]: key === "hp" ? t.int : t.int.aliases("hp"),
    world: t.union([auto(classes, { constants: { MIXINS: mixins } }).of(Hero), t.string]),
    shape: t.tagged("kind", { 1: t.object({}) }),
    names: t.map(t.int, t.string),
  });
}

export const samples = (key) => [{ [key]: 1, world: new Hero(), shape: { kind: "1" }, names: new Map() }];

export function withSamples({ auto, registry, t }, { hero = {}, defaultTag = "bow" } = {}) {
  const world = auto({ Bow, Ghost }, { constants: { MIXINS }, retired: ["Ogre"] }).register("Hero", Hero, {
    ignore: ["body"],
    keep: ["body.x"],
    overrides: ["move"],
  });
  const schema = t.object({
    heroes: t.array(world.of(Hero)),
    shop: t.array(registry(Item, { defaultTag, retired: ["axe"] }).register("bow", Bow)),
    shape: t.tagged("kind", [[1, t.object({})]]),
    names: t.map(t.int, t.string, { layout: "object" }),
  });
  const heroes = [{}, { move: MIXINS.bird.move }].map((own) => Object.assign(new Hero(), hero, own));
  return [schema, { samples: [{ heroes, shop: [], shape: { kind: 1 }, names: new Map() }] }];
}
