import fs from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { createMapper, stringify, t } from "tagwire";
import { folderBackend, loadFile, saveFile } from "tagwire/node";
import { createStore, memoryBackend } from "tagwire/store";
import { afterEach, describe, expect, it, vi } from "vitest";
import { world } from "../../examples/world/schema.js";
import { generateWorld } from "../../examples/world/terrain.js";
import { BACKENDS } from "./backends.js";
import { contents, game, refusal, scratch } from "./support.js";

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

const AWKWARD_NAMES = [
  ...[
    "../x",
    "..",
    ".",
    "/",
    "a/b",
    "a\\b",
    "a:b",
    "a?b",
    "a$",
    "a.json",
    "a.meta",
    "a ",
    "a.",
    "%61",
    "_61",
  ],
  ...["a", "A", "CON", "con", "nul", "com1", "__proto__", "constructor", "\u00e9", "e\u0301", "\0", "\n"],
  ...["\ud800", "🌍", "界".repeat(41), "n".repeat(250)],
];

describe.each(BACKENDS)("a store on %s", (_, makeBackend) => {
  it("sets, gets, finds and deletes", async () => {
    const backend = makeBackend();
    const store = createStore(world, backend);
    const map = generateWorld(8, 8);
    expect([await store.has("one"), await store.list()]).toEqual([false, []]);
    await store.set("one", map);
    expect(await store.has("one")).toBe(true);
    expect(stringify(world, await store.get("one"))).toBe(stringify(world, map));
    await store.delete("one");
    await store.delete("one");
    expect([await store.has("one"), await backend.getKeys()]).toEqual([false, []]);
    expect(await refusal(store.get("one"))).toMatchObject({ code: "not_found", file: "one" });
  });

  it("gives the default for a missing slot only", async () => {
    const backend = makeBackend();
    const store = createStore(game.nullable(), backend);
    expect(await store.get("a", { default: { turn: 0 } })).toEqual({ turn: 0 });
    expect(await store.get("a", { default: () => "made" })).toBe("made");
    expect(await store.get("a", { default: undefined })).toBeUndefined();
    await store.set("a", null);
    expect(await store.get("a", { default: 1 })).toBeNull();
    await backend.setItemRaw("a.json", '{\n"turn": tru}');
    expect(await refusal(store.get("a", { default: 1 }))).toMatchObject({
      code: "syntax",
      file: "a",
      line: 2,
    });
    await backend.setItemRaw("a.json", "");
    expect((await refusal(store.get("a", { default: 1 }))).code).toBe("empty_input");
  });

  it("lists times and labels, newest first, without reading a save", async () => {
    const backend = makeBackend();
    const store = createStore(game, backend);
    vi.useFakeTimers({ toFake: ["Date"], now: 1000 });
    await store.set("a", { turn: 1 }, { label: "Dawn 🌄" });
    await store.set("b", { turn: 1 }, { label: "replaced" });
    vi.setSystemTime(2000);
    await store.set("b", { turn: 2 });
    const read = vi.spyOn(backend, "getItemRaw");
    expect(await store.list()).toEqual([
      { name: "b", savedAt: new Date(2000) },
      { name: "a", savedAt: new Date(1000), label: "Dawn 🌄" },
    ]);
    const keys = read.mock.calls.map(([key]) => key);
    expect(keys.filter((key) => !key.endsWith(".undo")).sort()).toEqual(["a.meta", "b.meta"]);
  });

  it("lists a typed summary, and hides no slot whose summary does not load", async () => {
    const backend = makeBackend();
    const summary = t.object({ level: t.int, started: t.date, thumbnail: t.string });
    const shown = { level: 3, started: new Date(5), thumbnail: "data:," };
    const store = createStore(game, backend, { summary, gzip: true });
    await store.set("a", { turn: 1 }, { summary: shown });
    const wrong = await refusal(store.set("a", { turn: 2 }, { summary: { ...shown, level: 0.5 } }));
    expect(wrong.message).toMatch(/^a: level: in the summary: /);
    const slot = { name: "a", savedAt: expect.any(Date) };
    expect(await store.list()).toEqual([{ ...slot, summary: shown }]);
    expect(await createStore(game, backend).list()).toEqual([slot]);
    expect(await createStore(game, backend, { summary: t.string }).list()).toEqual([slot]);
  });

  it("lists a save whose metadata is lost or damaged, and nothing that is no save", async () => {
    const backend = makeBackend();
    for (const key of ["a.json", "b.json", "b.meta", "c.meta", "notes.txt", "_61.json", ".json"]) {
      await backend.setItemRaw(key, "[");
    }
    expect(await createStore(game, backend).list()).toEqual([{ name: "a" }, { name: "b" }]);
  });

  it("keeps awkward names apart and as they are", async () => {
    const store = createStore(t.string, makeBackend());
    for (const name of AWKWARD_NAMES) await store.set(name, name);
    expect((await store.list()).map(({ name }) => name).sort()).toEqual([...AWKWARD_NAMES].sort());
    for (const name of AWKWARD_NAMES) expect(await store.get(name)).toBe(name);
  });

  it("captures values at once and keeps call order, across stores", async () => {
    const backend = makeBackend();
    const [first, second] = [createStore(game, backend), createStore(game, backend)];
    const value = { turn: 1 };
    first.set("a", value);
    value.turn = 2;
    const early = second.get("a");
    first.delete("a");
    const between = first.has("a");
    second.set("a", value, { label: "last" });
    expect(await first.list()).toMatchObject([{ name: "a", label: "last" }]);
    expect([await early, await between, await first.get("a")]).toEqual([{ turn: 1 }, false, { turn: 2 }]);
  });

  it("applies its limits both ways", async () => {
    const backend = makeBackend();
    const small = createStore(game, backend, { limits: { bytes: 9 } });
    expect(await refusal(small.set("a", { turn: 1 }))).toMatchObject({ code: "limit_exceeded", file: "a" });
    await createStore(game, backend).set("a", { turn: 1 });
    expect((await refusal(small.get("a"))).code).toBe("limit_exceeded");
  });
});

