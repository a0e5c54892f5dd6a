import { parse, stringify } from "tagwire";
import { discovered } from "tagwire/discovered";
import { made } from "./src/living.js";
import { patrol, World } from "./src/world.js";

export const game = discovered();

/** What a player would see of a new save, and of loading this one. It is the same in every toolchain. */
export async function play(save: string) {
  const schema = game.of(World);
  const world = new World();
  world.hero.hurt(3);
  world.hero.faint();
  world.hero.think = patrol;

  const loaded = parse(schema, save, { onLoss: "error" });
  const boss = '{"$type":"Boss","$#rage":4}';
  let early = "";
  try {
    parse(game, boss);
  } catch (error) {
    early = (error as Error).message;
  }
  const { Boss } = await import("./src/boss.js");
  return {
    saved: stringify(schema, world, { onLoss: "error" }),
    hero: loaded.hero.describe(loaded),
    hp: loaded.hero.hurt(1),
    isNext: loaded.turns.next() === loaded.hero,
    made,
    early,
    rage: parse(game.of(Boss), boss).roar(),
  };
}
