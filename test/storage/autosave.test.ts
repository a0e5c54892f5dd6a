import { t } from "tagwire";
import { autosave as autosaveAnywhere, loadFile } from "tagwire/node";
import { autosave, createStore, localStorageBackend, memoryBackend } from "tagwire/store";
import { afterEach, beforeEach, expect, it, onTestFinished, vi } from "vitest";
import { stubLocalStorage } from "./backends.js";
import { contents, game, refusal, scratch } from "./support.js";

beforeEach(() => vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] }));
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

/** An autosave every 100 ms, to a back end that takes `delay` to write a save. */
function started({ delay = 0, ...options } = {}) {
  const memory = memoryBackend();
  const play = { state: { turn: 0 }, written: [], failure: undefined, onError: vi.fn() };
  async function setItemRaw(key, text) {
    if (key === "auto.json") {
      if (delay) await new Promise((resolve) => setTimeout(resolve, delay));
      if (play.failure) throw play.failure;
      play.written.push(JSON.parse(text).turn);
    }
    memory.setItemRaw(key, text);
  }
  const store = createStore(game, { ...memory, setItemRaw }, { summary: t.int });
  const saving = autosave({
    store,
    slot: "auto",
    state: () => play.state,
    interval: 100,
    onError: play.onError,
    ...options,
  });
  onTestFinished(saving.stop);
  return Object.assign(play, { store, saving });
}

it("saves at each interval what has changed, with label and summary, until it is stopped", async () => {
  const listeners = () => ["exit", "SIGINT"].map((event) => process.listenerCount(event));
  const before = listeners();
  const play = started({ label: ({ turn }) => `day ${turn}`, summary: ({ turn }) => turn });
  for (const state of [undefined, { turn: 1 }, { turn: 1 }, { turn: 2 }]) {
    play.state = state;
    await vi.advanceTimersByTimeAsync(100);
  }
  await play.saving.stop();
  play.state = { turn: 3 };
  await vi.advanceTimersByTimeAsync(1000);
  expect([play.written, listeners()]).toEqual([[1, 2], before]);
  expect(await play.store.list()).toMatchObject([{ name: "auto", label: "day 2", summary: 2 }]);
});

it("never overlaps saves, and gives the flushes during one a single save of the newest state", async () => {
  const play = started({ delay: 1000 });
  await vi.advanceTimersByTimeAsync(900);
  const flushes = [1, 2, 3].map((turn) => {
    play.state = { turn };
    return play.saving.flush();
  });
  const stopped = play.saving.stop().then(() => [...play.written]);
  await vi.advanceTimersByTimeAsync(5000);
  await Promise.all(flushes);
  expect([await stopped, play.written]).toEqual([
    [0, 3],
    [0, 3],
  ]);
});

it("reports failures and tries again", async () => {
  const play = started();
  play.failure = new Error("offline");
  await vi.advanceTimersByTimeAsync(200);
  expect((await refusal(play.saving.flush())).message).toBe("auto: not saved: offline");
  expect(play.onError.mock.calls).toMatchObject(Array(2).fill([{ code: "storage_failed", file: "auto" }]));
  play.failure = undefined;
  await vi.advanceTimersByTimeAsync(100);
  expect(play.written).toEqual([0]);
});

it("reports a state that throws or does not fit", async () => {
  const state = vi.fn(() => JSON.parse("{")).mockReturnValueOnce({ turn: "x" });
  const play = started({ state });
  await vi.advanceTimersByTimeAsync(200);
  expect(play.onError.mock.calls).toMatchObject([[{ code: "wrong_type" }], [{ code: "callback_failed" }]]);
});

it.each([{ interval: 0 }, { interval: "1" }, { state: {} }, { onError: 1 }, { slot: "" }, { store: {} }])(
  "refuses %j",
  (wrong) => expect(() => started(wrong)).toThrow(expect.objectContaining({ code: "invalid_argument" })),
);

it("saves when the page is hidden, and at once when it is closed", async () => {
  const [document, window] = [
    Object.assign(new EventTarget(), { visibilityState: "hidden" }),
    new EventTarget(),
  ];
  vi.stubGlobal("document", document);
  vi.stubGlobal("addEventListener", window.addEventListener.bind(window));
  stubLocalStorage();
  const backend = localStorageBackend("game");
  const store = createStore(game, backend, { gzip: true, backups: 2 });
  const state = { turn: 1 };
  onTestFinished(autosave({ store, slot: "a", state: () => state, interval: Infinity }).stop);
  document.dispatchEvent(new Event("visibilitychange"));
  expect(await store.get("a")).toEqual({ turn: 1 });
  await vi.advanceTimersByTimeAsync(0);

  state.turn = 2;
  document.dispatchEvent(new Event("visibilitychange"));
  state.turn = 3;
  window.dispatchEvent(new Event("pagehide"));
  expect(backend.getItemRaw("a.json", {})).toBe('{"turn":3}');
  // The page comes back from the browser's cache, and the older save must not land now.
  expect(await store.get("a")).toEqual({ turn: 3 });
  expect(backend.getKeys().sort()).toEqual(["a.bak1", "a.json", "a.meta"]);
});

it("saves to a file with the options of saveFile", async () => {
  const { folder, path } = scratch();
  const state = { turn: 1 };
  const saving = autosaveAnywhere({
    file: path,
    schema: game,
    state: () => state,
    interval: 100,
    backups: 1,
    indent: 1,
  });
  await saving.flush();
  state.turn = 2;
  await vi.advanceTimersByTimeAsync(100);
  await saving.stop();
  expect(await loadFile(path, game)).toEqual({ turn: 2 });
  expect(contents(folder)["save.json.bak1"]).toBe('{\n "turn": 1\n}');
});
