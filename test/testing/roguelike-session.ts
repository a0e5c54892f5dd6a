// One run of the roguelike: continues the save in a file or starts a game, plays, saves, and prints the frames.
import { existsSync } from "node:fs";
import { loadFile, saveFile } from "tagwire/node";
import { verify } from "tagwire/testing";
import { Display } from "../../examples/roguelike/model/display.js";
import { Game } from "../../examples/roguelike/model/game.js";
import { ItemKind } from "../../examples/roguelike/model/items.js";
import { automatic, generated } from "../../examples/roguelike/saves.js";

const { route, file, seed, keys } = JSON.parse(process.argv[2]);
const frames = [];
const display = new Display((text) => frames.push(text));
// The first frame clears the terminal, and so differs from the rest.
display.show([]);
const { schema, options } = { automatic, generated }[route](display);

function start() {
  const game = new Game(seed, display);
  ItemKind.SCROLL.use(game.player);
  return game;
}

const game = existsSync(file) ? await loadFile(file, schema, options) : start();
for (const key of keys) game.play(key);
await saveFile(file, schema, game, { ...options, onLoss: "error" });
const differences = verify(schema, game, { ...options, strict: true });
console.log(JSON.stringify({ frames: frames.slice(1), differences }));
