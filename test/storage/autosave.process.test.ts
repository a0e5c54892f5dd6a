import { folderBackend } from "tagwire/node";
import { createStore } from "tagwire/store";
import { describe, expect, it } from "vitest";
import { runNode } from "./child.js";
import { game, scratch } from "./support.js";

const TARGETS = {
  file: `file: path + "/a.json", schema: game`,
  folder: `slot: "a", store: createStore(game, files.folderBackend(path), { gzip: true, backups: 1 })`,
  // A copy is the user's own back end, which can only be awaited.
  remote: `slot: "a", store: createStore(game, { ...files.folderBackend(path) })`,
};

/** Saves turn 1, plays on to turn 2, and ends. */
async function played(target: string, ending: string) {
  const { folder } = scratch();
  const { status, signal, stdout } = runNode(
    folder,
    `const state = { turn: 1 };
     const onError = (error) => console.log(error.message);
     await files.autosave({ ${TARGETS[target]}, state: () => state, interval: 1e6, onError }).flush();
     state.turn = 2;
     const raise = (signal) => setTimeout(() => {}, 60_000, process.kill(process.pid, signal));
     ${ending}`,
  );
  const { turn } = await createStore(game, folderBackend(folder)).get("a");
  return { end: signal ?? status, stdout, turn };
}

describe.each(Object.keys(TARGETS))("autosave to a %s", (target) => {
  it.each([
    ["", 0],
    ['raise("SIGINT")', "SIGINT"],
    ['raise("SIGTERM")', "SIGTERM"],
  ])("saves when the program ends after %j, and leaves its end as it was", async (ending, end) => {
    expect(await played(target, ending)).toEqual({ end, stdout: "", turn: 2 });
  });

  it("saves on process.exit, or says why it cannot", async () => {
    const outcome =
      target === "remote"
        ? { stdout: expect.stringContaining("await flush()"), turn: 1 }
        : { stdout: "", turn: 2 };
    expect(await played(target, "process.exit(3)")).toEqual({ end: 3, ...outcome });
  });
});

it("leaves a signal to the program's own listener", async () => {
  const ending = `const timer = raise("SIGINT");
    process.on("SIGINT", () => setTimeout(() => { state.turn = 3; clearTimeout(timer); }, 50));`;
  expect(await played("file", ending)).toEqual({ end: 0, stdout: "", turn: 3 });
});

it("ends with the newest state when a signal comes at any point of a slot's save", () => {
  const body = `const store = createStore(game, files.folderBackend(path));
    const state = { turn: 0 };
    const saving = files.autosave({ store, slot: "a", state: () => state, interval: 1e6 });
    process.on("SIGINT", () => {});
    for (let ticks = 0; ticks < 1000; ticks += 1 + (ticks >> 1)) {
      state.turn++;
      const older = saving.flush();
      for (let tick = 0; tick < ticks; tick++) await new Promise(setImmediate);
      state.turn++;
      process.emit("SIGINT");
      await older;
      process.emit("beforeExit");
      if ((await store.get("a")).turn !== state.turn) console.log("stale after", ticks);
    }`;
  expect(runNode(scratch().folder, body)).toMatchObject({ status: 0, stdout: "" });
});

it("does not save a state that an uncaught exception may have left half changed", async () => {
  expect(await played("file", 'setTimeout(() => { throw new Error("bug"); })')).toMatchObject({
    end: 1,
    turn: 1,
  });
});

describe("a program that handles its own crashes", () => {
  const CRASHES = {
    uncaughtException: 'setTimeout(() => { throw new Error("bug"); })',
    unhandledRejection: 'Promise.reject(new Error("bug"))',
  };
  const HANDLERS = [
    ["on", "() => process.exit(1)", 1, 1],
    ["prependOnceListener", "() => process.exit(0)", 0, 1],
    ["on", "() => setTimeout(() => process.exit(1), 20)", 1, 1],
    ["on", "() => { process.exitCode = 1; }", 1, 1],
    ["on", "() => {}", 0, 2],
  ];

  describe.each(Object.keys(CRASHES))("on %s", (event) => {
    it.each(HANDLERS)("with %s %s ends with %i and turn %i", async (listen, handler, end, turn) => {
      const ending = `process.${listen}("${event}", ${handler}); ${CRASHES[event]}`;
      expect(await played("file", ending)).toEqual({ end, stdout: "", turn });
    });
  });

  it("still dies of a rejection once it no longer listens", async () => {
    const ending = `process.on("unhandledRejection", Boolean); await null;
      process.off("unhandledRejection", Boolean); ${CRASHES.unhandledRejection}`;
    expect(await played("file", ending)).toMatchObject({ end: 1, turn: 1 });
  });
});
