import fs from "node:fs";
import { registry, stringify, t } from "tagwire";
import { autosave, folderBackend, loadFile, saveFile, saveFileSync } from "tagwire/node";
import { createStore } from "tagwire/store";
import { describe, expect, it, vi } from "vitest";
import { contents, game, refusal, scratch } from "./support.js";

async function once(options) {
  const saving = autosave({ ...options, interval: Infinity });
  await saving.flush().finally(saving.stop);
}

/** Every way to save to `a.json` in a folder, and the backup that each one makes. */
const WAYS = [
  [
    "saveFile",
    "a.json.bak1",
    (folder, schema, value, options) => saveFile(`${folder}/a.json`, schema, value, options),
  ],
  [
    "saveFileSync",
    "a.json.bak1",
    async (folder, schema, value, options) => saveFileSync(`${folder}/a.json`, schema, value, options),
  ],
  [
    "autosave to a file",
    "a.json.bak1",
    (folder, schema, value, options) =>
      once({ file: `${folder}/a.json`, schema, state: () => value, ...options }),
  ],
  [
    "a store",
    "a.bak1",
    async (folder, schema, value, options) =>
      createStore(schema, folderBackend(folder), options).set("a", value),
  ],
  [
    "set",
    "a.bak1",
    (folder, schema, value, { backups, ...options }) =>
      createStore(schema, folderBackend(folder), { backups }).set("a", value, options),
  ],
  [
    "autosave to a slot",
    "a.bak1",
    (folder, schema, value, { backups, ...options }) =>
      once({
        store: createStore(schema, folderBackend(folder), { backups }),
        slot: "a",
        state: () => value,
        ...options,
      }),
  ],
];

describe.each(WAYS)("%s", (_, backup, save) => {
  it("backs up a save without running a constructor, create, converter or hook", async () => {
    const ran: string[] = [];
    class Actor {
      friend: Actor | null = null;
      constructor() {
        ran.push("constructor");
      }
    }
    class Hero extends Actor {}
    class Pet extends Actor {}
    const actor = registry(Actor, {
      fields: { friend: t.lazy(() => actor).nullable() },
      afterLoad: () => ran.push("afterLoad"),
    })
      .register("hero", Hero)
      .register("pet", Pet, { args: [], create: () => ran.push("create") && new Pet() });
    const cell = t.convert(t.string, {
      encode: String,
      decode: (text) => ran.push("decode") && Number(text),
    });
    const scene = t.object({ actors: t.array(actor), visited: t.set(cell), owners: t.map(cell, actor) });
    const [hero, pet] = [new Hero(), new Pet()];
    [hero.friend, pet.friend] = [pet, hero];
    const value = {
      actors: [hero, pet],
      visited: new Set([1, 2]),
      owners: new Map([
        [1, hero],
        [2, pet],
      ]),
    };
    const { folder, path } = scratch("a.json");
    fs.writeFileSync(path, stringify(scene, value));
    const loaded = await loadFile(path, scene);
    expect(new Set(ran.splice(0)).size).toBe(4);
    await save(folder, scene, loaded, { backups: 1, onLoss: "error" });
    expect([ran, contents(folder)[backup]]).toEqual([[], stringify(scene, value)]);
  });

  it("passes context and onLoss on", async () => {
    class Hero {
      name = "Ann";
      unlisted = 1;
    }
    const name = t.convert(t.string, { encode: (text, context) => context + text, decode: String });
    const hero = t.class(Hero, { fields: { name } });
    const { folder } = scratch();
    const onLoss = vi.fn();
    await save(folder, hero, new Hero(), { context: "Dr ", onLoss });
    expect((await refusal(save(folder, hero, new Hero(), { onLoss: "error" }))).code).toBe("data_loss");
    expect([contents(folder)["a.json"], onLoss.mock.calls.length]).toEqual(['{"name":"Dr Ann"}', 1]);
  });

  it("reports a misspelled option", async () => {
    const error = await refusal(save(scratch().folder, game, { turn: 1 }, { backup: 2, onLoss: "error" }));
    expect(error.reason).toMatch(/"backup".*did you mean "backups"/);
  });
});

it("takes none of a store's own options for a misspelled one", async () => {
  const options = { gzip: true, backups: 1, summary: t.int, readBack: true, onLoss: "error" };
  const store = createStore(game, folderBackend(scratch().folder), options);
  await store.set("a", { turn: 1 }, { label: "1", summary: 1 });
  expect([await store.get("a", { default: null, recover() {} }), await store.list()]).toMatchObject([
    { turn: 1 },
    [{ summary: 1 }],
  ]);
});
