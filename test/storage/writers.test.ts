// A model of several tabs that load, play, save, fail and close in any order.
import fc from "fast-check";
import { t } from "tagwire";
import { autosave, createStore, memoryBackend } from "tagwire/store";
import { afterEach, expect, it, vi } from "vitest";
import { withMedium } from "../../src/storage/store/backend.js";
import { likeIndexedDb, reformatting, stubPage } from "./places.js";

afterEach(() => vi.unstubAllGlobals());

/** A state lists every move that led to it, so one that holds another's moves has seen it. */
const game = t.object({ moves: t.array(t.int) });

/** Each gives one tab its view of the shared items. A tab shares nothing else with the others. */
const KINDS = {
  "a back end that blocks": (items) => withMedium({ ...items }, { blocking: withMedium({ ...items }, {}) }),
  "one that only writes as a page closes": likeIndexedDb,
  "a user's": (items) => items,
};

const ACTIONS = [
  "open",
  "play",
  "play",
  "play",
  "flush",
  "hide",
  "force",
  "set",
  "into",
  "peek",
  "close",
  "away",
];
const step = fc.record({
  tab: fc.nat(2),
  action: fc.constantFrom(...ACTIONS, "fail", "crash", "misread"),
  count: fc.nat(6),
});

it.each(Object.keys(KINDS))("loses no acknowledged state on %s", async (kind) => {
  const options = fc.record({ backups: fc.nat(2) });
  const steps = fc.array(step, { minLength: 10, maxLength: 50, size: "max" });
  const met = new Set<string>();
  const property = fc.asyncProperty(options, steps, async (settings, script) => {
    const shared = kind === "a user's" ? reformatting() : memoryBackend();
    const observer = createStore(game, KINDS[kind](shared));
    await observer.set("a", { moves: [0] });
    let acknowledged = [[0]];
    let moves = 0;
    const tabs = [];

    async function open(misreads: boolean) {
      const tab = { failsAt: -1, staysDown: false, misreads };
      const change = (name) => (key, text) => {
        if (tab.failsAt === 0 && !tab.staysDown) tab.failsAt = -1;
        else if (tab.failsAt !== 0) {
          tab.failsAt--;
          return shared[name](key, text);
        }
        throw new Error("refused");
      };
      const items = { ...shared, setItemRaw: change("setItemRaw"), removeItem: change("removeItem") };
      const store = createStore(game, KINDS[kind](items), settings);
      const state = await store
        .get("a", misreads ? { limits: { bytes: 1 } } : {})
        .catch(() => ({ moves: [++moves] }));
      const leave = stubPage();
      const saving = autosave({ store, slot: "a", state: () => state, interval: Infinity, onError() {} });
      return Object.assign(tab, { store, state, saving, leave, document });
    }

    async function act(tab, action, count) {
      const { store, state, saving } = tab;
      const acknowledge = () => {
        acknowledged.push([...state.moves]);
        tab.hasPlayed = false;
      };
      const flush = (options) =>
        saving
          .flush(options)
          .then(
            acknowledge,
            ({ code, reason }) => (code === "conflict" || reason.startsWith("saved")) && acknowledge(),
          );
      if (action === "play") state.moves.push(++moves);
      if (action === "play" || action === "into") tab.hasPlayed = action === "play";
      if (action === "flush" || action === "force") await flush({ force: action === "force" });
      if (action === "into") await store.get("a", { into: state });
      if (action === "peek" && !tab.misreads) await store.get("a");
      if (action === "fail" || action === "crash") {
        Object.assign(tab, { failsAt: count, staysDown: action === "crash" });
        await flush();
        if (action === "fail") tab.failsAt = -1;
      }
      if (action === "set") {
        const replaced = (await observer.get("a")).moves;
        acknowledged = acknowledged.filter((moves) => !follows(replaced, moves));
        await store.set("a", state).then(acknowledge);
      }
      if (action === "hide" || action === "close" || action === "away") {
        Object.assign(tab.document, { visibilityState: "hidden" }).dispatchEvent(
          new Event("visibilitychange"),
        );
        // The page goes at any point of the save that hiding began.
        for (let ticks = count * count * 3; ticks > 0; ticks--) await undefined;
        if (action !== "hide") tab.leave();
        if (action === "close" && kind !== "a user's") Object.assign(tab, { failsAt: 0, staysDown: true });
        await new Promise(setImmediate);
        if (tab.hasPlayed) acknowledge();
      }
    }

    try {
      for (const { tab: at, action, count } of script) {
        if (!tabs[at] || tabs[at].staysDown || action === "open" || action === "misread") {
          await tabs[at]?.saving.stop();
          tabs[at] = await open(action === "misread");
        }
        await act(tabs[at], action, count);
        // Looking at the copies puts closing saves in place, which the tabs must manage too.
        if (count % 3 === 0) await check();
      }
      await check();
    } finally {
      for (const tab of tabs) await tab?.saving.stop();
    }

    async function check() {
      const kept = [(await observer.get("a")).moves];
      const copies = (await observer.copies("a")).filter(({ reason }) => reason !== "backup");
      for (const { id, reason } of copies)
        met.add(reason) && kept.push((await observer.get("a", { copy: id })).moves);
      // Past this many, the bound on copies drops some.
      if (copies.length >= 10) acknowledged = [];
      expect(acknowledged.filter((moves) => !kept.some((later) => follows(later, moves)))).toEqual([]);
    }
  });
  await fc.assert(property, { numRuns: Number(process.env.TAGWIRE_RUNS ?? 100) });
  expect([...met].sort()).toEqual(["conflict", "unloadable"]);
});

const follows = (later: number[], earlier: number[]) => earlier.every((move, at) => later[at] === move);
