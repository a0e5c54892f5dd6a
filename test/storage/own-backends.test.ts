import fc from "fast-check";
import { t } from "tagwire";
import { autosave, createStore, memoryBackend } from "tagwire/store";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { fingerprintOf, fingerprintOfMeaning } from "../../src/storage/fingerprint.js";
import { runSync } from "../../src/storage/task.js";
import { exercise } from "./backends.js";
import { reformatting } from "./places.js";
import { game, refusal } from "./support.js";

// A save that waits for a timer hangs its test.
beforeEach(() => vi.useFakeTimers({ toFake: ["setTimeout"] }));
afterEach(() => vi.useRealTimers());

/** The refusal of a save that tries again for a while. */
async function refusalAfterRetries(saving) {
  const [error] = await Promise.all([refusal(saving), vi.advanceTimersByTimeAsync(2000)]);
  return error;
}

describe("a back end that reformats JSON and adds a newline", () => {
  it("does all that a store asks", () => exercise(reformatting()));

  it.each([undefined, true])("saves without a word, with readBack: %s", async (readBack) => {
    const onLoss = vi.fn();
    const store = createStore(game, reformatting(), { readBack, onLoss });
    for (const turn of [1, 2]) await store.set("a", { turn, notes: "é\u2028" });
    expect([await store.get("a"), onLoss.mock.calls]).toEqual([{ turn: 2, notes: "é\u2028" }, []]);
  });

  it("may not round a long integer", async () => {
    const store = createStore(t.object({ id: t.int64 }), reformatting());
    await store.set("a", { id: 1n });
    await refusalAfterRetries(store.set("a", { id: 2n ** 63n - 1n }));
    expect(await store.get("a")).toEqual({ id: 1n });
  });
});

const LAGGING = {
  "caches reads"(memory) {
    const cache = new Map();
    const getItemRaw = (key) => (cache.has(key) ? cache : cache.set(key, memory.getItemRaw(key))).get(key);
    return { backend: { ...memory, getItemRaw }, drain() {} };
  },
  "writes behind"(memory) {
    const queue = [];
    const later = (name) => (key, text) => {
      if (queue.push(() => memory[name](key, text)) > 5) queue.shift()();
    };
    const drain = () => queue.splice(0).map((write) => write());
    return {
      backend: { ...memory, setItemRaw: later("setItemRaw"), removeItem: later("removeItem") },
      drain,
    };
  },
};

describe.each(Object.keys(LAGGING))("a back end that %s", (kind) => {
  it.each([
    [undefined, 1],
    [false, 0],
  ])("takes saves and autosaves at once, with readBack: %s", async (readBack, notices) => {
    const memory = memoryBackend();
    await createStore(game, memory).set("a", { turn: 0 });
    const { backend, drain } = LAGGING[kind](memory);
    const onLoss = vi.fn(JSON.parse);
    const store = createStore(game, backend, { readBack, onLoss });
    const state = await store.get("a");
    const saving = autosave({ store, slot: "a", state: () => state, interval: Infinity });
    while (++state.turn <= 100) await (state.turn % 7 ? saving.flush() : store.set("a", state));
    await saving.stop();
    drain();
    expect(memory.getItemRaw("a.json")).toBe('{"turn":100}');
    const notice = [expect.objectContaining({ reason: expect.stringContaining("set readBack to false") })];
    expect(onLoss.mock.calls).toEqual(Array(notices).fill(notice));
  });
});

it("fails a save that does not show, with readBack: true", async () => {
  const store = createStore(game, LAGGING["caches reads"](memoryBackend()).backend, { readBack: true });
  expect((await refusalAfterRetries(store.set("a", { turn: 1 }))).reason).toContain("does not give it back");
});

it("saves to a back end that cannot be read at all", async () => {
  const memory = memoryBackend();
  const store = createStore(
    game,
    { ...memory, getItemRaw: () => Promise.reject("no") },
    { onLoss: "ignore" },
  );
  for (const turn of [1, 2]) await store.set("a", { turn });
  expect(memory.getItemRaw("a.json")).toBe('{"turn":2}');
});

describe("a back end that stores a large item and throws when it is read", () => {
  const large = { turn: 9, notes: "x".repeat(2000) };
  function android(backups) {
    const memory = memoryBackend();
    async function getItemRaw(key) {
      if (memory.getItemRaw(key)?.length > 1000) throw new Error("Row too big to fit into CursorWindow");
      return memory.getItemRaw(key);
    }
    return { memory, store: createStore(game, { ...memory, getItemRaw }, { backups }) };
  }

  it.each([0, 2])("gets the old save back, and stays usable, with %i backups", async (backups) => {
    const { store } = android(backups);
    await refusalAfterRetries(store.set("a", large));
    expect(await store.has("a")).toBe(false);
    await store.set("a", { turn: 1 }, { label: "1" });
    expect((await refusalAfterRetries(store.set("a", large))).reason).toMatch(
      /^not saved: .*Row too big.*gzip/,
    );
    expect([await store.get("a"), await store.list()]).toMatchObject([{ turn: 1 }, [{ label: "1" }]]);
    await store.set("a", { turn: 2 });
    expect(await store.get("a")).toEqual({ turn: 2 });
  });

  it("keeps such an item that failed to load, until the slot is deleted", async () => {
    const { memory, store } = android(0);
    memory.setItemRaw("a.json", JSON.stringify(large));
    await refusal(store.get("a"));
    expect((await refusal(store.set("a", { turn: 1 }))).reason).toContain("delete the slot");
    await store.delete("a");
    await store.set("a", { turn: 1 });
    expect(await store.get("a")).toEqual({ turn: 1 });
  });
});

it("takes the game's own object as the options of set", async () => {
  const store = createStore(game, memoryBackend(), { onLoss: "error" });
  await store.set("a", { turn: 1 }, { label: "Dawn", summary: "Three goblins were slain" });
  expect(await store.list()).toEqual([{ name: "a", label: "Dawn", savedAt: expect.any(Date) }]);
});

describe("fingerprints", () => {
  const ofMeaning = (text) => runSync(fingerprintOfMeaning(text));
  const sorted = (_, value) =>
    value?.constructor === Object
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;

  it("of JSON are equal exactly where its meaning is", () => {
    const small = fc.letrec((tie) => ({
      json: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(0, 1, "0", "a", null),
        fc.array(tie("json"), { maxLength: 3 }),
        fc.dictionary(fc.constantFrom("a", "b", "0"), tie("json"), { noNullPrototype: true }),
      ),
    })).json;
    const byFingerprint = new Map();
    for (const value of fc.sample(small, 5000)) {
      const [fingerprint, text] = [ofMeaning(JSON.stringify(value)), JSON.stringify(value, sorted)];
      expect([ofMeaning(JSON.stringify(value, sorted, 1)), byFingerprint.get(fingerprint) ?? text]).toEqual([
        fingerprint,
        text,
      ]);
      byFingerprint.set(fingerprint, text);
    }
    expect(ofMeaning('["\\u00e9\\/", 1.50, 1E2]')).toBe(ofMeaning('["é/",1.5,100]'));
    expect(new Set(["[1]", "[1", '["1]', "[[1]]"].map(ofMeaning)).size).toBe(4);
  });

  it("are the same for a text and its bytes, wherever a piece ends", () => {
    for (const start of ["", "x"]) {
      const text = start + "🌍".repeat(40_000);
      expect(runSync(fingerprintOf(text))).toBe(runSync(fingerprintOf(Buffer.from(text))));
    }
  });
});
