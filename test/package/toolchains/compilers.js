// Real production builds. Each takes the text of a module, and gives that of an ES module.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import babel from "@babel/core";
import swc from "@swc/core";
import esbuild from "esbuild";
import { minify } from "terser";
import ts from "typescript";
import { build } from "vite";

const require = createRequire(import.meta.url);

const tsc = (target) => (code) =>
  ts.transpileModule(code, { compilerOptions: { target, module: "esnext" } }).outputText;

const presetEnv = (targets, loose) => (code) =>
  babel.transformSync(code, {
    configFile: false,
    presets: [[require("@babel/preset-env"), { targets, loose, modules: false }]],
  }).code;

const withSwc = (target, minify) => (code) =>
  swc.transformSync(code, {
    isModule: true,
    minify,
    jsc: { target, ...(minify && { minify: { compress: true, mangle: true } }) },
  }).code;

const withEsbuild = (target, minify) => (code) =>
  esbuild.transformSync(code, { target, minify, format: "esm" }).code;

const vite = (target) => async (code) => {
  const root = mkdtempSync(join(tmpdir(), "tagwire-vite-"));
  const input = join(root, "game.js");
  writeFileSync(input, code);
  const rollupOptions = { input, preserveEntrySignatures: "strict" };
  const { output } = await build({
    root,
    configFile: false,
    logLevel: "error",
    build: { write: false, target, rollupOptions },
  });
  rmSync(root, { recursive: true });
  return output[0].code;
};

const plain = {
  "tsc, ES2020": tsc("es2020"),
  "tsc, ES5": tsc("es5"),
  "Babel, Chrome 70": presetEnv("chrome 70", false),
  "Babel, ES5": presetEnv("ie 11", false),
  "Babel, loose": presetEnv("chrome 70", true),
  "Babel, loose ES5": presetEnv("ie 11", true),
  "swc, ES2020": withSwc("es2020", false),
  "swc, ES5": withSwc("es5", false),
  "esbuild, ES2020": withEsbuild("es2020", false),
};

const thenTerser = (compile, options) => async (code) => (await minify(compile(code), options)).code;

export const COMPILERS = {
  ...plain,
  ...Object.fromEntries(
    Object.entries(plain).flatMap(([name, compile]) => [
      [`${name}, terser`, thenTerser(compile, { module: true })],
      // As webpack runs it.
      [`${name}, terser twice`, thenTerser(compile, { module: true, compress: { passes: 2 } })],
    ]),
  ),
  "swc, ES2020, minified": withSwc("es2020", true),
  "swc, ES5, minified": withSwc("es5", true),
  "esbuild, ES2022, minified": withEsbuild("es2022", true),
  "esbuild, ES2020, minified": withEsbuild("es2020", true),
  "esbuild, ES2015, minified": withEsbuild("es2015", true),
  "Vite, ES2020": vite("es2020"),
  "Vite, ES2015": vite("es2015"),
};
