import { type Backend, createStore, indexedDbBackend, memoryBackend } from "tagwire/store";
import { describe, expect, it } from "vitest";
import { game, refusal, systemError } from "./support.js";

/** Fails the writes and removals, counted from 0, that `fails` picks. */
function failing(backend: Backend, fails: (write: number) => boolean, error: unknown): Backend {
  let writes = 0;
  const check = () => {
    if (fails(writes++)) throw error;
    return backend;
  };
  return {
    ...backend,
    setItemRaw: (key, text) => check().setItemRaw(key, text),
    removeItem: (key) => check().removeItem(key),
  };
}

const quota = new DOMException("no room", "QuotaExceededError");

describe.each([
  ["a write that fails", (write: number, at: number) => write === at],
  ["a crash", (write: number, at: number) => write >= at],
])("after %s", (_, fails) => {
  const STEPS = [0, 1, 2];

  it.each(STEPS)("at step %i, a slot and its label belong together, twice over", async (first) => {
    for (const second of STEPS) {
      const backend = memoryBackend();
      const sound = createStore(game, backend);
      await sound.set("a", { turn: 0 }, { label: "0" });
      let landed = 0;
      for (const [index, at] of [first, second].entries()) {
        const turn = index + 1;
        const store = createStore(
          game,
          failing(backend, (write) => fails(write, at), systemError("EIO")),
        );
        const saving = store.set("a", { turn }, { label: String(turn) });
        if (at === 2) landed = await saving.then(() => turn);
        else expect((await refusal(saving)).code).toBe("storage_failed");
        expect(await sound.get("a")).toEqual({ turn: landed });
        expect(await sound.list()).toMatchObject([{ name: "a", label: String(landed) }]);
      }
    }
  });

  it.each([0, 1])("at step %i, a new slot does not exist", async (at) => {
    const store = createStore(
      game,
      failing(memoryBackend(), (write) => fails(write, at), quota),
    );
    await refusal(store.set("a", { turn: 1 }));
    expect([await store.has("a"), await store.list()]).toEqual([false, []]);
  });
});

it("gives back the room that a refused new slot took", async () => {
  const backend = failing(memoryBackend(), (write) => write === 1, quota);
  await refusal(createStore(game, backend).set("a", { turn: 1 }));
  expect(await backend.getKeys()).toEqual([]);
});

it.each([
  [quota, "storage_full", "the storage is full; free some space"],
  [systemError("ENOSPC"), "storage_full", "the storage is full; free some space"],
  [new Error("OOM command not allowed"), "storage_full", "the storage is full; free some space"],
  [new Error("connection lost"), "storage_failed", "connection lost"],
  ["offline", "storage_failed", "offline"],
])("reports %s", async (cause, code, reason) => {
  const store = createStore(
    game,
    failing(memoryBackend(), () => true, cause),
  );
  const message = `a: not saved: ${reason}`;
  expect(await refusal(store.set("a", { turn: 1 }))).toMatchObject({ code, cause, message });
});

it("never takes a failed read for a missing slot", async () => {
  const cause = systemError("EACCES");
  for (const getItemRaw of [() => Promise.reject(cause), () => cause]) {
    const store = createStore(game, { ...memoryBackend(), getItemRaw });
    expect(await refusal(store.get("a", { default: null }))).toMatchObject({ code: "storage_failed", cause });
  }
});

it("reports a default that throws", async () => {
  const store = createStore(game, memoryBackend());
  const error = await refusal(store.get("a", { default: () => JSON.parse("{") }));
  expect(error).toMatchObject({ code: "callback_failed", cause: expect.any(SyntaxError) });
});

it("can be made where the browser's storage is missing, and says so on use", async () => {
  const error = await refusal(createStore(game, indexedDbBackend("game")).list());
  expect([error.code, error.message]).toEqual(["storage_failed", expect.stringContaining("indexedDB")]);
});
