// The check of released programs, tried on a made-up release and on packages that break it.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";

const work = mkdtempSync(join(tmpdir(), "tagwire-check-"));
const repository = join(work, "release");
afterAll(() => rmSync(work, { recursive: true }));

/** A package with the real error class. */
function writePackage(folder, { sum, reason, code }, more = {}) {
  const manifest = {
    name: "tagwire",
    type: "module",
    exports: "./dist/index.js",
    scripts: { build: "node -v" },
  };
  cpSync(new URL("../../dist", import.meta.url), join(folder, "dist/real"), {
    recursive: true,
    filter: (path) => !/types|\.map$/.test(path.split("dist").pop()),
  });
  const files = {
    "package.json": JSON.stringify(manifest),
    "dist/index.d.ts": `export declare const sum: ${typeof sum};`,
    "dist/index.js": `import { TagwireError } from "./real/index.js";
      export { TagwireError };
      export const sum = ${JSON.stringify(sum)};
      export function load() { throw new TagwireError("syntax", "${reason}", { path: ["a"] }); }
      export function save() { throw new TagwireError("${code}", "${reason}"); }`,
    ...more,
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

beforeAll(() => {
  writePackage(
    repository,
    { sum: 2, reason: "old words", code: "cycle" },
    {
      "src/inner/secret.ts": "export const secret = () => 1;",
      "type-tests/sum.test-d.ts": 'import { sum } from "tagwire"; sum.toFixed();',
      "test/game.test.ts": `
      import { load, save, sum } from "tagwire";
      import { expect, it } from "vitest";
      import { secret } from "../src/inner/secret.js";
      it("holds", () => expect(load).toThrow());
      it("adds", () => expect(sum).toBe(2));
      it("was wrong", () => expect(sum).toBe(2));
      it("words", () => expect(load).toThrow("a: old words"));
      it("words, then adds", () => { expect(load).toThrow("old words"); expect(sum).toBe(2); });
      it("words of another code", () => expect(save).toThrow("old words"));
      it("peeks", () => expect(secret()).toBe(1));
      it("adds, then peeks", () => { expect(sum).toBe(2); secret(); });`,
    },
  );
  const git = (...args) => execFileSync("git", args, { cwd: repository });
  git("init", "-q");
  git("add", "-f", ".");
  git("-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-qm", "Release");
  writePackage(join(work, "package"), { sum: "3", reason: "new words", code: "syntax" });
  execFileSync("tar", ["-czf", "today.tgz", "package"], { cwd: work });
});

/** In a process of its own, since it starts vitest. */
function check(options) {
  const settings = { version: "1", repository, tarball: join(work, "today.tgz"), corrected: [], ...options };
  const script = `import { checkRelease } from "${new URL("../released/check.js", import.meta.url)}";
    console.log(JSON.stringify(await checkRelease(${JSON.stringify(settings)})));`;
  writeFileSync(join(work, "check.mjs"), script);
  const output = execFileSync(process.execPath, ["check.mjs"], {
    cwd: work,
    encoding: "utf8",
    stdio: "pipe",
  });
  return JSON.parse(output.trimEnd().split("\n").pop());
}

it("fails for a changed result, code or type, and for a needless entry, but not for new words", () => {
  const corrected = [
    { reason: "why", tests: ["test/game.test.ts > was wrong", "test/game.test.ts > holds"] },
  ];
  const { problems, ...rest } = check({ commit: "HEAD", corrected });
  expect(problems.map((problem) => problem.split("\n")[0])).toEqual([
    "test/game.test.ts > adds",
    "test/game.test.ts > adds, then peeks",
    "test/game.test.ts > holds: is listed as corrected, but does not fail",
    "test/game.test.ts > words of another code",
    "test/game.test.ts > words, then adds",
    "type-tests/sum.test-d.ts:1:",
  ]);
  expect(rest).toEqual({
    passed: 1,
    notRun: [],
    internal: ["test/game.test.ts > peeks"],
    reworded: ["was: old words\n  now: new words"],
    corrected: ["test/game.test.ts > was wrong: why"],
  });
});

it("fails for a commit that is missing", () => {
  expect(() => check({ commit: "0123abc" })).toThrow(/commit 0123abc cannot be read/);
});
