import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire, SourceMap } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { describe, expect, it } from "vitest";

const root = fileURLToPath(new URL("../../", import.meta.url));
const require = createRequire(import.meta.url);
const manifest = require("../../package.json");
const entries = readdirSync(join(root, "src")).flatMap((name) => /^(.+)\.ts$/.exec(name)?.[1] ?? []);
const subpathOf = (entry) => (entry === "index" ? "" : `/${entry}`);

/** A user's minified bundle of these names, and the source files that have code in it. */
async function bundle(names, from, platform = "browser") {
  const { outputFiles } = await build({
    stdin: { contents: `export { ${names} } from "${from}";`, resolveDir: root },
    bundle: true,
    minify: true,
    format: "esm",
    platform,
    sourcemap: "external",
    outfile: join(root, "bundle.js"),
    write: false,
  });
  const [map, code] = outputFiles.map((file) => file.text);
  const places = new SourceMap(JSON.parse(map));
  const sources = code
    .split("\n")
    .flatMap((text, line) => Array.from(text, (_, column) => places.findEntry(line, column).originalSource));
  return {
    code,
    size: code.length,
    sources: [...new Set(sources)].filter((name) => name?.startsWith("src/")),
  };
}

describe.each(entries)("src/%s.ts", (entry) => {
  it("is exported with the same names in both formats", async () => {
    const specifier = `tagwire${subpathOf(entry)}`;
    const script = `console.log(JSON.stringify(Object.keys(await import("${specifier}"))))`;
    const imported = execFileSync(process.execPath, ["--input-type=module", "-e", script], { cwd: root });
    const names = Object.keys(await import(`../../src/${entry}.ts`)).sort();
    expect(JSON.parse(imported)).toEqual(names);
    expect(Object.keys(require(specifier)).sort()).toEqual(names);
  });

  it.skipIf(entry === "index")("has types for projects that do not read `exports`", () => {
    expect(manifest.typesVersions["*"][entry]).toEqual([`./dist/${entry}.d.cts`]);
  });
});

it.each([
  ["TagwireError", "index"],
  ["LinkedList, UnknownVariant", "index"],
  ["format", "index"],
  ["parse, registry, stringify, t", "index"],
  ["memoryBackend", "store"],
  ["createStore, localStorageBackend", "store"],
  ["loadFile", "node"],
])("bundles no more for { %s } than its sources would", async (names, entry) => {
  const platform = entry === "node" ? "node" : "browser";
  const built = await bundle(names, `tagwire${subpathOf(entry)}`, platform);
  const unbuilt = await bundle(names, `./src/${entry}.ts`, platform);
  expect(built.sources.length).toBeGreaterThan(0);
  const extra = built.sources.filter((name) => !unbuilt.sources.includes(name));
  expect(built.size, `only in the build: ${extra}`).toBeLessThan(unbuilt.size * 1.02 + 300);
});

it("bundles `auto` only where it is imported", async () => {
  const names = Object.keys(require("tagwire"));
  const autoSources = async (imported) =>
    (await bundle(imported.join(), "tagwire")).sources.filter((name) => /\bauto\b/.test(name));
  expect(await autoSources(names)).not.toEqual([]);
  expect(await autoSources(names.filter((name) => name !== "auto"))).toEqual([]);
});

it("bundles no compiled engine and no code for structs or unions with `auto`", async () => {
  const ofSchemas = /^src\/engine\/(compiled\/(?!decline)|.*(struct|union|-kinds))/;
  const found = async (names) =>
    (await bundle(names, "tagwire")).sources.filter((name) => ofSchemas.test(name));
  expect((await found("parse, registry, stringify, t")).length).toBeGreaterThan(10);
  expect(await found("auto, parse, stringify")).toEqual([]);
});

it.each([
  ["auto, parse, stringify", 48_500],
  ["parse, registry, stringify, t", 65_000],
])("bundles { %s } in %i bytes, minified and gzipped", async (names, limit) => {
  const { code } = await bundle(names, "tagwire");
  expect(gzipSync(code, { level: 9 }).length).toBeLessThan(limit);
});

it.each(["", "/store", "/json-schema", "/discovered"])(
  "has nothing in tagwire%s that React Native's Babel or an older Hermes fails on",
  async (subpath) => {
    const { outputFiles } = await build({
      stdin: { contents: `export * from "tagwire${subpath}";`, resolveDir: root },
      bundle: true,
      format: "esm",
      minifyWhitespace: true,
      write: false,
    });
    // The last is a class as the whole body of an arrow function: see `markPure` in scripts/build.js.
    const unfit = /\bstatic\{|\b(?:btoa|atob)\b|\.at\(|\(\(\)=>\(?class\b/g;
    const { text } = outputFiles[0];
    expect([...text.matchAll(unfit)].map(({ index }) => text.slice(index - 40, index + 40))).toEqual([]);
  },
);

it.each(["import", "require"])("points stack traces at the source, after %s", (load) => {
  const script = `Promise.resolve(${load}("tagwire")).then(({ format }) => format(7)).catch(({ stack }) => console.log(stack))`;
  const stack = execFileSync(process.execPath, ["--enable-source-maps", "-e", script], { cwd: root });
  const [, file, line] = /at .*?(src[\\/][^:]+\.ts):(\d+)/.exec(stack);
  expect(readFileSync(join(root, file), "utf8").split("\n")[line - 1]).toContain("new TagwireError(");
});

it("keeps CommonJS in strict mode, where a write to a frozen object throws", () => {
  const files = readdirSync(join(root, "dist"), { recursive: true }).filter((name) => name.endsWith(".cjs"));
  expect(files.length).toBeGreaterThan(0);
  const sloppy = files.filter(
    (name) => !readFileSync(join(root, "dist", name), "utf8").startsWith('"use strict"'),
  );
  expect(sloppy).toEqual([]);
});

it("ships ASCII, which a runtime holds in half the memory", () => {
  const files = readdirSync(join(root, "dist"), { recursive: true }).filter((name) => /\.c?js$/.test(name));
  expect(files.length).toBeGreaterThan(0);
  expect(files.filter((name) => readFileSync(join(root, "dist", name)).some((byte) => byte > 127))).toEqual(
    [],
  );
});

it("keeps the names of its classes", async () => {
  const classes = Object.entries(await import("../../dist/index.js")).filter(([name]) => /^[A-Z]/.test(name));
  expect(classes.map(([, value]) => value.name)).toEqual(classes.map(([name]) => name));
});

it("has declarations that need no other package, such as ts-morph or @types/node", () => {
  const files = new Set(entries.map((entry) => join(root, "dist", `${entry}.d.ts`)));
  const outside = [];
  for (const file of files) {
    const code = readFileSync(file, "utf8").replace(/\/\*\*.*?\*\//gs, "");
    for (const [, target] of code.matchAll(/(?:from |import\()"([^"]+)"/g)) {
      if (target.startsWith(".")) files.add(join(dirname(file), target.replace(/\.js$/, ".d.ts")));
      else outside.push(`${file} imports ${target}`);
    }
  }
  expect(files.size).toBeGreaterThan(entries.length);
  expect(outside).toEqual([]);
});
