// TAGWIRE_DOCS=guide checks only the pages with "guide" in their path.
import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, describe, expect, it } from "vitest";

const root = fileURLToPath(new URL("../../", import.meta.url));
// Inside the package, where "tagwire" resolves to the built package itself.
const work = join(root, ".scratch", `docs-${process.pid}`);
const pages = [
  ...readdirSync(root),
  ...readdirSync(join(root, "docs"), { recursive: true }).map((name) => `docs/${name.replaceAll("\\", "/")}`),
].filter((path) => path.endsWith(".md") && path.includes(process.env.TAGWIRE_DOCS ?? ""));
const read = (page) => readFileSync(join(root, page), "utf8");

const blocks = pages.flatMap((page) =>
  [...read(page).matchAll(/^```ts(.*)\n([\s\S]*?)^```/gm)].map(([, flags, code], index) => {
    const name = /file=(\S+)/.exec(flags)?.[1] ?? `block${index + 1}.ts`;
    return { page, name, code, runs: !flags.includes("no-run"), path: join(work, page, name) };
  }),
);

const node = (args, cwd) =>
  new Promise((done) => {
    // As on a reader's own machine: in CI, `checkLock` refuses to write a first lock.
    const env = { ...process.env, NO_COLOR: "1", CI: "", TF_BUILD: "", TEAMCITY_VERSION: "" };
    execFile(process.execPath, args, { cwd, env }, (error, stdout, stderr) =>
      done({ error, stdout, stderr }),
    );
  });

let compiled: Awaited<ReturnType<typeof node>>;

beforeAll(async () => {
  mkdirSync(work, { recursive: true });
  // The compiler refuses a project with no file, as when the chosen pages have no code.
  writeFileSync(join(work, "empty.ts"), "");
  for (const { path, code } of blocks) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, `${code}\nexport {};\n`);
  }
  const compilerOptions = {
    strict: true,
    target: "ES2022",
    module: "NodeNext",
    types: ["node"],
    skipLibCheck: true,
    experimentalDecorators: true,
    rootDir: ".",
    outDir: "out",
  };
  writeFileSync(join(work, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  compiled = await node([join(root, "node_modules/typescript/bin/tsc")], work);
});

afterAll(() => rmSync(work, { recursive: true, force: true }));

const outputFolder = (page) => join(work, "out", page);

it("compiles every example in strict mode", () => {
  expect(compiled.stdout).toBe("");
  expect(compiled.error).toBeNull();
});

// Pages run side by side. The blocks of one page share a folder, so they run in order.
const running = blocks.filter((block) => block.runs);
describe.concurrent.each([...new Set(running.map((block) => block.page))])("%s", (page) => {
  it.sequential.each(running.filter((block) => block.page === page))(
    "runs $name, which prints what it says",
    async ({ name, code }) => {
      const run = await node([name.replace(/\.ts$/, ".js")], outputFolder(page));
      expect(run.error, run.stderr).toBeNull();
      const promised = [...code.matchAll(/\/\/ → (.*)/g)].map(([, line]) => line);
      if (promised.length > 0) expect(run.stdout.trimEnd().split("\n")).toEqual(promised);
    },
  );
});

it.runIf(pages.includes("README.md"))("shows in the README the very text that its example saves", () => {
  const [, shown] = /^```json\n([\s\S]*?)^```/m.exec(read("README.md"));
  expect(readFileSync(join(outputFolder("README.md"), "slot1.json"), "utf8")).toBe(
    shown.replace(/\n\s*/g, ""),
  );
});

const proseOf = (page) => read(page).replace(/^```[\s\S]*?^```/gm, "");

/** As GitHub names them. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-"),
  );

it.each(pages)("links only to files and headings that exist, in %s", (page) => {
  const links = [...proseOf(page).matchAll(/\]\((?!https?:)([^)\s]+)/g)].map(([, link]) => link);
  const broken = links.filter((link) => {
    const [file, anchor] = link.split("#");
    const target = file ? join(dirname(page), file) : page;
    if (!existsSync(join(root, target))) return true;
    return anchor && target.endsWith(".md") && !anchorsOf(target).includes(anchor);
  });
  expect(broken).toEqual([]);
});

it("documents every error code, and no other", () => {
  const codes = [...read("src/errors/error.ts").matchAll(/^ {2}\| "(\w+)"/gm)].map(([, code]) => code);
  const documented = [
    ...read("docs/errors.md")
      .split("## Codes")[1]
      .matchAll(/^\| `(\w+)` \|/gm),
  ].map(([, code]) => code);
  expect(codes.length).toBeGreaterThan(0);
  expect(documented.sort()).toEqual(codes.sort());
});
