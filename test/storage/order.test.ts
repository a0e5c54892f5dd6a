import fs from "node:fs";
import { join, relative } from "node:path";
import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { loadFile, loadFileSync, saveFile, saveFileSync } from "tagwire/node";
import { afterEach, expect, it, vi } from "vitest";
import { contents, game, refusal, scratch, throwing } from "./support.js";

afterEach(() => vi.restoreAllMocks());

it("captures the value and the options during the call", async () => {
  const { folder, path } = scratch();
  const [value, options] = [{ turn: 1 }, { gzip: false }];
  const saving = saveFile(path, game, value, options);
  [value.turn, options.gzip] = [2, true];
  await saving;
  expect(contents(folder)).toEqual({ "save.json": '{"turn":1}' });
});

it("lands saves in call order through every path to a file, and loads between them", async () => {
  const { folder, path } = scratch("real/save.json");
  fs.symlinkSync("real", join(folder, "linked"));
  const paths = [path, join(folder, "linked/save.json"), relative(".", path)];
  const turns = [0, 1, 2, 3, 4, 5];
  const loads = turns.map((turn) => {
    // Earlier saves are the slower ones.
    saveFile(paths[turn % 3], game, { turn, notes: "x".repeat(10 ** (6 - turn)) }, { gzip: turn < 3 });
    return loadFile(paths[(turn + 1) % 3], game);
  });
  expect((await Promise.all(loads)).map(({ turn }) => turn)).toEqual(turns);
});

it("goes on after a save that failed", async () => {
  const { path } = scratch();
  vi.spyOn(fs, "renameSync").mockImplementationOnce(throwing("EIO"));
  const [first, second] = [1, 2].map((turn) => saveFile(path, game, { turn }));
  expect((await refusal(first)).code).toBe("storage_failed");
  await second;
  expect(loadFileSync(path, game)).toEqual({ turn: 2 });
});

it("lets a Sync save supersede only saves to its own file, and only if it succeeds", async () => {
  const { folder, path } = scratch();
  const saving = saveFile(path, game, { turn: 1 });
  saveFileSync(join(folder, "other.json"), game, { turn: 2 });
  vi.spyOn(fs, "renameSync").mockImplementationOnce(throwing("EIO"));
  expect(() => saveFileSync(path, game, { turn: 3 })).toThrow("not saved");
  await saving;
  expect(contents(folder)).toEqual({ "save.json": '{"turn":1}', "other.json": '{"turn":2}' });
});

it("ends with the last call, and backups in order, however Sync and async saves overlap", async () => {
  const step = fc.record({ isSync: fc.boolean(), gzip: fc.boolean(), pause: fc.nat(40) });
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 2, maxLength: 6 }), async (steps) => {
      const { folder, path } = scratch();
      const saves: unknown[] = [];
      for (const [turn, { isSync, gzip, pause }] of steps.entries()) {
        saves.push((isSync ? saveFileSync : saveFile)(path, game, { turn }, { gzip, backups: 3 }));
        for (let tick = 0; tick < pause; tick++) await setImmediate();
      }
      await Promise.all(saves);
      const kept = fs
        .readdirSync(folder)
        .sort()
        .map((name) => loadFileSync(join(folder, name), game).turn);
      expect(kept[0]).toBe(steps.length - 1);
      expect(kept).toEqual([...new Set(kept)].sort().reverse());
    }),
    { numRuns: 40 },
  );
});
