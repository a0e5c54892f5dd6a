// The checks of ./project that need only Node, on the build. .ci/runtimes runs all on the packed package.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect, it } from "vitest";

const root = fileURLToPath(new URL("../../", import.meta.url));
mkdirSync(join(root, ".scratch"), { recursive: true });
// Inside the package, where "tagwire" resolves to the built package itself.
const work = mkdtempSync(join(root, ".scratch", "checks-"));
cpSync(join(root, "test/package/project/checks"), work, { recursive: true });
afterAll(() => rmSync(work, { recursive: true }));

function node(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: work, encoding: "utf8" });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

it.each(["realms.mjs", "two-copies.mjs"])("passes %s", (script) => {
  expect(node("--test-reporter=spec", script)).toMatch(/pass [1-9]/);
});

it("saves under Node's permission model", () => {
  const saves = mkdtempSync(join(work, "saves-"));
  const model = ["--permission", "--experimental-permission"].find((flag) =>
    process.allowedNodeEnvironmentFlags.has(flag),
  );
  expect(node(model, "--allow-fs-read=*", `--allow-fs-write=${saves}`, "smoke.mjs", saves)).toBe(
    "restored\n",
  );
});
