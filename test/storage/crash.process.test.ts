import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { gzipSync } from "node:zlib";
import { folderBackend, loadFile, saveFile } from "tagwire/node";
import { createStore } from "tagwire/store";
import { describe, expect, it } from "vitest";
import { cwd, program, runInShell, runNode } from "./child.js";
import { contents, game, scratch } from "./support.js";

/** Makes the program kill itself just before its nth call that could change a file. */
const killAt = (step: number) => `
  let steps = ${step};
  for (const name of ["writeFile", "writeFileSync", "fsync", "fsyncSync", "linkSync", "renameSync", "unlinkSync"]) {
    const real = fs[name];
    fs[name] = (...given) => {
      if (steps-- === 0) process.kill(process.pid, "SIGKILL");
      return real(...given);
    };
  }`;

const temporaries = (folder: string) => fs.readdirSync(folder).filter((name) => name.endsWith(".tmp"));

describe.each(["", "Sync"])("saveFile%s and its loading twin", (twin) => {
  it("leave the old or the new save, and a backup, when killed at each step", async () => {
    const seen = new Set<number>();
    for (let step = 0, isKilled = true; isKilled; step++) {
      const { folder, path } = scratch();
      for (const turn of [1, 2, 3]) await saveFile(path, game, { turn }, { backups: 2 });
      const child = runNode(
        path,
        `${killAt(step)} await files.saveFile${twin}(path, game, { turn: 4 }, { backups: 2 });`,
      );
      expect(child.stderr).toBe("");
      isKilled = child.signal === "SIGKILL";
      if (isKilled) seen.add((await loadFile(path, game)).turn);
      fs.writeFileSync(path, "");
      expect([2, 3]).toContain((await loadFile(path, game, { recover: () => {} })).turn);
      await saveFile(path, game, { turn: 5 });
      expect(temporaries(folder)).toEqual([]);
    }
    expect([...seen]).toEqual([3, 4]);
  });

  it("pile up no temporary files when killed from outside again and again", async () => {
    const { folder, path } = scratch();
    await saveFile(path, game, { turn: 0 });
    const loop = `for (let turn = 1; ; turn++) await files.saveFile${twin}(path, game, { turn, notes: "x".repeat(8e6) });`;
    for (let round = 0; round < 6; round++) {
      const child = spawn(process.execPath, program(path, loop), { cwd, stdio: "inherit" });
      let changes = round * 2;
      const watcher = fs.watch(folder, (_, name) => {
        if (name?.includes(`-${child.pid}-`) && changes-- <= 0) child.kill("SIGKILL");
      });
      expect((await once(child, "exit"))[1]).toBe("SIGKILL");
      watcher.close();
      const { turn, notes = "" } = await loadFile(path, game);
      expect(notes.length).toBe(turn && 8e6);
      expect(temporaries(folder).length).toBeLessThanOrEqual(1);
    }
  });

  it("keep the earlier save when a file size limit cuts the write short", async () => {
    const { folder, path } = scratch();
    await saveFile(path, game, { turn: 1 });
    const body = `try { await files.saveFile${twin}(path, game, { turn: 2, notes: "x".repeat(1e6) }); }
      catch (error) { console.log(error.code, error.cause.code); }`;
    expect(runInShell('ulimit -f 16; exec "$@"', path, body).stdout).toBe("storage_full EFBIG\n");
    expect(contents(folder)).toEqual({ "save.json": '{"turn":1}' });
  });

  it("load from a pipe, up to the limit", () => {
    const body = (
      bytes: number,
    ) => `try { console.log(await files.loadFile${twin}(path, game, { limits: { bytes: ${bytes} } })); }
      catch (error) { console.log(error.code); }`;
    expect(runInShell(`echo '{"turn":7}' | "$@"`, "/dev/stdin", body(11)).stdout).toBe("{ turn: 7 }\n");
    expect(runInShell('yes | "$@"', "/dev/stdin", body(1e5)).stdout).toBe("limit_exceeded\n");
  });

  it.each(["size", "unpacked size", "unpacked size of several members"])(
    "refuse a file past the default limit on %s in little memory",
    (kind) => {
      const { path } = scratch();
      fs.writeFileSync(path, kind === "size" ? "" : packedZeros());
      if (kind.endsWith("members")) fs.appendFileSync(path, gzipSync("1"));
      if (kind === "size") fs.truncateSync(path, 600e6);
      const body = `try { await files.loadFile${twin}(path, game); }
      catch (error) { console.log(JSON.stringify([error.code, process.memoryUsage.rss()])); }`;
      const [code, memory] = JSON.parse(runNode(path, body).stdout);
      expect(code).toBe("limit_exceeded");
      expect(memory).toBeLessThan(250e6);
    },
  );
});

let zeros: Buffer | undefined;
function packedZeros(): Buffer {
  zeros ??= gzipSync(Buffer.alloc(600e6), { level: 1 });
  return zeros;
}

it("keeps the save of an exit handler, whatever was under way", async () => {
  const { path } = scratch();
  runNode(
    path,
    `process.on("exit", () => files.saveFileSync(path, game, { turn: 2 }));
     files.saveFile(path, game, { turn: 1, notes: "x".repeat(8e6) });
     setImmediate(() => process.exit());`,
  );
  expect(await loadFile(path, game)).toEqual({ turn: 2 });
});

it("does not hide the failure of a save that nobody awaits", () => {
  const child = runNode(scratch().folder, "files.saveFile(path, game, { turn: 1 });");
  expect([child.status, child.stderr]).toEqual([1, expect.stringContaining("not a regular file")]);
});

it("lets processes save to one file at once", async () => {
  const { folder, path } = scratch();
  const loop =
    "for (let turn = 1; turn <= 30; turn++) await files.saveFile(path, game, { turn }, { backups: 2 });";
  const children = [1, 2, 3].map(() =>
    spawn(process.execPath, program(path, loop), { cwd, stdio: "inherit" }),
  );
  expect(await Promise.all(children.map(async (child) => (await once(child, "exit"))[0]))).toEqual([0, 0, 0]);
  expect(await loadFile(path, game)).toEqual({ turn: 30 });
  expect(fs.readdirSync(folder).filter((name) => !/^save\.json(\.bak[12])?$/.test(name))).toEqual([]);
});

it("keeps a folder's slot and its label together when killed at each step", async () => {
  const seen = new Set<number>();
  for (let step = 0, isKilled = true; isKilled; step += 2) {
    const { folder } = scratch();
    const store = createStore(game, folderBackend(folder));
    await store.set("a", { turn: 1 }, { label: "1" });
    const body = `${killAt(step)} await createStore(game, files.folderBackend(path)).set("a", { turn: 2 }, { label: "2" });`;
    isKilled = runNode(folder, body).signal === "SIGKILL";
    const { turn } = await store.get("a");
    expect(await store.list()).toMatchObject([{ name: "a", label: String(turn) }]);
    if (isKilled) seen.add(turn);
  }
  expect([...seen]).toEqual([1, 2]);
});
