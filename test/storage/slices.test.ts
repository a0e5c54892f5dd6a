import fs from "node:fs";
import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import { stringify, t } from "tagwire";
import { saveFile } from "tagwire/node";
import { createStore, memoryBackend } from "tagwire/store";
import { afterEach, describe, expect, it, vi } from "vitest";
import { world } from "../../examples/world/schema.js";
import { generateWorld } from "../../examples/world/terrain.js";
import { refusalOf } from "../../src/storage/check.js";
import { partsOf } from "../../src/storage/parts.js";
import { runSync, wait } from "../../src/storage/task.js";
import { PLACES } from "./places.js";
import { game, scratch } from "./support.js";

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

const notes = Array.from({ length: 30_000 }, (_, at) => `${(at * 2654435761) % 2 ** 32}🌍`).join("");

/** Makes every slice seem to be over at its first chance. */
function hurryClock() {
  let now = 0;
  vi.spyOn(performance, "now").mockImplementation(() => (now += 10));
}

it("writes the bytes of stringify, for the value as it was during the call", async () => {
  const [{ path }, map] = [scratch(), generateWorld(48, 48)];
  const expected = stringify(world, map);
  const saving = saveFile(path, world, map, { gzip: true });
  map.tiles[47][47].x = -1;
  await saving;
  expect(String(gunzipSync(fs.readFileSync(path)))).toBe(expected);
});

it("lets the game run during a large save, and makes a small one wait for nothing", async () => {
  hurryClock();
  const store = createStore(game, memoryBackend(), { backups: 1 });
  async function turnsDuring(saving) {
    let [turns, isDone] = [0, false];
    saving.finally(() => {
      isDone = true;
    });
    for (await new Promise(setImmediate); !isDone; turns++) await new Promise(setImmediate);
    return turns;
  }
  expect(await turnsDuring(store.set("a", { turn: 1 }))).toBe(0);
  expect(await turnsDuring(store.set("a", { turn: 2, notes }))).toBeGreaterThan(10);
});

it.each([true, false])("ends under fake timers, with MessageChannel: %s", async (hasChannels) => {
  vi.useFakeTimers();
  hurryClock();
  if (!hasChannels) vi.stubGlobal("MessageChannel", undefined);
  const store = createStore(game, memoryBackend(), { gzip: true, backups: 1 });
  for (const turn of [1, 2]) await store.set("a", { turn, notes });
  expect(await store.get("a")).toEqual({ turn: 2, notes });
});

it.each(PLACES.slice(0, 4))("saves at once to %s at any point of a sliced save", async (_, makePlace) => {
  hurryClock();
  const place = makePlace();
  const state = { turn: 0, notes };
  const saving = place.program({ gzip: true, backups: 1 }).autosave(() => state);
  for (let [turns, isDone] = [0, false]; !isDone; turns += 1 + (turns >> 1)) {
    state.turn++;
    const older = saving.flush().then(() => {
      isDone = true;
    });
    for (let turn = 0; turn < turns; turn++) await new Promise(setImmediate);
    const wasDone = isDone;
    state.turn++;
    saving.leave();
    await older;
    isDone = wasDone;
    expect([await place.turn(), saving.errors]).toEqual([state.turn, []]);
  }
  expect([await place.copies("conflict"), await place.copies("unloadable")]).toEqual([[], []]);
});

it.each([PLACES[0], PLACES[2]])(
  "goes on in %s after saving at once at any flush to disk",
  async (_, makePlace) => {
    const { fsync } = fs;
    let step = 0;
    for (let hasLeft = true; hasLeft; step++) {
      const [place, state] = [makePlace(), { turn: 0 }];
      const saving = place.program({ backups: 1 }).autosave(() => state);
      await saving.flush();
      let flushes = 0;
      const spy = vi.spyOn(fs, "fsync").mockImplementation((fd, done) => {
        if (flushes++ === step) {
          state.turn++;
          saving.leave();
        }
        fsync(fd, done);
      });
      state.turn++;
      await saving.flush();
      spy.mockRestore();
      hasLeft = flushes > step;
      expect(await place.turn()).toBe(state.turn);
      state.turn++;
      await saving.flush();
      expect([await place.turn(), await place.copies("conflict"), saving.errors]).toEqual([
        state.turn,
        [],
        [],
      ]);
      await saving.stop();
    }
    expect(step).toBeGreaterThan(2);
  },
);

describe("the check of a long old save", () => {
  const text = stringify(world, generateWorld(32, 32));
  const check = (document, schema = world) => runSync(refusalOf(wait(document), schema, {}, false));

  it("goes through short parts", () => {
    const parts = runSync(partsOf(text));
    expect(Math.max(...parts.map(({ length }) => length))).toBeLessThan(text.length / 3);
    expect(check(text)).toBeUndefined();
  });

  it("finds a fault wherever it is", () => {
    const FAULTS = [
      [/"x":/g, '"z":1,"x":', "unknown_field"],
      [/"type":"/g, '"type":"new', "unknown_tag"],
      [/"y":\d+/g, '"y":[]', "wrong_type"],
      [/"\$ref":"/g, '"$ref":"lost', "dangling_ref"],
      [/\},\{/g, "}{", "syntax"],
      [/\],\[/g, "],,[", "syntax"],
    ];
    const property = fc.property(fc.constantFrom(...FAULTS), fc.nat(), ([pattern, fault, code], nth) => {
      const matches = [...text.matchAll(pattern)];
      const { index, 0: found } = matches[nth % matches.length];
      expect(check(text.slice(0, index) + fault + text.slice(index + found.length))).toBe(code);
    });
    fc.assert(property, { numRuns: 60 });
    expect([check(text.slice(0, -1)), check(`{"$version":99,${text.slice(1)}`)]).toEqual([
      "truncated",
      "newer_version",
    ]);
  });

  it("blames nothing that only the cutting breaks", () => {
    const pair = t.tuple([t.string, t.string, t.string]);
    expect(check(JSON.stringify([notes, notes, notes]), pair)).toBeUndefined();
  });
});