it("gives any name a key that every file system and URL takes as it is", async () => {
  const names = fc.oneof(
    fc.constantFrom(...AWKWARD_NAMES),
    fc.string({ unit: "binary", minLength: 1, maxLength: 20 }),
  );
  await fc.assert(
    fc.asyncProperty(names, async (name) => {
      const backend = memoryBackend();
      const store = createStore(t.int, backend);
      await store.set(name, 1);
      for (const key of await backend.getKeys()) {
        expect(key).toMatch(/^(?!(con|nul|com1)\.)[a-z\d_-]{1,250}\.(json|meta)$/);
      }
      expect(await store.list()).toMatchObject([{ name }]);
    }),
  );
});

it("refuses bad names, labels and back ends", async () => {
  const store = createStore(game, memoryBackend());
  for (const name of ["", 1, undefined, "界".repeat(42)]) {
    expect((await refusal(store.set(name as string, { turn: 1 }))).code).toBe("invalid_argument");
  }
  expect((await refusal(store.set("a", { turn: 1 }, { label: 1 as never }))).code).toBe("invalid_argument");
  expect(await store.list()).toEqual([]);
  expect(() => createStore(game, memoryBackend(), { backups: -1 })).toThrow("backups must be 0 or more");
  expect(() => createStore(game, memoryBackend as never)).toThrow("expected a back end, got a function");
});

it("uses its mapper, and the context of the call before its own", async () => {
  class Hero {
    maxHp = 1;
  }
  const afterLoad = vi.fn();
  const backend = memoryBackend();
  const mapper = createMapper({ naming: "snake_case" });
  const store = createStore(t.class(Hero, { fields: { maxHp: t.int }, afterLoad }), backend, {
    mapper,
    context: 1,
  });
  await store.set("a", new Hero());
  expect(backend.getItemRaw("a.json", {})).toBe('{"max_hp":1}');
  await store.get("a");
  await store.get("a", { context: 2 });
  expect(afterLoad.mock.calls.map(([, context]) => context)).toEqual([1, 2]);
});

it("keeps a folder's slots inside it, as files that loadFile and saveFile share", async () => {
  const { folder, path } = scratch("saves");
  const store = createStore(game, folderBackend(path));
  await store.list();
  await store.get("a", { default: null });
  expect(contents(folder)).toEqual({});
  await store.set("../x", { turn: 1 });
  expect(fs.readdirSync(folder)).toEqual(["saves"]);
  expect(await loadFile(join(path, "_2e_2e_2fx.json"), game)).toEqual({ turn: 1 });
  await saveFile(join(path, "copied.json"), game, { turn: 2 }, { gzip: true });
  expect(await store.get("copied")).toEqual({ turn: 2 });
});
