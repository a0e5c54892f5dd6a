import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import * as core from "tagwire";
import * as store from "tagwire/store";
import { afterAll, beforeAll, expect, it } from "vitest";
import { launchBrowser } from "../../scripts/browsers.js";

const library = readFileSync(new URL("../../dist/tagwire.min.js", import.meta.url), "utf8");

const GAME = `
  function Hero() { this.visits = 0; this.bag = new Map([["é", new Uint8Array([7])]]); this.self = this; }
  Hero.prototype.visit = function () { return ++this.visits; };
  var slots = tagwire.createStore(tagwire.auto({ Hero: Hero }).of(Hero), tagwire.localStorageBackend(location.pathname), { gzip: true });
  window.played = slots.has("Slot 1")
    .then(function (has) { return has ? slots.get("Slot 1") : new Hero(); })
    .then(function (hero) {
      var seen = [hero.visit(), hero.self === hero, hero.bag.get("é")[0]];
      return slots.set("Slot 1", hero).then(function () { return seen; });
    });`;

const OLD_BROWSER = `
  delete Object.hasOwn; delete String.prototype.replaceAll; delete String.prototype.at; delete window.WeakRef;
  for (const name of ["at", "findLast", "findLastIndex", "toSorted", "toReversed", "with"]) delete Array.prototype[name];`;

const PAGES = {
  "/by-address": '<script src="/tagwire.min.js"></script>',
  "/pasted-into-a-function": `<script>(function () { ${library} })();</script>`,
  "/old-browser": `<script>${OLD_BROWSER}</script><script src="/tagwire.min.js"></script>`,
};

const server = createServer(({ url }, response) => {
  const isScript = url === "/tagwire.min.js";
  response.setHeader("content-type", `text/${isScript ? "javascript" : "html"}; charset=utf-8`);
  response.end(isScript ? library : `<!doctype html>${PAGES[url]}<script>${GAME}</script>`);
});
let browser: Awaited<ReturnType<typeof launchBrowser>>;

beforeAll(async () => {
  await once(server.listen(0, "127.0.0.1"), "listening");
  browser = await launchBrowser(process.env.TAGWIRE_BROWSER);
});

afterAll(async () => {
  await browser?.close();
  server.close();
});

it.each(Object.keys(PAGES))("keeps a game from one visit to the next, in %s", async (path) => {
  const page = await browser.newPage();
  for (const visit of [1, 2]) {
    await page.goto(`http://127.0.0.1:${server.address().port}${path}`);
    expect(await page.evaluate("played")).toEqual([visit, true, 7]);
  }
  expect(await page.evaluate("Object.keys(tagwire).sort()")).toEqual(
    Object.keys({ ...core, ...store }).sort(),
  );
  await page.close();
});

it("has nothing that would end or change it inside a page", () => {
  expect(library.match(/<\/script|<!--|\0/gi)).toBeNull();
});
