// Both runners give a list of { id, name, errors }. The errors are texts, and none means a pass.
import { writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { stripVTControlCharacters } from "node:util";
import tsd from "tsd";
import { startVitest } from "vitest/node";

/** The package as if every mapper had `compile: true`, which a small document gets in no other way. */
const COMPILING = `
  import { createMapper as create } from "./dist/index.js";
  export * from "./dist/index.js";
  export const createMapper = (options = {}) =>
    create(options?.constructor === Object ? { compile: true, ...options } : options);
  export const { clone, decode, encode, parse, safeParse, stringify, toBytes } = createMapper();`;

function projectsOf(root, files, wording) {
  writeFileSync(join(root, "compiling.js"), COMPILING);
  const project = (name, include, index, engine, isolate) => ({
    resolve: {
      alias: [
        { find: /^tagwire$/, replacement: join(root, index) },
        { find: /^tagwire\/(.*)$/, replacement: join(root, "dist/$1.js") },
      ],
    },
    test: {
      name,
      root,
      include,
      isolate,
      setupFiles: [fileURLToPath(new URL("setup.js", import.meta.url))],
      server: { deps: { external: [/\/(today|release)\/dist\//, /\/released\/preload/] } },
      testTimeout: 180_000,
      hookTimeout: 180_000,
      // The test that is running has to be known.
      maxConcurrency: wording ? 1 : 5,
      env: {
        TAGWIRE_TEST_ENGINE: engine,
        TAGWIRE_BROWSER: "chromium",
        TAGWIRE_RUNS: process.env.TAGWIRE_RUNS ?? "30",
        RELEASED_WORDING: wording ? JSON.stringify({ root, ...wording }) : "",
      },
    },
  });
  // These patch nothing, so they can share a process.
  const core = files.filter((file) => /^test\/(core|ecosystem|testing)\//.test(file));
  const rest = files.filter((file) => !core.includes(file));
  // Large documents get generated code by default, so theirs is run once.
  return [
    project("default", core, "dist/index.js", "reference", false),
    project(
      "compiled",
      core.filter((file) => file.startsWith("test/core/") && !file.endsWith("/large.test.ts")),
      "compiling.js",
      "compiled",
      false,
    ),
    project("isolated", rest, "dist/index.js", "reference", true),
  ].filter(({ test }) => test.include.length > 0);
}

const textOf = ({ message, diff, cause }) =>
  stripVTControlCharacters([message, diff, cause && textOf(cause)].filter(Boolean).join("\n"));
const escaped = (text) => text.replace(/[^\w ]/g, "\\$&");

/** `titles` narrows the run to these tests, and `wording` goes to `watchWording`. */
export async function runTests(root, files, { titles, wording } = {}) {
  if (files.length === 0) return [];
  const exitCode = process.exitCode;
  const folder = process.cwd();
  process.chdir(root);
  const vitest = await startVitest("test", [], {
    root,
    config: false,
    watch: false,
    cache: false,
    update: "none",
    reporters: [{}],
    maxWorkers: "100%",
    testNamePattern: titles && new RegExp(`(${titles.map(escaped).join("|")})$`),
    projects: projectsOf(root, files, wording),
  });
  await vitest.close();
  process.chdir(folder);
  process.exitCode = exitCode;

  const results = [];
  for (const module of vitest.state.getTestModules()) {
    const file = module.relativeModuleId;
    const errors = [module, ...module.children.allSuites()].flatMap((suite) => suite.errors()).map(textOf);
    if (errors.length > 0) results.push({ name: `${file}, outside its tests`, errors });
    for (const [index, test] of [...module.children.allTests()].entries()) {
      const { state, errors = [] } = test.result();
      if (state === "skipped") continue;
      results.push({
        id: `${module.project.name} ${file} ${index}`,
        name: `${file} > ${test.fullName}`,
        file,
        title: test.name,
        errors: state === "pending" ? ["did not finish"] : errors.map(textOf),
      });
    }
  }
  const stray = vitest.state.getUnhandledErrors().map(textOf);
  return stray.length > 0 ? [...results, { name: "errors outside any test", errors: stray }] : results;
}

export async function runTypeTests(cwd, testFiles) {
  if (testFiles.length === 0) return [];
  const faults = await (tsd.default ?? tsd)({ cwd, typingsFile: "dist/index.d.ts", testFiles });
  const failed = faults.map(({ fileName, line, message }) => {
    const file = relative(cwd, fileName).replaceAll("\\", "/");
    return { file, name: `${file}:${line}:`, errors: [message] };
  });
  const clean = testFiles.filter((name) => !failed.some(({ file }) => file === name));
  return [...failed, ...clean.map((name) => ({ name, errors: [] }))];
}
