import { parseArgs } from "node:util";
import { TagwireError } from "tagwire";
import { loadFile, saveFile } from "tagwire/node";
import { Display } from "./model/display.js";
import { Game } from "./model/game.js";
import { automatic, generated } from "./saves.js";

const { values, positionals } = parseArgs({ options: { auto: { type: "boolean" } }, allowPositionals: true });
const path = positionals[0] ?? `examples/roguelike/saves/${values.auto ? "auto" : "generated"}.json`;
const display = new Display((text) =>
  process.stdout.write(`${text}Arrows or hjkl move, u uses, . waits, q saves and quits.\n`),
);
const { schema, options } = values.auto ? automatic(display) : generated(display);

const ARROWS: Record<string, string> = { A: "k", B: "j", C: "l", D: "h" };
const CTRL_C = "\x03";

async function continueOrStart(): Promise<Game> {
  try {
    return await loadFile(path, schema, options);
  } catch (error) {
    // Only a missing save starts a new game: a damaged one must not be overwritten.
    if (!(error instanceof TagwireError) || error.code !== "not_found") throw error;
    return new Game(Date.now(), display);
  }
}

async function playUntilQuit(game: Game): Promise<void> {
  if (process.stdin.isTTY) process.stdin.setRawMode(true);
  game.draw();
  for await (const input of process.stdin) {
    for (const key of String(input).replace(/.\[([A-D])/g, (_, code) => ARROWS[code])) {
      if (key === "q" || key === CTRL_C) return;
      if ("hjklu.".includes(key)) game.play(key);
    }
  }
}

try {
  const game = await continueOrStart();
  await playUntilQuit(game);
  await saveFile(path, schema, game, options);
  console.log(`Turn ${game.turn} is saved in ${path}.`);
} catch (error) {
  if (!(error instanceof TagwireError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
