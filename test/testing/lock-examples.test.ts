import { checkLock } from "tagwire/testing";
import { it } from "vitest";
import { Display } from "../../examples/roguelike/model/display.js";
import { automatic, generated } from "../../examples/roguelike/saves.js";
import { world } from "../../examples/world/schema.js";

const display = new Display(() => {});

it.each([
  ["world/saves.lock.json", world],
  ["roguelike/generated.lock.json", generated(display).schema],
  ["roguelike/auto.lock.json", automatic(display).schema],
])("the example's old saves still load, by %s", (file, schema) => {
  checkLock(new URL(`../../examples/${file}`, import.meta.url), schema);
});
