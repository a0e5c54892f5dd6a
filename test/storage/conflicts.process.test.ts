import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { createInterface } from "node:readline";
import { describe, expect, it, onTestFinished } from "vitest";
import { cwd, program } from "./child.js";
import { contents, scratch } from "./support.js";

const TARGETS = {
  file: `const state = await files.loadFile(path + "/a.json", game), target = { file: path + "/a.json", schema: game };`,
  folder: `const store = createStore(game, files.folderBackend(path));
    const state = await store.get("a"), target = { store, slot: "a" };`,
};

describe.each(Object.keys(TARGETS))("two processes on one %s", (target) => {
  /** Each loads turn 1, and then runs the lines that it is sent. */
  async function started(count: number) {
    const { folder } = scratch();
    fs.writeFileSync(`${folder}/a.json`, '{"turn":1}');
    const body = `${TARGETS[target]}
      const saving = files.autosave({ ...target, state: () => state, interval: 1e6, onError: ({ code }) => console.log(code) });
      console.log("loaded");
      for await (const line of (await import("node:readline")).createInterface(process.stdin)) console.log(await eval(line));`;
    async function start() {
      const child = spawn(process.execPath, program(folder, body), {
        cwd,
        stdio: ["pipe", "pipe", "inherit"],
      });
      onTestFinished(() => void child.kill("SIGKILL"));
      const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
      const exit = once(child, "close");
      await lines.next();
      const run = async (line: string) => child.stdin.write(`${line}\n`) && (await lines.next()).value;
      const end = async (line: string) => (await Promise.all([run(`${line}; process.exit()`), exit]))[0];
      return { run, end };
    }
    const turns = (pattern: RegExp) =>
      Object.entries(contents(folder)).flatMap(([name, text]) =>
        pattern.test(name) ? JSON.parse(text).turn : [],
      );
    const kept = () => [...turns(/^a\.json$/), ...turns(/conflict-\d+-\w+$/)];
    return { children: await Promise.all(Array.from({ length: count }, start)), kept };
  }

  it("keep the progress of each, whichever ends first", async () => {
    const { children, kept } = await started(3);
    const [played, untouched, stale] = children;
    await played.run("state.turn = 50; saving.flush()");
    expect([await untouched.end(""), kept()]).toEqual([undefined, [50]]);
    expect([await stale.end("state.turn = 2"), kept()]).toEqual(["conflict", [50, 2]]);
    expect([await played.end(""), kept()]).toEqual([undefined, [50, 2]]);
  });

  it("notice a save that lands while theirs is being written", async () => {
    const { children, kept } = await started(2);
    const [slow, quick] = children;
    await slow.run(
      `const { fsync } = fs; new Promise((stalled) => {
      fs.fsync = (...given) => { fs.fsync = fsync; globalThis.resume = () => fsync(...given); stalled(); };
      state.turn = 2; globalThis.outcome = saving.flush().catch(({ code }) => code); })`.replaceAll("\n", ""),
    );
    await quick.run("state.turn = 50; saving.flush()");
    expect([await slow.run("resume(), outcome"), kept()]).toEqual(["conflict", [50, 2]]);
  });
});
