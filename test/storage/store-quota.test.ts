import fc from "fast-check";
import { t } from "tagwire";
import { createStore, localStorageBackend, memoryBackend } from "tagwire/store";
import { afterEach, expect, it, vi } from "vitest";
import { stubLocalStorage } from "./backends.js";
import { game, refusal } from "./support.js";

afterEach(() => vi.unstubAllGlobals());

const sized = (turn: number, size: number) => ({ turn, notes: "x".repeat(size) });

it.each([0, 500])("takes a save of %i characters in place of 500 when the storage is full", async (size) => {
  const storage = stubLocalStorage();
  const store = createStore(game, localStorageBackend("game"), { summary: t.string });
  await store.set("a", sized(1, 500), { label: "1", summary: "old" });
  storage.quota = storage.used();
  await store.set("a", sized(2, size), { label: "2", summary: "new" });
  expect(await store.get("a")).toEqual(sized(2, size));
  expect(await store.list()).toMatchObject([{ label: "2", summary: "new" }]);
});

it("stores a save with its label if both fit, and otherwise changes nothing", async () => {
  const save = fc.record({ size: fc.nat(300), label: fc.nat(200) });
  await fc.assert(
    fc.asyncProperty(save, save, fc.nat(300), async (first, second, room) => {
      const storage = stubLocalStorage();
      const store = createStore(game, localStorageBackend("game"));
      const set = (turn, { size, label }) =>
        store.set("a", sized(turn, size), { label: `${turn}`.repeat(label) });
      await set(1, first);
      storage.quota = storage.used() + room;
      const fits = second.size + second.label <= first.size + first.label + room;
      if (fits) await set(2, second);
      else expect((await refusal(set(2, second))).reason).toMatch(/^not saved: the storage is full/);
      const [turn, { size, label }] = fits ? [2, second] : [1, first];
      expect(await store.get("a")).toEqual(sized(turn, size));
      expect(await store.list()).toMatchObject([{ label: `${turn}`.repeat(label) }]);
    }),
  );
});

it("saves although the backup does not fit, says so, and wears out no older backup", async () => {
  const storage = stubLocalStorage();
  const backend = localStorageBackend("game");
  const store = createStore(game, backend, { backups: 3 });
  for (const turn of [1, 2, 3]) await store.set("a", { turn });
  await store.set("a", sized(4, 1000));
  storage.quota = storage.used() + 300;
  for (const turn of [5, 6, 7]) {
    const error = await refusal(store.set("a", sized(turn, 1000)));
    expect([error.code, error.message]).toEqual([
      "storage_full",
      expect.stringMatching(/^a: saved, but not backed up/),
    ]);
    expect(await store.get("a")).toEqual(sized(turn, 1000));
  }
  expect(["a.bak2", "a.bak3"].map((key) => backend.getItemRaw(key, {}))).toEqual([
    '{"turn":3}',
    '{"turn":2}',
  ]);
});

it("gzips the backup of a plain save", async () => {
  const storage = stubLocalStorage();
  const backend = localStorageBackend("game");
  await createStore(game, backend).set("a", sized(1, 5000));
  storage.quota = storage.used();
  const store = createStore(game, backend, { gzip: true, backups: 2 });
  for (const turn of [2, 3]) await store.set("a", sized(turn, 5000));
  for (const key of ["a.json", "a.bak1"]) backend.removeItem(key);
  expect(await store.get("a", { recover() {} })).toEqual(sized(1, 5000));
});

it("replaces nothing that it has no room to set aside", async () => {
  const storage = stubLocalStorage();
  const backend = localStorageBackend("game");
  backend.setItemRaw("a.json", '{"$version":2}');
  for (const room of [0, 60]) {
    storage.quota = storage.used() + room;
    const store = createStore(game, backend, { backups: 1 });
    expect((await refusal(store.set("a", sized(1, 100)))).code).toBe("storage_full");
    expect([backend.getKeys(), backend.getItemRaw("a.json", {})]).toEqual([["a.json"], '{"$version":2}']);
  }
});

it("loses neither the save nor every backup, wherever a crash stops a save", async () => {
  for (let step = 0, hasCrashed = true; hasCrashed; step++) {
    const backend = memoryBackend();
    const sound = createStore(game, backend, { gzip: true, backups: 2 });
    for (const turn of [1, 2, 3]) await sound.set("a", { turn }, { label: `${turn}` });
    let steps = step;
    const dying = (name) => (key, text) => (steps-- > 0 ? backend[name](key, text) : Promise.reject("crash"));
    const crashing = { ...backend, setItemRaw: dying("setItemRaw"), removeItem: dying("removeItem") };
    await Promise.allSettled([
      createStore(game, crashing, { gzip: true, backups: 2 }).set("a", { turn: 4 }, { label: "4" }),
    ]);
    hasCrashed = steps < 0;
    const { turn } = await sound.get("a");
    expect(turn).toBe(step < 2 ? 3 : 4);
    expect(await sound.list()).toMatchObject([{ label: `${turn}` }]);
    backend.removeItem("a.json");
    expect(await sound.get("a", { recover() {} })).toEqual({ turn: hasCrashed ? 2 : 3 });
  }
});

it("saves in a frame that may not use Web Locks", async () => {
  const request = vi.fn().mockRejectedValue(new DOMException("denied", "SecurityError"));
  vi.stubGlobal("navigator", { locks: { request } });
  const store = createStore(game, memoryBackend());
  await store.set("a", { turn: 1 });
  expect([await store.get("a"), request.mock.calls.length]).toEqual([{ turn: 1 }, 2]);
});
