import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { basename, join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { readDocumentSync } from "../../src/storage/node/read.js";
import { sweep, temporaryPath } from "../../src/storage/node/temporary.js";
import { writeDocumentSync } from "../../src/storage/node/write.js";
import { contents, game, refusal, scratch, TWINS, throwing } from "./support.js";

afterEach(() => vi.restoreAllMocks());

/** Calls `onFlush` in place of both kinds of fsync. */
function replaceFlush(onFlush: (fd: number) => void): void {
  vi.spyOn(fs, "fsyncSync").mockImplementation(onFlush);
  vi.spyOn(fs, "fsync").mockImplementation((fd, done) => {
    onFlush(fd);
    done(null);
  });
}

describe.each(TWINS)("$mode replacement", ({ save, load }) => {
  it("flushes the file, renames it, then flushes each folder that changed", async () => {
    const { folder, path } = scratch("a/b/save.json");
    const flushed: [inode: number, size: number, isRenamed: boolean][] = [];
    replaceFlush((fd) => flushed.push([fs.fstatSync(fd).ino, fs.fstatSync(fd).size, fs.existsSync(path)]));
    await save(path, game, { turn: 1 });
    const expected = [path, join(folder, "a/b"), join(folder, "a"), folder].map((changed) => {
      const { ino, size } = fs.statSync(changed);
      return [ino, size, changed !== path];
    });
    expect(flushed).toEqual(expected);
  });

  it("saves where folders cannot be flushed, but reports a failing disk", async () => {
    const { path } = scratch();
    let code = "EPERM";
    replaceFlush((fd) => fs.fstatSync(fd).isDirectory() && throwing(code)());
    await save(path, game, { turn: 1 });
    code = "EIO";
    expect((await refusal(save(path, game, { turn: 2 }))).reason).toMatch(/^saved, but .*EIO/);
    expect(await load(path, game)).toEqual({ turn: 2 });
  });

  it.each([
    ["ENOSPC", "storage_full"],
    ["EDQUOT", "storage_full"],
    ["EIO", "storage_failed"],
  ])("keeps the earlier file when the flush fails with %s", async (system, code) => {
    const { folder, path } = scratch();
    await save(path, game, { turn: 1 });
    replaceFlush(throwing(system));
    const error = await refusal(save(path, game, { turn: 2 }, { backups: 1 }));
    expect(error).toMatchObject({ code, file: path, cause: { code: system } });
    expect(contents(folder)).toEqual({ "save.json": '{"turn":1}' });
  });

  it("retries a rename that is refused for a moment", async () => {
    const { path } = scratch();
    const rename = vi.spyOn(fs, "renameSync");
    for (const code of ["EPERM", "EBUSY", "EACCES"]) rename.mockImplementationOnce(throwing(code));
    await save(path, game, { turn: 1 });
    expect(rename).toHaveBeenCalledTimes(4);
    expect(await load(path, game)).toEqual({ turn: 1 });
  });

  it("gives up on a rename that stays refused, with file and backups as they were", async () => {
    const { folder, path } = scratch();
    for (const turn of [1, 2]) await save(path, game, { turn }, { backups: 1 });
    const before = contents(folder);
    vi.spyOn(fs, "renameSync").mockImplementation(throwing("EPERM"));
    expect((await refusal(save(path, game, { turn: 3 }, { backups: 1 }))).code).toBe("storage_failed");
    expect(contents(folder)).toEqual(before);
  });

  it.each([0o600, 0o666])("keeps mode %i and the owner", async (mode) => {
    const { path } = scratch();
    await save(path, game, { turn: 1 });
    fs.chmodSync(path, mode);
    if (process.getuid?.() === 0) fs.chownSync(path, 1234, 1234);
    const { uid, gid } = fs.statSync(path);
    await save(path, game, { turn: 2 });
    expect(fs.statSync(path)).toMatchObject({ mode: fs.constants.S_IFREG | mode, uid, gid });
  });

  it("refuses a read-only file, and leaves its backups", async () => {
    const { folder, path } = scratch();
    for (const turn of [1, 2]) await save(path, game, { turn }, { backups: 1 });
    fs.chmodSync(path, 0o444);
    const before = contents(folder);
    expect(await refusal(save(path, game, { turn: 3 }, { backups: 1 }))).toMatchObject({
      code: "storage_failed",
      reason: expect.stringContaining("read-only; make it writable"),
      cause: { code: "EACCES" },
    });
    expect(contents(folder)).toEqual(before);
  });

  it("refuses a file that only others may write", async () => {
    const { path } = scratch();
    await save(path, game, { turn: 1 });
    vi.spyOn(fs, "accessSync").mockImplementation(throwing("EACCES"));
    expect((await refusal(save(path, game, { turn: 2 }))).reason).toContain("read-only");
  });

  it("makes no folder that exists, which Windows refuses for a drive's root", async () => {
    const { path } = scratch();
    vi.spyOn(fs, "mkdirSync").mockImplementation(throwing("EPERM"));
    await save(path, game, { turn: 1 });
    expect(await load(path, game)).toEqual({ turn: 1 });
  });

  it("names a mount point at once, and sets nothing aside for a save that failed", async () => {
    const { folder, path } = scratch();
    fs.writeFileSync(path, "{");
    const { renameSync } = fs;
    const rename = vi
      .spyOn(fs, "renameSync")
      .mockImplementation((from, to) => (to === path ? throwing("EBUSY")() : renameSync(from, to)));
    vi.spyOn(fs, "linkSync").mockImplementation(throwing("EXDEV"));
    const error = await refusal(save(path, game, { turn: 1 }, { backups: 1 }));
    expect(error.reason).toMatch(/is a mount point.*mount its folder/);
    expect(rename.mock.calls.filter(([, to]) => to === path)).toHaveLength(1);
    expect(contents(folder)).toEqual({ "save.json": "{" });
  });

  it("outlasts a process that takes its temporary files for abandoned ones", async () => {
    const { folder, path } = scratch();
    await save(path, game, { turn: 1 });
    vi.spyOn(process, "kill").mockImplementation(throwing("ESRCH"));
    replaceFlush(() => sweep(folder, fs.readdirSync(folder)));
    await save(path, game, { turn: 2 }, { backups: 1 });
    expect(contents(folder)).toEqual({ "save.json": '{"turn":2}', "save.json.bak1": '{"turn":1}' });
  });

  it("follows symbolic links, even to a file and folder that do not exist yet", async () => {
    const { folder, path } = scratch();
    fs.symlinkSync("second", path);
    fs.symlinkSync("cloud/real.json", join(folder, "second"));
    for (const turn of [1, 2]) await save(path, game, { turn }, { backups: 1 });
    expect(fs.readlinkSync(path)).toBe("second");
    expect(contents(join(folder, "cloud"))).toEqual({
      "real.json": '{"turn":2}',
      "real.json.bak1": '{"turn":1}',
    });
  });

  it("replaces neither a folder, a pipe nor a loop of links", async () => {
    const { folder } = scratch();
    fs.mkdirSync(join(folder, "folder"));
    spawnSync("mkfifo", [join(folder, "pipe")]);
    fs.symlinkSync("loop", join(folder, "loop"));
    for (const name of ["folder", "pipe", "loop"]) {
      expect((await refusal(save(join(folder, name), game, { turn: 1 }))).code).toBe("storage_failed");
      expect(fs.lstatSync(join(folder, name)).isFile()).toBe(false);
    }
    expect(fs.readdirSync(folder)).toHaveLength(3);
  });

  it("removes abandoned temporary files and no others", async () => {
    const { folder, path } = scratch();
    const host = basename(temporaryPath(folder)).split("-")[1];
    const ended = spawnSync(process.execPath, ["--version"]).pid;
    const now = Date.now();
    const name = (...parts: unknown[]) => `.tagwire-${parts.join("-")}-0.5.tmp`;
    const beforeStart = Math.floor(now - process.uptime() * 1000 - 5000);
    const abandoned = [
      name(host, ended, now),
      name(host, process.pid, beforeStart),
      name("far", 1, now - 4e6),
    ];
    const others = [
      name(host, process.ppid, now),
      name(host, process.pid, now),
      name("far", ended, now),
      name("", ended, now),
      "a.tmp",
    ];
    for (const file of [...abandoned, ...others]) fs.writeFileSync(join(folder, file), "");
    await save(path, game, { turn: 1 });
    expect(fs.readdirSync(folder).sort()).toEqual([...others, basename(path)].sort());
  });
});

it.each([false, true])("reads and writes raw documents with gzip: %s", (gzip) => {
  const { path } = scratch();
  writeDocumentSync(path, Buffer.from("[1] // kept"), { gzip });
  const { bytes, gzipped } = readDocumentSync(path);
  expect([String(Buffer.from(bytes)), gzipped]).toEqual(["[1] // kept", gzip]);
  expect(() => readDocumentSync(path, { bytes: 5 })).toThrow("limits.bytes");
});
