import fs from "node:fs";
import { createStore, memoryBackend } from "tagwire/store";
import { expect, it } from "vitest";
import { likeIndexedDb } from "./places.js";
import { game } from "./support.js";

const frozen = JSON.parse(
  fs.readFileSync(new URL("../frozen/v1-additions-2/slot-copies.json", import.meta.url), "utf8"),
);

function storeWith(items, wrap) {
  const memory = memoryBackend();
  for (const [key, text] of Object.entries(items)) memory.setItemRaw(key, text);
  return createStore(game, wrap(memory));
}

/** Each turn was saved that many seconds after the start. */
async function copiesIn(store) {
  const shown = [];
  for (const { id, reason, savedAt } of await store.copies("a")) {
    const { turn } = await store.get("a", { copy: id });
    expect(savedAt).toEqual(new Date(1e12 + turn * 1000));
    shown.push(`${reason} ${turn}`);
  }
  return shown;
}

it("opens the frozen copies on a user's back end", async () => {
  const store = storeWith(frozen.own, (memory) => ({ ...memory }));
  expect(await store.get("a")).toEqual({ turn: 4, notes: "é🌍" });
  expect(await copiesIn(store)).toEqual(["conflict 5", "backup 3", "backup 1"]);
});

it("opens the frozen saves of two closing pages, before and after they are put in place", async () => {
  const store = storeWith(frozen.indexedDb, likeIndexedDb);
  for (let round = 0; round < 2; round++) {
    expect([await store.get("a"), await store.list()]).toMatchObject([{ turn: 6 }, [{ label: "turn 6" }]]);
    expect(await copiesIn(store)).toEqual(["conflict 7", "conflict 5", "backup 3", "backup 1"]);
  }
});

it("opens the save of a closing page of release 0.2, and replaces it", async () => {
  const store = storeWith({ "a.json": '{"turn":1}', "a.last": '{"label":"2"}\n{"turn":2}' }, likeIndexedDb);
  expect([await store.get("a"), await store.list()]).toEqual([{ turn: 2 }, [{ name: "a", label: "2" }]]);
  await store.set("a", { turn: 3 });
  expect([await store.get("a"), await store.copies("a")]).toEqual([{ turn: 3 }, []]);
});
