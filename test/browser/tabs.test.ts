// Real tabs that share a slot, in Chromium, Firefox and WebKit.
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { launchBrowser } from "../../scripts/browsers.js";
import { servePage } from "./page.js";
import { launchWebKit } from "./webkit.js";

const isWebKit = process.env.TAGWIRE_BROWSER === "webkit";
const PATIENCE = { timeout: 30_000 };

let site: Awaited<ReturnType<typeof servePage>>;
let browser: Browser | Awaited<ReturnType<typeof launchWebKit>>;
let tabs: Pick<typeof browser, "newPage">;
let games = 0;

beforeAll(async () => {
  site = await servePage();
  browser = await (isWebKit ? launchWebKit() : launchBrowser(process.env.TAGWIRE_BROWSER));
  tabs = isWebKit ? browser : await browser.newContext();
});

afterAll(async () => {
  await browser?.close();
  site?.stop();
});

/** A slot at turn 1, with a tab that only looks at it. */
async function newGame(make: string) {
  const name = `game-${games++}`;
  const setUp = `window.store ??= createStore(game, ${make}("${name}"), { gzip: true, backups: 2 });`;
  async function openTab() {
    const page = await tabs.newPage();
    let isOpen = true;
    const close = () => {
      isOpen = false;
      return page.close({ runBeforeUnload: !isWebKit && process.env.TAGWIRE_BROWSER === "chromium" });
    };
    onTestFinished(() => isOpen && close());
    await page.goto(site.url);
    const run = (body: string) => page.evaluate(`(async () => { ${setUp} ${body} })()`);
    return { run, close, reload: () => page.reload(), leave: () => page.goto(`${site.url}away`) };
  }
  const observer = await openTab();
  await observer.run(`await store.set("a", { turn: 1 });`);
  return {
    name,
    observer,
    /** A tab with the program that the docs show. Its errors outlive it, in localStorage. */
    async play() {
      const tab = await openTab();
      await tab.run(`window.state = await store.get("a");
        const onError = ({ code }) => { localStorage["${name} errors"] = (localStorage["${name} errors"] ?? "") + code; };
        window.saving = autosave({ store, slot: "a", state: () => state, interval: 1e6, onError });
        await store.has("a");`);
      return tab;
    },
    errors: () => observer.run(`return localStorage["${name} errors"] ?? "";`),
    /** The slot's turn, and then those of its conflict copies. */
    turns: () =>
      observer.run(`const turns = [(await store.get("a")).turn];
        for (const { id, reason } of await store.copies("a"))
          if (reason === "conflict") turns.push((await store.get("a", { copy: id })).turn);
        return turns;`),
  };
}

describe.each(["indexedDbBackend", "localStorageBackend"])("%s", (make) => {
  it.each(["close", "reload", "leave"])("saves what was played on %s", async (end) => {
    const { play, turns, errors } = await newGame(make);
    const tab = await play();
    await tab.run("state.turn = 2;");
    await tab[end]();
    await expect.poll(turns, PATIENCE).toEqual([2]);
    expect(await errors()).toBe("");
  });

  it("keeps the progress of one tab when an untouched and a stale one close after it", async () => {
    const { play, turns } = await newGame(make);
    const [played, untouched, stale] = [await play(), await play(), await play()];
    await played.run("state.turn = 50; await saving.flush();");
    await expect.poll(turns, PATIENCE).toEqual([50]);
    await untouched.close();
    await stale.run("state.turn = 2;");
    await stale.close();
    await expect.poll(turns, PATIENCE).toEqual([50, 2]);
    await played.run("state.turn = 51;");
    await played.close();
    await expect.poll(turns, PATIENCE).toEqual([51, 2]);
  });

  // Playwright turns the other browsers' caches of pages off.
  it.runIf(isWebKit)(
    "does not let a page that comes Back from the cache replace later progress",
    async () => {
      const { play, turns } = await newGame(make);
      const cached = await play();
      await cached.run("state.turn = 2;");
      await cached.leave();
      await expect.poll(turns, PATIENCE).toEqual([2]);
      await (await play()).run("state.turn = 50; await saving.flush();");
      await cached.run("history.back();");
      await expect.poll(() => cached.run("return window.state?.turn;"), PATIENCE).toBe(2);
      await cached.run("state.turn = 3;");
      await cached.close();
      await expect.poll(turns, PATIENCE).toEqual([50, 3]);
    },
  );

  it("gives a stale tab one copy, until it takes the slot over", async () => {
    const { play, turns } = await newGame(make);
    const [played, stale] = [await play(), await play()];
    await played.run("state.turn = 50; await saving.flush();");
    await expect.poll(() => stale.run('return (await store.get("a")).turn;'), PATIENCE).toBe(50);
    for (const turn of [2, 3, 4])
      expect(await stale.run(`state.turn = ${turn}; return codeOf(saving.flush());`)).toBe("conflict");
    await expect.poll(turns, PATIENCE).toEqual([50, 4]);
    await stale.run("await saving.flush({ force: true });");
    await expect.poll(turns, PATIENCE).toEqual([4, 50]);
  });
});

const keepBusy = (name: string) => `const request = indexedDB.open("${name}");
  await new Promise((done) => { request.onsuccess = done; });
  const table = request.result.transaction("tagwire", "readwrite").objectStore("tagwire");
  (function again() { table.count().onsuccess = again; })();`;

it("saves a reloaded page whose transaction has to wait for another", async () => {
  const { name, play, turns } = await newGame("indexedDbBackend");
  const tab = await play();
  await tab.run(`state.turn = 2; ${keepBusy(name)}`);
  await tab.reload();
  await expect.poll(turns, PATIENCE).toEqual([2]);
});

