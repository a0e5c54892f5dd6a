import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { expect, it } from "vitest";
import { runInShell, runNode } from "./child.js";
import { contents, scratch } from "./support.js";

it("saves under Node's permission model, which disables fsync", () => {
  const { folder, path } = scratch();
  fs.writeFileSync(path, '{"turn":0}');
  fs.chmodSync(path, 0o666);
  const flag = process.allowedNodeEnvironmentFlags.has("--permission")
    ? "--permission"
    : "--experimental-permission";
  const body = `await files.saveFile(path, game, { turn: 1 }, { backups: 1 });
    files.saveFileSync(path, game, { turn: 2 }, { backups: 1 });`;
  const child = runNode(path, body, [
    flag,
    "--no-warnings",
    "--allow-fs-read=*",
    `--allow-fs-write=${folder}`,
  ]);
  expect(child.stderr).toBe("");
  expect(contents(folder)).toEqual({ "save.json": '{"turn":2}', "save.json.bak1": '{"turn":1}' });
  expect(fs.statSync(path).mode & 0o777).toBe(0o666);
});

it("keeps one order of saves for the ESM and the CommonJS copy", () => {
  const body = `const require = (await import("node:module")).createRequire(process.cwd() + "/");
    const [other, { t: otherT }] = [require("tagwire/node"), require("tagwire")];
    const small = otherT.object({ turn: otherT.int });
    const slow = { turn: 1, notes: "x".repeat(2e7) };
    await Promise.all([files.saveFile(path, game, slow, { gzip: true }), other.saveFile(path, small, { turn: 2 })]);
    const first = fs.readFileSync(path, "utf8");
    const overtaken = files.saveFile(path, game, { turn: 3 });
    other.saveFileSync(path, small, { turn: 4 });
    await overtaken;
    console.log(other.saveFile === files.saveFile, first, fs.readFileSync(path, "utf8"));`;
  expect(runNode(scratch().path, body).stdout).toBe('false {"turn":2} {"turn":4}\n');
});

const hasNamespaces = spawnSync("unshare", ["-mpf", "true"]).status === 0;

it.runIf(hasNamespaces)("lets containers with one host name share a folder", () => {
  const { folder, path } = scratch();
  const body = `const { unlinkSync } = fs;
    fs.unlinkSync = (file) => file.includes("-" + process.pid + "-") ? unlinkSync(file) : console.log("swept", file);
    for (let turn = 1; turn <= 40; turn++) await files.saveFile(path + process.pid, game, { turn });`;
  const child = runInShell(`unshare -pf "$@" & unshare -pf sh -c '"$@"; true' sh "$@"; wait`, path, body);
  expect(child.stdout + child.stderr).toBe("");
  expect(Object.values(contents(folder))).toEqual(['{"turn":40}', '{"turn":40}']);
});

it.runIf(hasNamespaces)("names the fix for a bind-mounted file", () => {
  const { path } = scratch();
  fs.writeFileSync(path, "");
  const body = "await files.saveFile(path, game, { turn: 1 }).catch((error) => console.log(error.reason));";
  const script = `unshare -m sh -c 'for path; do :; done; mount --bind "$path" "$path" && exec "$@"' sh "$@"`;
  expect(runInShell(script, path, body).stdout).toMatch(/the file is a mount point.*mount its folder/);
});
