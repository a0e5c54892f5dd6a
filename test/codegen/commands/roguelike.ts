import { fileURLToPath } from "node:url";
import { parse, stringify } from "tagwire";
import { generate } from "tagwire/codegen";
import { verify } from "tagwire/testing";
import { describe, expect, it } from "vitest";
import { Display } from "../../../examples/roguelike/model/display.js";
import { Game } from "../../../examples/roguelike/model/game.js";
import { ItemKind } from "../../../examples/roguelike/model/items.js";
import { Random } from "../../../examples/roguelike/model/random.js";
import { automatic, generated } from "../../../examples/roguelike/saves.js";
import { smallProject } from "../support.js";

const inExample = (path: string) =>
  fileURLToPath(new URL(`../../../examples/roguelike/${path}`, import.meta.url));

function screen() {
  const frames: string[] = [];
  const display = new Display((text) => frames.push(text));
  // The first frame clears the terminal, and so differs from the rest.
  display.show([]);
  return { display, frames };
}

function play(game: Game, seed: number, turns: number) {
  const keys = new Random(seed);
  for (let turn = 0; turn < turns; turn++) game.play(keys.pick([..."hhjkllu"]));
}

describe.each(Object.entries({ automatic, generated }))("the roguelike's %s save", (_, route) => {
  it("plays 500 more turns after a load, as the game that was never saved does", () => {
    const seen = new Set<string>();
    for (const seed of [1, 2]) {
      const [before, after] = [screen(), screen()];
      const game = new Game(seed, before.display);
      ItemKind.SCROLL.use(game.player);
      play(game, seed, seed === 1 ? 5 : 400);
      const [saving, loading] = [route(before.display), route(after.display)];
      const text = stringify(saving.schema, game, { ...saving.options, onLoss: "error" });
      expect(verify(saving.schema, game, saving.options)).toEqual([]);
      const loaded = parse(loading.schema, text, loading.options);
      for (const name of text.match(/Asleep|Confused|POTION|Loot/g) ?? []) seen.add(name);

      play(game, 99, 500);
      play(loaded, 99, 500);
      expect(after.frames.slice(1)).toEqual(before.frames.slice(-500));
      expect(stringify(loading.schema, loaded, loading.options)).toBe(
        stringify(saving.schema, game, saving.options),
      );
    }
    expect([...seen].sort()).toEqual(["Asleep", "Confused", "Loot", "POTION"]);
  });
});

it("has the schemas that generate writes from the one mark", () => {
  const warnings: string[] = [];
  const { changed } = generate(inExample("model"), {
    out: inExample("schemas.gen.ts"),
    tsconfig: smallProject({}, { lib: ["ES2023"], noUncheckedIndexedAccess: false })("tsconfig.json"),
    tags: "class-name",
    context: ["Display"],
    check: true,
    onWarning: (message) => warnings.push(message),
  });
  expect({ changed, warnings }).toEqual({ changed: false, warnings: [] });
});