describe("a closing save that does not fit in localStorage", () => {
  const LEAVE_ROOM_FOR_KEYS = `const { setItem } = Storage.prototype;
    Storage.prototype.setItem = function (key, text) {
      if (text.length > 30) throw new DOMException("full", "QuotaExceededError");
      setItem.call(this, key, text);
    };`;
  const LOAD = `const heard = [];
    const { turn } = await store.get("a", { onLoss: ({ reason }) => heard.push(reason) });
    return [turn, heard];`;
  const REPORTED = [1, [expect.stringMatching(/dropped the save.*await flush\(\)/)]];

  it.each(["idle", "busy"])("lands or is reported by the next load, with IndexedDB %s", async (state) => {
    const { name, play } = await newGame("indexedDbBackend");
    const tab = await play();
    await tab.run(`state.turn = 2; ${LEAVE_ROOM_FOR_KEYS} ${state === "busy" ? keepBusy(name) : ""}`);
    await tab.reload();
    expect([[2, []], REPORTED]).toContainEqual(await tab.run(LOAD));
  });

  // Frozen: this is the item as it is stored.
  const storeKey = (name: string) =>
    `localStorage["tagwire-closing:${name}/a.closing-1798136681872-1hjb9hc"] = "";`;

  it("is reported from its stored key alone", async () => {
    const { name, observer } = await newGame("indexedDbBackend");
    expect(await observer.run(storeKey(name) + LOAD)).toEqual(REPORTED);
  });

  it("is not reported after a later save whose backup failed", async () => {
    const { name, observer } = await newGame("indexedDbBackend");
    const failure = await observer.run(`${storeKey(name)}
      const { put } = IDBObjectStore.prototype;
      IDBObjectStore.prototype.put = function (item, key) {
        if (key === "a.bak1") throw new Error("refused");
        return put.call(this, item, key);
      };
      return store.set("a", { turn: 2 }).catch(({ reason }) => reason);`);
    expect(failure).toContain("saved, but not backed up");
    expect(await observer.run(LOAD)).toEqual([2, []]);
  });

  it("is not reported once a later closing save has landed", async () => {
    const { play } = await newGame("indexedDbBackend");
    const tab = await play();
    await tab.run(`state.turn = 2; ${LEAVE_ROOM_FOR_KEYS} IDBObjectStore.prototype.put = () => {};`);
    await tab.reload();
    const next = await play();
    await next.run("state.turn = 3;");
    await next.reload();
    expect(await next.run(LOAD)).toEqual([3, []]);
    expect(await next.run(`await store.copies("a"); ${LOAD}`)).toEqual([3, []]);
  });

  it("is reported until the slot is saved again, as after the flush that the notice advises", async () => {
    const { name, play } = await newGame("indexedDbBackend");
    const tab = await play();
    await tab.run(`state.turn = 2; ${LEAVE_ROOM_FOR_KEYS} IDBObjectStore.prototype.put = () => {};`);
    await tab.reload();
    expect(await tab.run(LOAD)).toEqual(REPORTED);
    const next = await play();
    await next.run(`state.turn = 3; ${LEAVE_ROOM_FOR_KEYS} await saving.flush(); ${keepBusy(name)}`);
    await next.reload();
    expect(await next.run(LOAD)).toEqual([3, []]);
    expect(
      await next.run(`return Object.keys(localStorage).filter((key) => key.includes("${name}/"));`),
    ).toEqual([]);
  });
});

it("saves a closing page whose database was deleted under it as a copy", async () => {
  const { name, observer, play } = await newGame("indexedDbBackend");
  const tab = await play();
  await observer.run(
    `await new Promise((done) => { indexedDB.deleteDatabase("${name}").onsuccess = done; });`,
  );
  // Only the closing save, without the ordinary one that hiding starts.
  await tab.run(`state.turn = 2; dispatchEvent(new Event("pagehide")); await saving.stop();`);
  const look = `const [copy] = await store.copies("a");
    return [await store.list(), copy?.reason, copy && (await store.get("a", { copy: copy.id })).turn];`;
  await expect.poll(() => observer.run(look), PATIENCE).toEqual([[], "conflict", 2]);
});

it("connects again when the connection is lost, and reports a closing save that has nowhere to go", async () => {
  const { play, turns, errors } = await newGame("indexedDbBackend");
  const tab = await play();
  await tab.run(`await saving.stop();
    const { open } = indexedDB;
    const requests = [];
    indexedDB.open = (name) => requests[requests.push(open.call(indexedDB, name)) - 1];
    window.lose = async () => {
      await store.has("a");
      for (const { result } of requests.splice(0)) { result.close(); result.dispatchEvent(new Event("close")); }
    };
    window.seen = [];
    window.saving = autosave({ store, slot: "a", state: () => state, interval: 1e6, onError: (error) => seen.push(error.reason) });
    await lose();
    await store.has("a");
    state.turn = 2;
    dispatchEvent(new Event("pagehide"));`);
  await expect.poll(turns, PATIENCE).toEqual([2]);
  const seen = await tab.run(`await lose();
    Storage.prototype.setItem = () => { throw new DOMException("full", "QuotaExceededError"); };
    state.turn = 3;
    dispatchEvent(new Event("pagehide"));
    await saving.stop();
    return seen;`);
  expect([seen, await errors()]).toEqual([[expect.stringContaining("IndexedDB is not connected")], ""]);
});

it("lands a large save although no timer fires, as in a throttled tab", async () => {
  const { observer } = await newGame("indexedDbBackend");
  const body = `window.setTimeout = () => {};
    const notes = noise(1e6);
    for (const turn of [2, 3]) await store.set("a", { turn, notes });
    return (await store.get("a")).notes === notes;`;
  expect(await observer.run(body)).toBe(true);
});
