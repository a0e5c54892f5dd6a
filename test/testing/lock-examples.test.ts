import { checkLock } from "tagwire/testing";
import { it } from "vitest";
import { Display } from "../../examples/roguelike/model/display.js";
import { Game } from "../../examples/roguelike/model/game.js";
import { ItemKind } from "../../examples/roguelike/model/items.js";
import { automatic, generated } from "../../examples/roguelike/saves.js";
import { world } from "../../examples/world/schema.js";

const display = new Display(() => {});

function played(turns) {
  const game = new Game(1, display);
  ItemKind.SCROLL.use(game.player);
  for (let turn = 0; turn < turns; turn++) game.play(".");
  return game;
}

it.each([
  ["world/saves.lock.json", world],
  ["roguelike/generated.lock.json", generated(display).schema],
  ["roguelike/auto.lock.json", automatic(display).schema, [played(0), played(100)]],
])("the example's old saves still load, by %s", (file, schema, samples = undefined) => {
  checkLock(new URL(`../../examples/${file}`, import.meta.url), schema, { samples });
});
