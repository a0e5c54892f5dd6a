import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { launchBrowser } from "../../scripts/browsers.js";
import { openPage } from "./drivers.js";
import { servePage } from "./page.js";

let browser: Browser;
let site: Awaited<ReturnType<typeof servePage>>;
let url: string;

beforeAll(async () => {
  site = await servePage();
  url = site.url;
  browser = await launchBrowser(process.env.TAGWIRE_BROWSER);
});

afterAll(async () => {
  await browser?.close();
  site?.stop();
});

/** Runs the body of an async function in the page. */
const inPage = (page, body: string) => page.evaluate(`(async () => { ${body} })()`);

async function visit(quota?: number) {
  const page = await openPage(browser, url, quota);
  await page.goto(url);
  return page;
}

it("fits the 256x256 world ten times in localStorage, even at two bytes a character", async () => {
  const body = `const store = createStore(world, localStorageBackend("game"), { gzip: true });
    const map = generateWorld(256, 256);
    for (let slot = 0; slot < 10; slot++) await store.set("slot-" + slot, map);
    const isExact = stringify(world, await store.get("slot-0")) === stringify(world, map);
    return [(await store.list()).length, isExact, Object.entries(localStorage).flat().join("").length];`;
  const [count, isExact, characters] = await inPage(await visit(), body);
  expect([count, isExact]).toEqual([10, true]);
  expect(characters * 2).toBeLessThan(5 * 2 ** 20);
});

it("takes a smaller save when localStorage is full", async () => {
  const body = `const store = createStore(game, localStorageBackend("game"));
    await store.set("a", { turn: 1, notes: "long" }, { label: "1" });
    for (let size = 1 << 23, filler = ""; size >= 1; size /= 2) {
      try { localStorage.filler = filler + "x".repeat(size); filler = localStorage.filler; } catch {}
    }
    const larger = await codeOf(store.set("a", { turn: 2, notes: "longer" }, { label: "2" }));
    await store.set("a", { turn: 3 }, { label: "3" });
    return [larger, await store.get("a"), (await store.list())[0].label];`;
  expect(await inPage(await visit(), body)).toEqual(["storage_full", { turn: 3 }, "3"]);
});

it("lists its own slots on unstorage's indexedb driver with a base", async () => {
  const body = `const on = (base) => createStorage({ driver: idbDriver({ base }) });
    const stores = [on("one"), on("two"), prefixStorage(on("one"), "player"), on()].map((storage) => createStore(game, storage));
    for (const [turn, store] of stores.entries()) await store.set("slot-" + turn, { turn });
    return Promise.all(stores.map(async (store) => (await store.list()).map(({ name }) => name)));`;
  expect(await inPage(await visit(), body)).toEqual([["slot-0"], ["slot-1"], ["slot-2"], ["slot-3"]]);
});

describe.each(["indexedDbBackend", "localStorageBackend"])("%s", (make) => {
  const setUp = `window.backend = ${make}("game"); window.store = createStore(game, backend, { gzip: true, backups: 2 });`;

  it("recovers from gzip data that is cut short or damaged", async () => {
    const body = `${setUp}
      for (const turn of [1, 2]) await store.set("a", { turn, notes: noise(200) });
      const whole = await backend.getItemRaw("a.json", {});
      const changed = typeof whole === "string" ? whole.slice(0, -7) + "((" + whole.slice(-5) : whole.with(-6, ~whole.at(-6));
      const seen = [];
      for (const damaged of [whole.slice(0, -40), changed]) {
        await backend.setItemRaw("a.json", damaged);
        const { turn } = await store.get("a", { recover: ({ error }) => seen.push(error.code) });
        seen.push(turn);
      }
      return seen;`;
    expect(await inPage(await visit(), body)).toEqual(["truncated", 1, "bad_gzip", 1]);
  });

  it("keeps the earlier save and its label when the quota is full", async () => {
    const body = `${setUp}
      await store.set("a", { turn: 1 }, { label: "small" });
      const code = await codeOf(store.set("a", { turn: 2, notes: noise(8e6) }, { label: "large" }));
      return [code, await store.get("a"), (await store.list())[0].label];`;
    const page = await visit(make === "indexedDbBackend" ? 400_000 : undefined);
    expect(await inPage(page, body)).toEqual(["storage_full", { turn: 1 }, "small"]);
  });

  it("keeps each save with its label when two tabs save at once", async () => {
    const first = await visit();
    const second = await first.context().newPage();
    await second.goto(url);
    // The first tab stalls between its save and its label, which is when the second one saves.
    const stall = `${setUp} const { setItemRaw } = backend;
      await new Promise((stalled) => {
        backend.setItemRaw = async (key, item) => {
          await setItemRaw(key, item);
          if (key === "a.json") await new Promise((resume) => setTimeout(resume, 1000, stalled()));
        };
        window.saving = store.set("a", { turn: 1 }, { label: "1" });
      });`;
    await inPage(first, stall);
    await inPage(second, `${setUp} await store.set("a", { turn: 2 }, { label: "2" });`);
    await inPage(first, "await saving;");
    await second.reload();
    const read = `${setUp} return [await store.get("a"), (await store.list())[0].label];`;
    expect(await inPage(second, read)).toEqual([{ turn: 2 }, "2"]);
  });

  it("autosaves as the page is left, and backs that save up like any other", async () => {
    const page = await visit();
    await inPage(
      page,
      `${setUp} const state = { turn: 1 };
       await autosave({ store, slot: "a", state: () => state, label: ({ turn }) => "" + turn, interval: 1e6 }).flush();
       state.turn = 2;`,
    );
    await page.reload();
    const body = `${setUp}
      const seen = [(await store.list())[0].label, (await store.get("a")).turn];
      await store.set("a", { turn: 3 });
      for (const key of ["a.json", "a.bak1", "a.bak2"]) {
        seen.push((await store.get("a", { recover() {} })).turn);
        await backend.removeItem(key);
      }
      return seen;`;
    expect(await inPage(page, body)).toEqual(["2", 2, 3, 2, 1]);
  });
});
