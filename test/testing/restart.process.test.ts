import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { Random } from "../../examples/roguelike/model/random.js";
import { docBlock } from "../support/doc-blocks.js";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "tagwire-restart-"));
writeFileSync(join(folder, "package.json"), '{"type":"module"}');
afterAll(() => rmSync(folder, { recursive: true }));

function compile(...entryPoints) {
  const alias = Object.fromEntries(
    ["", "/node", "/testing"].map((part) => [`tagwire${part}`, here(`../../src${part || "/index"}.ts`)]),
  );
  buildSync({
    entryPoints,
    alias,
    outdir: folder,
    bundle: true,
    platform: "node",
    format: "esm",
    logLevel: "error",
  });
}

const node = (...args) =>
  execFileSync(process.execPath, args, { cwd: folder, encoding: "utf8", maxBuffer: 2 ** 26 }).trim();

describe("the recipe for a test across a restart", () => {
  function write(name, code = docBlock("recipes.md", name)) {
    writeFileSync(join(folder, name), code);
    return join(folder, name);
  }
  const incomes = () => node("restart.js").match(/(?<="gold":)\d+/g);
  beforeAll(() => compile(write("farm.ts"), write("restart.ts")));

  it("is needed, as neither verify nor a copy in the same process shows the lost cache", () => {
    const code = `
      import { auto, clone } from "tagwire";
      import { verify } from "tagwire/testing";
      import { Farm } from "./farm.js";
      const [schema, farm] = [auto({ Farm }), new Farm()];
      farm.play();
      const copy = clone(schema, farm);
      for (let turn = 0; turn < 99; turn++) for (const each of [farm, copy]) each.play();
      console.log(JSON.stringify([farm.gold, copy.gold, verify(schema, farm, { strict: true })]));`;
    compile(write("same-process.ts", code));
    expect(JSON.parse(node("same-process.js"))).toEqual([10000, 10000, []]);
  });

  it("shows it, and passes after the fix", () => {
    compile(write("session.ts"));
    expect(incomes()).toEqual(["10000", "8119"]);
    const fix = 'auto({}).register("Farm", Farm, { ignore: ["isPrepared"] })';
    compile(write("session.ts", docBlock("recipes.md", "session.ts").replace("auto({ Farm })", fix)));
    expect(incomes()).toEqual(["10000", "10000"]);
  });
});

describe.each(["automatic", "generated"])("the roguelike's %s save", (route) => {
  beforeAll(() => compile(here("roguelike-session.ts")));

  function session(name, seed, keys) {
    const file = join(folder, `${route}-${seed}-${name}.json`);
    const { frames, differences } = JSON.parse(
      node("roguelike-session.js", JSON.stringify({ route, file, seed, keys })),
    );
    expect(differences).toEqual([]);
    return { frames, save: readFileSync(file, "utf8") };
  }

  function keysOf(seed, length) {
    const random = new Random(seed);
    return Array.from({ length }, () => random.pick([..."hhjkllu"])).join("");
  }

  it("plays 500 more turns in a new process, as the game that was never stopped does", () => {
    const seen = new Set();
    for (const seed of [1, 2]) {
      const [before, after] = [keysOf(seed, seed === 1 ? 5 : 400), keysOf(99, 500)];
      const straight = session("straight", seed, before + after);
      const stopped = session("stopped", seed, before);
      for (const name of stopped.save.match(/Asleep|Confused|POTION|Loot/g) ?? []) seen.add(name);
      const resumed = session("stopped", seed, after);
      expect(resumed.frames).toEqual(straight.frames.slice(-500));
      expect(resumed.save).toBe(straight.save);
    }
    expect([...seen].sort()).toEqual(["Asleep", "Confused", "Loot", "POTION"]);
  });
});
