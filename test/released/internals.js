// A release's tests may reach into its src, which no user's program can. The rule: src is taken away, an
// entry point becomes the packed one, and any other name from there throws when it is used. So a test is
// held to all that it asserts before that point, and the other tests of its file run in full.
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** Test files whose subject is the repository or the way the library works inside. */
export const NOT_PROGRAMS = {
  "test/package/layers.test.ts": "checks the imports between source files",
  "test/package/bundle.test.ts": "compares the build with the source files",
  "test/package/project/jest/node.test.ts": "is written for Jest; .ci/runtimes runs it",
  "test/package/project/jest/jsdom.test.ts": "is written for Jest; .ci/runtimes runs it",
  "test/core/compiled/generated.test.ts": "holds snapshots of generated code",
  "test/core/compiled/choice.test.ts": "counts which engine served each call",
};

/** Internals that tests use only as a means, with a public way to the same end. */
const EQUIVALENTS = {
  defaultMapper: 'export * as defaultMapper from "tagwire";',
  // It makes the text of a stored slot, which has to be the release's.
  wrapBytes: 'export { wrapBytes } from "../../../released-src/storage/store/wrapping.js";',
  run: `
    import { spawnSync } from "node:child_process";
    import { buffer } from "node:stream/consumers";
    import { fileURLToPath } from "node:url";
    export async function run(words) {
      const main = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
      const input = await buffer(process.stdin);
      const child = spawnSync(process.execPath, [main, ...words], { input, encoding: "utf8" });
      for (const stream of ["stdout", "stderr"]) process[stream].write(child[stream]);
      return child.status;
    }`,
};

const MARK = "uses the release's internals";
const THROWER = `() => { throw new Error("${MARK}"); }`;

export const isInternalUse = (error) =>
  error.includes(MARK) || /^ENOENT.*[\\/]today[\\/]src[\\/]/.test(error);

export function replaceInternals(root) {
  const modules = new Map();
  const add = (path, line) => modules.set(path, (modules.get(path) ?? new Set()).add(line));
  for (const name of readdirSync(join(root, "released-src"))) {
    if (name.endsWith(".ts")) add(name.slice(0, -3), `export * from "../dist/${name.slice(0, -3)}.js";`);
  }
  for (const file of readdirSync(join(root, "test"), { recursive: true })) {
    if (!file.endsWith(".ts")) continue;
    const code = readFileSync(join(root, "test", file), "utf8");
    for (const [, names, path] of code.matchAll(
      /^ *import \{([^}]+)\} from "(?:\.\.\/)+src\/(.+\/.+)\.js"/gm,
    )) {
      for (const name of names.match(/\w+/g))
        add(path, EQUIVALENTS[name] ?? `export const ${name} = ${THROWER};`);
    }
  }
  for (const [path, lines] of modules) {
    const file = join(root, "src", `${path}.ts`);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, [...lines].join("\n"));
  }
  // The release's set-up fed this count by mocking modules of src.
  const counts = join(root, "test/support/engine.ts");
  if (existsSync(counts))
    appendFileSync(counts, `Object.defineProperty(served, "compiled", { get: ${THROWER} });`);
}
