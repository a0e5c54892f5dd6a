import { setTimeout } from "node:timers/promises";
import { t } from "tagwire";
import { autosave, createStore, localStorageBackend, memoryBackend } from "tagwire/store";
import { afterEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { stubLocalStorage } from "./backends.js";
import { PLACES } from "./places.js";
import { game, refusal } from "./support.js";

afterEach(() => {
  vi.unstubAllGlobals();
  vi.useRealTimers();
});

const OPTIONS = [{}, { gzip: true, backups: 2 }];

describe.each(PLACES)("in %s", (_, makePlace) => {
  describe.each(OPTIONS)("with %j", (options) => {
    async function atTurnOne() {
      const place = makePlace();
      await place.program(options).save({ turn: 1 });
      async function play() {
        const program = place.program(options);
        const tab = { state: await program.load() };
        return Object.assign(
          tab,
          program,
          program.autosave(() => tab.state),
        );
      }
      return { place, play };
    }

    /** A tab that loaded turn 1, while another has saved turn 50. */
    async function stale() {
      const { place, play } = await atTurnOne();
      const [other, tab] = [await play(), await play()];
      other.state.turn = 50;
      await other.flush();
      return { place, other, tab };
    }

    it("an untouched state is not saved", async () => {
      const { place, tab } = await stale();
      await tab.hide();
      tab.leave();
      await tab.stop();
      expect([await place.turn(), await place.copies("conflict"), tab.errors]).toEqual([50, [], []]);
    });

    it("another's save that was shown in a pause is kept when the earlier game goes on", async () => {
      const { place, tab } = await stale();
      tab.state = undefined;
      await tab.load();
      tab.state = { turn: 2 };
      await tab.flush();
      expect([await place.turn(), (await place.copies("backup")).includes(50)]).toEqual([2, true]);
    });

    it("an autosave that is restarted during a save meets no conflict", async () => {
      const { place, play } = await atTurnOne();
      const tab = await play();
      tab.state.turn = 5;
      tab.flush();
      tab.stop();
      const next = tab.autosave(() => ({ turn: 6 }));
      await next.flush();
      expect([await place.turn(), await place.copies("conflict")]).toEqual([6, []]);
    });

    it("a stale state goes to one copy, is reported once, and pushes out no backup", async () => {
      const { place, other, tab } = await stale();
      const backups = await place.copies("backup");
      for (tab.state.turn = 2; tab.state.turn < 6; tab.state.turn++) await tab.hide();
      tab.leave();
      await tab.stop();
      expect([await place.turn(), await place.copies("conflict"), tab.errors]).toEqual([
        50,
        [6],
        ["conflict"],
      ]);
      expect(await place.copies("backup")).toEqual(backups);
      other.state.turn = 51;
      await other.hide();
      expect([await place.turn(), other.errors]).toEqual([51, []]);
    });

    it("flush rejects, and with force takes over and keeps the other save", async () => {
      const { place, other, tab } = await stale();
      tab.state.turn = 2;
      expect(await refusal(tab.flush())).toMatchObject({
        code: "conflict",
        reason: /flush\({ force: true }\)/,
      });
      await tab.flush({ force: true });
      tab.state.turn = 3;
      await tab.hide();
      expect([await place.turn(), await place.copies("conflict"), tab.errors]).toEqual([3, [50], []]);
      other.state.turn = 51;
      expect((await refusal(other.flush())).code).toBe("conflict");
    });

    it.each([
      ["assigning it", async (tab) => Object.assign(tab, { state: await tab.load() })],
      ["into", (tab) => tab.load({ into: tab.state })],
      [
        "copying it",
        async (tab) => {
          Object.assign(tab.state, await tab.load());
          await setTimeout(5);
        },
      ],
    ])("loading the other save by %s ends the conflict, and leaves its copy", async (_, load) => {
      const { place, tab } = await stale();
      tab.state.turn = 2;
      await tab.hide();
      await load(tab);
      tab.state.turn++;
      await tab.flush();
      expect([await place.turn(), await place.copies("conflict")]).toEqual([51, [2]]);
    });

    it("a load for a preview does not", async () => {
      const { place, tab } = await stale();
      tab.state.turn = 2;
      await tab.load();
      await setTimeout(5);
      await tab.hide();
      expect([await place.turn(), tab.errors]).toEqual([50, ["conflict"]]);
    });

    it("a stale save that waits behind a load does not gain from that load", async () => {
      const { place, tab } = await stale();
      tab.state.turn = 2;
      await Promise.all([tab.load({ into: tab.state }), refusal(tab.flush())]);
      expect([await place.turn(), tab.state.turn]).toEqual([50, 50]);
    });

    it("an explicit save replaces anything, and is no conflict for its own program", async () => {
      const { place, tab } = await stale();
      await tab.save({ turn: 7 });
      expect(await place.turn()).toBe(7);
      tab.state.turn = 8;
      await tab.flush();
      expect([await place.turn(), await place.copies("conflict")]).toEqual([8, []]);
    });

    it("a second conflict is reported again", async () => {
      const { place, tab } = await stale();
      tab.state.turn = 2;
      await tab.hide();
      await tab.save(tab.state);
      await place.overwrite('{"turn":60}');
      tab.state.turn = 3;
      await tab.hide();
      expect([await place.turn(), tab.errors]).toEqual([60, ["conflict", "conflict"]]);
    });

    it("an autosave that waited in the menu follows what is loaded then", async () => {
      const { place } = await atTurnOne();
      const program = place.program(options);
      let turn: number | undefined;
      const saving = program.autosave(() => turn && { turn });
      await program.load();
      await place.overwrite('{"turn":50}');
      turn = (await program.load()).turn + 1;
      await saving.flush();
      expect(await place.turn()).toBe(51);
    });

    it("a new game replaces what was there when it began, and keeps it, but nothing later", async () => {
      const place = makePlace();
      await place.overwrite('{"turn":1}');
      const [first, second] = [2, 3].map((turn) => place.program(options).autosave(() => ({ turn })));
      await first.flush();
      await refusal(second.flush());
      expect([await place.turn(), await place.copies("conflict")]).toEqual([2, [3]]);
      for (let saves = 0; saves < 3; saves++) await first.flush();
      expect(await place.copies("backup")).toContain(1);
    });

    it("a save that was cut short under a running game is set aside, and is no conflict", async () => {
      const { place, play } = await atTurnOne();
      const tab = await play();
      await place.overwrite('{"turn":');
      await tab.flush();
      expect([await place.turn(), await place.copies("unloadable")]).toEqual([1, ["truncated"]]);
    });

    it.each(["save", "autosave"])(
      "what failed to load is set aside once before %s replaces it",
      async (way) => {
        const throwing = t.object({
          turn: t.convert(t.int, { encode: Number, decode: () => JSON.parse("{") }),
        });
        for (const [text, schema, kept] of [
          ['{"$version":2,"turn":9}', game, "newer_version"],
          ['{"turn":', game, "truncated"],
          ['{"turn":9}', throwing, 9],
        ]) {
          const place = makePlace();
          await place.overwrite(text);
          const program = place.program(options, schema);
          await refusal(program.load());
          const state = { turn: 0 };
          const save = way === "save" ? () => program.save(state) : program.autosave(() => state).flush;
          while (++state.turn < 5) await save();
          expect([await place.turn(), await place.copies("unloadable")]).toEqual([4, [kept]]);
        }
      },
    );
  });

  it("what loads at the second try is not set aside", async () => {
    const place = makePlace();
    await place.overwrite('{"turn":"7"}');
    const program = place.program();
    await refusal(program.load());
    await program.save(await program.load({ lenient: true }));
    expect(await place.copies("unloadable")).toEqual([]);
  });

  it("copies are bounded, and the oldest and the newest stay", async () => {
    const place = makePlace();
    await place.overwrite('{"turn":0}');
    for (let turn = 1; turn <= 13; turn++) {
      const program = place.program();
      const state = await program.load();
      await place.overwrite(`{"turn":${-turn}}`);
      await refusal(program.autosave(() => Object.assign(state, { turn })).flush());
      // File times are no finer than a clock tick.
      await setTimeout(12);
    }
    expect(await place.copies("conflict")).toEqual([13, 12, 11, 10, 9, 8, 7, 6, 5, 1]);
  });
});

describe("copies", () => {
  async function withEveryKind() {
    vi.useFakeTimers({ toFake: ["Date"] });
    const backend = memoryBackend();
    const store = createStore(game, backend, { backups: 2, gzip: true });
    const at = (time: number, work) => vi.setSystemTime(time) && work();
    for (const turn of [1, 2, 3]) await at(turn, () => store.set("a", { turn }));
    const other = createStore(game, backend);
    const state = await other.get("a");
    const saving = autosave({ store: other, slot: "a", state: () => state, interval: Infinity });
    onTestFinished(saving.stop);
    await at(4, () => createStore(t.string, backend).set("a", "newer"));
    await at(5, () => store.set("a", { turn: 5 }));
    for (state.turn = 6; state.turn < 8; state.turn++) await at(state.turn, () => refusal(saving.flush()));
    return { backend, store };
  }

  it("are listed newest first with reasons and times, and are no slots", async () => {
    const { store } = await withEveryKind();
    const copies = await store.copies("a");
    expect(copies.map(({ reason, savedAt }) => [reason, savedAt.getTime()])).toEqual([
      ["conflict", 7],
      ["unloadable", 4],
      ["backup", 2],
      ["backup", 1],
    ]);
    expect([await store.list(), await store.copies("b")]).toMatchObject([[{ name: "a" }], []]);
  });

  it("keep their ids while the backups move", async () => {
    const { store } = await withEveryKind();
    const [, , { id }, { id: oldest }] = await store.copies("a");
    await store.set("a", { turn: 9 });
    expect(await store.get("a", { copy: id })).toEqual({ turn: 2 });
    expect((await refusal(store.get("a", { copy: oldest }))).code).toBe("not_found");
  });

  it("outlive their slot, but for backups, and are deleted one by one", async () => {
    const { backend, store } = await withEveryKind();
    await store.delete("a", { copy: (await store.copies("a"))[2].id });
    expect([await store.get("a"), (await store.copies("a")).length]).toEqual([{ turn: 5 }, 3]);
    await Promise.all(["a"].map(store.delete));
    const left = await store.copies("a");
    expect(left.map(({ reason }) => reason)).toEqual(["conflict", "unloadable"]);
    for (const { id } of left) await store.delete("a", { copy: id });
    expect(backend.getKeys()).toEqual([]);
  });

  it("give no way to the slot itself, or to another", async () => {
    const { backend, store } = await withEveryKind();
    const keys = backend.getKeys();
    for (const copy of ["json", "meta", "../b.json", "bak1"]) {
      await store.delete("a", { copy });
      expect(await store.get("a", { copy, default: "none" })).toBe("none");
    }
    for (const copy of [undefined, "", 1])
      expect((await refusal(store.delete("a", { copy }))).code).toBe("invalid_argument");
    expect(backend.getKeys()).toEqual(keys);
  });
});

it("starts a new game although the save before it has no room for a copy", async () => {
  const storage = stubLocalStorage();
  const backend = localStorageBackend("full");
  await createStore(game, backend).set("a", { turn: 1, notes: "x".repeat(500) });
  storage.quota = storage.used() + 200;
  const store = createStore(game, backend);
  const saving = autosave({ store, slot: "a", state: () => ({ turn: 2 }), interval: Infinity });
  await saving.flush().finally(saving.stop);
  expect(await store.get("a")).toEqual({ turn: 2 });
});

it("saves a closing page once, also if the browser cancels the first listener", async () => {
  const listeners = [];
  vi.stubGlobal("document", new EventTarget());
  vi.stubGlobal("addEventListener", (_, listener) => listeners.push(listener));
  const store = createStore(game, memoryBackend());
  let turn = 0;
  const saving = autosave({ store, slot: "a", state: () => ({ turn: ++turn }), interval: 1e6 });
  for (const listener of [...listeners, ...listeners.slice(1)]) listener();
  await saving.stop();
  expect(await store.get("a")).toEqual({ turn: 2 });
});

it("a running game that recovers from a backup sets the damaged save aside", async () => {
  const backend = memoryBackend();
  const store = createStore(game, backend, { backups: 1 });
  await store.set("a", { turn: 1 });
  const state = await store.get("a");
  const saving = autosave({ store, slot: "a", state: () => state, interval: 1e6 });
  onTestFinished(() => saving.stop());
  state.turn = 2;
  await saving.flush();
  await createStore(t.json, backend).set("a", { turn: "2" });
  await store.get("a", { into: state, recover() {} });
  state.turn = 10;
  await saving.flush();
  expect((await store.get("a")).turn).toBe(10);
  expect((await store.copies("a")).map(({ reason }) => reason)).toContain("unloadable");
});
