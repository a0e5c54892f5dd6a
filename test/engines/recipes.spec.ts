import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { afterAll, expect, it, onTestFinished } from "vitest";
import { launchBrowser } from "../../scripts/browsers.js";
import { docBlock } from "../support/doc-blocks.js";

const project = process.env.TAGWIRE_PROJECT;
if (!project) throw new Error("run these through .ci/engines");

/** For each recipe, code that lists what is in the scene of its `engine`, once that takes input. */
const SCENES = {
  "excalibur.ts":
    "engine.currentScene.actors.map(({ pos: { x, y }, rotation, gold }) => ({ x, y, rotation, gold }))",
  "phaser.ts":
    "engine.scene.scenes[0]?.children?.list.map(({ x, y, rotation, gold }) => ({ x, y, rotation, gold }))",
  "pixi.ts": "engine.stage.children.map(({ x, y, rotation, gold }) => ({ x, y, rotation, gold }))",
};
for (const name of Object.keys(SCENES)) writeFileSync(join(project, name), docBlock("recipes.md", name));

const browser = await launchBrowser("chromium");
afterAll(() => browser.close());

/** A page that runs this module. An error, or a warning of tagwire's, fails the test. */
async function open(contents, minify) {
  const stdin = { contents, resolveDir: project };
  const [{ text }] = buildSync({ stdin, bundle: true, format: "esm", minify, write: false }).outputFiles;
  const server = createServer(({ url }, response) => {
    const isScript = url === "/game.js";
    response.setHeader("Content-Type", `text/${isScript ? "javascript" : "html"}; charset=utf-8`);
    response.end(isScript ? text : '<!doctype html><body><script type="module" src="game.js"></script>');
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  const page = await browser.newPage({ viewport: { width: 400, height: 300 } });
  const complaints = [];
  page.on("pageerror", ({ message }) => complaints.push(message));
  page.on("console", (line) => line.text().startsWith("tagwire") && complaints.push(line.text()));
  onTestFinished(async () => {
    await page.close();
    server.close();
    expect(complaints).toEqual([]);
  });
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  return page;
}

it("compiles the recipes in strict mode, against the engines' types", () => {
  const tsc = fileURLToPath(new URL("../../node_modules/typescript/bin/tsc", import.meta.url));
  const flags = "--strict --noEmit --skipLibCheck --target es2022 --module preserve".split(" ");
  const { status, stdout } = spawnSync(process.execPath, [tsc, ...flags, ...Object.keys(SCENES)], {
    cwd: project,
    encoding: "utf8",
  });
  expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
});

it.each(Object.entries(SCENES))(
  "has the knight of %s back in the scene after a reload",
  async (name, list) => {
    const page = await open(
      `import { engine } from "./${name}";
     import { createStore, indexedDbBackend } from "tagwire/store";
     import { t } from "tagwire";
     globalThis.scene = () => ${list};
     globalThis.saved = () => createStore(t.json, indexedDbBackend("castle")).get("Slot 1", { default: {} });`,
      true,
    );
    const scene = () => page.evaluate("globalThis.scene?.()");
    const after = (moves) => [
      { x: 20 + 40 * moves, y: 20 + 30 * moves, rotation: expect.closeTo(0.25 * moves), gold: 5 * moves },
    ];
    async function move(count) {
      await page.keyboard.press("Space");
      await expect.poll(async () => (await page.evaluate("saved()")).gold).toBe(5 * count);
    }
    async function picture() {
      // Excalibur draws between the last two positions, so a move takes more than one frame to show.
      for (let frame = 0; frame < 5; frame++) await page.evaluate("new Promise(requestAnimationFrame)");
      return (await page.locator("canvas").screenshot()).toString("base64");
    }

    await expect.poll(scene).toEqual(after(0));
    const start = await picture();
    await move(1);
    await move(2);
    const moved = await picture();
    expect(moved).not.toBe(start);
    // The tag, the gold and the three names in `keep`, and nothing else of the engine's.
    expect(Object.keys(await page.evaluate("saved()"))).toHaveLength(5);

    await page.reload();
    await expect.poll(scene).toEqual(after(2));
    await expect.poll(picture).toBe(moved);
    await move(3);
    expect(await scene()).toEqual(after(3));
  },
);

it("refuses a bare subclass of Excalibur's Actor with advice that works", async () => {
  const page = await open(readFileSync(new URL("refusal.js", import.meta.url), "utf8"), false);
  await expect.poll(() => page.evaluate("globalThis.outcome")).toBeDefined();
  const { refusal, byPaths, whole, missed } = await page.evaluate("outcome");
  // The bundler numbers a class's name.
  expect(refusal).toMatch(/come from Actor\d?, the base class of Knight/);
  expect(refusal).toMatch(
    /ignore: Object.keys\(new Actor\d?\(\)\), create: \(\) => new Knight\(\).*keep: \["pos.x", "pos.y"]/,
  );
  for (const restored of [byPaths, whole])
    expect(restored).toEqual({ gold: 5, x: 60, y: 50, differences: [] });
  expect(missed).toContain("pos");
});
