import { execFile } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { promisify } from "node:util";
import { build } from "esbuild";
import tagwire from "tagwire/plugin";
import { expect, it } from "vitest";
import webpack from "webpack";
import { frozen, options, played } from "./expected.js";

const node = async (...args) => (await promisify(execFile)(process.execPath, args)).stdout;
const play = async (...args) => JSON.parse(await node(...args, frozen));
const tsc = (...args) => node("node_modules/typescript/bin/tsc", ...args);

function setUp(name, include) {
  mkdirSync("out", { recursive: true });
  const call = `tagwire.node(${JSON.stringify({ ...options, include })})`;
  writeFileSync(`out/${name}.js`, `import tagwire from "tagwire/plugin";\n${call};\n`);
  return ["--import", `./out/${name}.js`];
}

it("esbuild, minified for ES2017", async () => {
  const plugins = [tagwire.esbuild(options)];
  const output = { outfile: "out/esbuild.cjs", bundle: true, minify: true, target: "es2017" };
  await build({ entryPoints: ["game/main.ts"], plugins, ...output });
  expect(await play("out/esbuild.cjs")).toEqual(played);
});

it("webpack, required from CommonJS, with ts-loader checking types", async () => {
  const stats = await promisify(webpack)({
    mode: "production",
    target: "node",
    entry: "./game/main.ts",
    output: { path: resolve("out/webpack"), filename: "[name].cjs" },
    resolve: { extensionAlias: { ".js": [".ts", ".js"] } },
    module: { rules: [{ test: /\.ts$/, loader: "ts-loader" }] },
    plugins: [createRequire(import.meta.url)("tagwire/plugin").webpack(options)],
  });
  expect(stats.compilation.errors.map((error) => error.message)).toEqual([]);
  expect(await play("out/webpack/main.cjs")).toEqual(played);
});

it("Node, with no bundler", async () => {
  await tsc("--target", "es2022", "--outDir", "out/tsc");
  expect(await play(...setUp("plain", ["out/tsc/src", "rot-js"]), "out/tsc/main.js")).toEqual(played);
});

it("Node with tsx", async () => {
  expect(await play(...setUp("tsx", options.include), "--import", "tsx", "game/main.ts")).toEqual(played);
});

it("has types that the bundlers accept", async () => {
  const flags = ["--noEmit", "--strict", "--skipLibCheck", "--target", "es2022", "--types", "node"];
  expect(await tsc(...flags, "--module", "nodenext", "configs.ts")).toBe("");
});
