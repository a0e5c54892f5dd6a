import { auto, parse, t } from "tagwire";
import { loadFile, loadFileSync, saveFile } from "tagwire/node";
import { createStore, memoryBackend } from "tagwire/store";
import { describe, expect, it, vi } from "vitest";
import { PLACES } from "./places.js";
import { game, refusal, scratch } from "./support.js";

class Hero {
  hp = 1;
}

describe.each(PLACES)("in %s", (_, makePlace) => {
  describe("a value with a then", () => {
    const patrol = vi.fn();
    const schema = auto({ Hero }, { constants: { patrol } }).of(Hero);
    const HOSTILE = '{"$type":"Hero","hp":5,"then":{"$constant":"patrol"}}';

    it("is refused by a load, which calls nothing and holds up no later call", async () => {
      const place = makePlace();
      await place.overwrite(HOSTILE);
      const program = place.program({}, schema);
      expect(await refusal(program.load())).toMatchObject({ code: "invalid_value", path: ["then"] });
      await program.save(new Hero());
      expect([await program.load(), patrol.mock.calls]).toEqual([new Hero(), []]);
      expect(await place.copies("unloadable", schema)).toEqual(["invalid_value"]);
    });

    it("leaves a running game as it was", async () => {
      const place = makePlace();
      await place.overwrite(HOSTILE);
      const into = new Hero();
      await refusal(place.program({}, schema).load({ into }));
      expect([into, patrol.mock.calls]).toEqual([new Hero(), []]);
    });

    it("is saved and autosaved without a call, and loads inside an object", async () => {
      const hero = parse(schema, HOSTILE);
      const program = makePlace().program({ backups: 1, onLoss: "ignore" }, schema);
      await program.save(hero);
      await program.autosave(() => hero).flush();
      const wrapped = makePlace().program({}, t.object({ game: schema }));
      await wrapped.save({ game: hero });
      expect([(await wrapped.load()).game.then, patrol.mock.calls]).toEqual([patrol, []]);
    });
  });

  it("a converter's promise is awaited", async () => {
    const program = makePlace().program(
      {},
      t.convert(game, { encode: Object, decode: async ({ turn }) => turn }),
    );
    await program.save({ turn: 3 });
    expect(await program.load()).toBe(3);
  });

  describe("into", () => {
    const nested = t.object({ turn: t.int, hero: t.object({ hp: t.int }), notes: t.string.optional() });
    const running = () => ({ turn: 0, hero: { hp: 0 }, notes: "live" });
    async function played() {
      const place = makePlace();
      const program = place.program({ backups: 2 }, nested);
      for (const turn of [1, 2]) await program.save({ turn, hero: { hp: turn } });
      return { place, program };
    }

    it.each([false, true])("fills the game and gives it back, with merge: %s", async (merge) => {
      const into = running();
      const { hero } = into;
      expect(await (await played()).program.load({ into, merge })).toBe(into);
      expect([into.turn, hero.hp, into.notes]).toEqual([2, 2, merge ? "live" : undefined]);
    });

    it("takes nothing from a damaged save, and a backup only once recover has agreed", async () => {
      const { place, program } = await played();
      await place.overwrite('{"turn":9,"notes":"damaged","hero":{"hp":"x"}}');
      const into = running();
      await refusal(program.load({ into }));
      await expect(program.load({ into, recover: () => JSON.parse("{") })).rejects.toThrow(SyntaxError);
      expect(into).toEqual(running());
      const recover = vi.fn();
      expect(await program.load({ into, recover })).toBe(into);
      expect([into, recover.mock.calls.length]).toEqual([{ turn: 1, hero: { hp: 1 } }, 1]);
    });
  });
});

it("loads a value with a then where no promise is involved, and says that a slot will not", async () => {
  const schema = auto({ Hero }, { constants: { stop: Math.abs } }).of(Hero);
  const hero = parse(schema, '{"$type":"Hero","hp":5,"then":{"$constant":"stop"}}');
  const { path } = scratch();
  await saveFile(path, schema, hero);
  expect(loadFileSync(path, schema).then).toBe(Math.abs);
  await refusal(loadFile(path, schema));
  const onLoss = vi.fn();
  await createStore(schema, memoryBackend(), { onLoss }).set("a", hero);
  expect(onLoss.mock.calls).toMatchObject([[{ reason: expect.stringContaining("get will refuse") }]]);
});

it("loads a copy into a game, and never a summary", async () => {
  const into = { turn: 0 };
  const store = createStore(game, memoryBackend(), { backups: 1, summary: game, into });
  for (const turn of [1, 2]) await store.set("a", { turn }, { summary: { turn: 7 } });
  expect([await store.list(), await store.get("a"), into]).toMatchObject([
    [{ summary: { turn: 7 } }],
    { turn: 2 },
    { turn: 0 },
  ]);
  expect(await store.get("a", { into, copy: (await store.copies("a"))[0].id })).toBe(into);
  expect(into).toEqual({ turn: 1 });
});

it("lets a default use the store", async () => {
  const store = createStore(game, memoryBackend());
  const create = () => store.set("a", { turn: 1 }).then(() => store.get("a"));
  expect(await store.get("a", { default: create })).toEqual({ turn: 1 });
});
