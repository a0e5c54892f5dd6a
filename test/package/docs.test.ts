import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, it } from "vitest";

const root = fileURLToPath(new URL("../../", import.meta.url));
// Inside the package, where "tagwire" resolves to the built package itself.
const work = join(root, ".scratch", `docs-${process.pid}`);
const pages = [
  "README.md",
  ...readdirSync(join(root, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(join(root, page), "utf8");

const blocks = pages.flatMap((page) =>
  [...read(page).matchAll(/^```ts(.*)\n([\s\S]*?)^```/gm)].map(([, flags, code], index) => {
    const name = /file=(\S+)/.exec(flags)?.[1] ?? `block${index + 1}.ts`;
    return { page, name, code, runs: !flags.includes("no-run"), path: join(work, page, name) };
  }),
);

let compiled: ReturnType<typeof spawnSync>;

beforeAll(() => {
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
  compiled = spawnSync(process.execPath, [join(root, "node_modules/typescript/bin/tsc"), "-p", work], {
    encoding: "utf8",
  });
});

afterAll(() => rmSync(work, { recursive: true, force: true }));

const outputFolder = (page) => join(work, "out", page);

it("compiles every example in strict mode", () => {
  expect(compiled.stdout).toBe("");
  expect(compiled.status).toBe(0);
});

it.each(blocks.filter((block) => block.runs))(
  "runs $page $name, which prints what it says",
  ({ page, name, code }) => {
    const run = spawnSync(process.execPath, [name.replace(/\.ts$/, ".js")], {
      cwd: outputFolder(page),
      encoding: "utf8",
      env: { ...process.env, NO_COLOR: "1" },
    });
    expect(run.status, run.stderr).toBe(0);
    const promised = [...code.matchAll(/\/\/ → (.*)/g)].map(([, line]) => line);
    if (promised.length > 0) expect(run.stdout.trimEnd().split("\n")).toEqual(promised);
  },
);

it("shows in the README the very text that its example saves", () => {
  const [, shown] = /^```json\n([\s\S]*?)^```/m.exec(read("README.md"));
  expect(readFileSync(join(outputFolder("README.md"), "slot1.json"), "utf8")).toBe(
    shown.replace(/\n\s*/g, ""),
  );
});

it.each(pages)("links only to files that exist, in %s", (page) => {
  const targets = [...read(page).matchAll(/\]\((?!https?:|#)([^)#\s]+)/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(root, dirname(page), target)))).toEqual([]);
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
