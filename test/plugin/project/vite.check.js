import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import tagwire from "tagwire/plugin";
import { build, createServer, preview } from "vite";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { launchBrowser } from "./browsers.js";
import { frozen, options, played } from "./expected.js";

let browser;
beforeAll(async () => {
  browser = await launchBrowser("chromium");
});
afterAll(() => browser.close());

const local = { host: "127.0.0.1", port: 0 };
const config = (root, more) => ({
  root: resolve(root),
  logLevel: "error",
  server: local,
  preview: local,
  ...more,
});

/** A copy of the game that a test may edit. */
function copyOfGame(name) {
  cpSync("game", `out/${name}`, { recursive: true });
  const plugins = [tagwire.vite({ ...options, include: ["src", "rot-js"] })];
  return config(`out/${name}`, { plugins, cacheDir: resolve(`node_modules/.vite-${name}`) });
}

async function open(server) {
  const page = await browser.newPage();
  const uncaught = [];
  page.on("pageerror", ({ message }) => uncaught.push(message));
  page.setDefaultTimeout(200_000);
  onTestFinished(async () => {
    await page.close();
    await server.close();
    expect(uncaught).toEqual([]);
  });
  await page.goto(server.resolvedUrls.local[0]);
  return page;
}

const serve = async (settings) => open(await (await createServer(settings)).listen());

async function serveBuilt(settings) {
  await build(settings);
  return open(await preview(settings));
}

it("the dev server", async () => {
  const page = await serve(copyOfGame("dev"));
  expect(await page.evaluate((save) => play(save), frozen)).toEqual(played);
});

it("a minified build for ES2020", async () => {
  const page = await serveBuilt({ ...copyOfGame("built"), build: { target: "es2020" } });
  expect(await page.evaluate((save) => play(save), frozen)).toEqual(played);
});

it("the first example of the manual, which prints what it says", async () => {
  const manual = readFileSync("node_modules/tagwire/docs/plugin.md", "utf8");
  const files = [...manual.matchAll(/^```js\n\/\/ (\S+)\n([\s\S]*?)^```/gm)];
  mkdirSync("out/manual/src/model", { recursive: true });
  for (const [, name, code] of files) writeFileSync(`out/manual/${name}`, code);
  await build(config("out/manual", { build: { ssr: "src/main.js" } }));
  const printed = execFileSync(process.execPath, ["out/manual/dist/main.js"], { encoding: "utf8" });
  expect(printed.trim().split("\n")).toEqual([...manual.matchAll(/\/\/ → (.*)/g)].map(([, line]) => line));
});

it("hot reloading, which keeps a class's options and saves its earlier instances", async () => {
  const settings = copyOfGame("hot");
  const file = "out/hot/src/boss.ts";
  const source = `${readFileSync(file, "utf8")}\nimport.meta.hot.accept();\nwindow.Boss = Boss;\n`;
  writeFileSync(file, source);
  writeFileSync("out/hot/page.js", `import "./src/boss";\n${readFileSync("game/page.js", "utf8")}`);
  const page = await serve(settings);
  await page.evaluate(() => {
    game.register("Boss", Boss, { ignore: ["sprite"] });
    window.earlier = Object.assign(new Boss(), { sprite: document.body });
  });
  writeFileSync(file, source.replace("=> this.#rage", "=> this.#rage * 100"));
  await page.waitForFunction(() => !(earlier instanceof Boss));
  const roar = await page.evaluate(() => parse(game, stringify(game, earlier)).roar());
  expect(roar).toBe(100);

  // The file that imports discovered has not changed, but what it was told of the others has.
  writeFileSync("out/hot/src/boss.ts", "export class Dragon {}\nwindow.Dragon = Dragon;\n");
  writeFileSync("out/hot/src/moved.ts", "export class Boss {}\n");
  await expect
    .poll(
      async () => {
        await page.reload();
        return page.evaluate(() => parse(game, '{"$type":"Boss"}')).catch(String);
      },
      { timeout: 100_000 },
    )
    .toContain("src/moved.ts, which has not run yet");
});

it("the example, whose save from the dev server loads in the minified build", async () => {
  const press = async (page, button) => {
    await page.click(`#${button}`);
    return page.textContent("#message");
  };
  const saved = (page) => page.evaluate(() => localStorage.sheepdog);
  const dev = await serve(config("sheepdog"));
  await dev.waitForSelector("#score:has-text('Round 1')");
  await dev.keyboard.down("ArrowRight");
  await dev.keyboard.press("b");
  await dev.waitForFunction(() => !document.querySelector("#score").textContent.includes("after 0.0 s"));
  expect(await press(dev, "save")).toMatch(/^Saved/);
  const save = await saved(dev);
  expect(JSON.parse(save).dog["$#stamina:2"]).toBeLessThan(3);
  const score = await dev.textContent("#score");
  await dev.close();

  const built = await serveBuilt(config("sheepdog"));
  await built.evaluate((text) => localStorage.setItem("sheepdog", text), save);
  expect(await press(built, "load")).toMatch(/^Loaded/);
  expect(await built.textContent("#score")).toBe(score);
  await built.evaluate(() => localStorage.clear());
  await press(built, "save");
  expect(await saved(built)).toBe(save);
  await built.keyboard.press("b");
  await built.waitForFunction((before) => document.querySelector("#score").textContent !== before, score);
});
