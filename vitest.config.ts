import { fileURLToPath } from "node:url";
import { defineConfig, type TestUserConfig } from "vitest/config";

const source = (path: string) => fileURLToPath(new URL(`./src/${path}`, import.meta.url));

const alias = [
  { find: /^tagwire$/, replacement: source("index.ts") },
  { find: /^tagwire\/(.*)$/, replacement: source("$1.ts") },
];

// These start compilers and processes of their own, so the engine setting would not reach them.
const tools = ["test/codegen/**/*.test.ts", "test/package/**/*.test.ts", "test/**/*.process.test.ts"];

// These have runners of their own: `npm run test:browser` and .ci/runtimes.
const elsewhere = ["test/browser/**", "test/package/project/**"];

const project = (name: string, test: object) => ({
  resolve: { alias },
  test: { name, testTimeout: 180_000, hookTimeout: 180_000, ...test },
});

const onEngine = (name: string, { env, exclude = [], ...more }: TestUserConfig = {}) =>
  project(name, {
    include: ["test/**/*.test.ts"],
    exclude: [...tools, ...elsewhere, ...exclude],
    setupFiles: ["test/support/setup.ts"],
    env: { TAGWIRE_TEST_ENGINE: name, ...env },
    ...more,
  });

/** These mock modules or patch the file system, so each file needs a process of its own. */
const isolated = ["test/storage/**/*.test.ts", "test/core/compiled/choice.test.ts"];

/** Loading the sources anew for each file would take longer than most files do. */
const bothWays = (engine: string) => [
  onEngine(engine, { exclude: isolated, isolate: false }),
  onEngine(engine, { name: `${engine}-isolated`, include: isolated }),
];

/** For `npm run test:core`: few random cases, no huge graphs, and the sources loaded once. */
const quick = {
  include: ["test/core/**/*.test.ts"],
  exclude: ["**/{large,corpus,properties,choice}.test.ts"],
  env: { TAGWIRE_RUNS: "10" },
  isolate: false,
};

export default defineConfig(({ mode }) => ({
  test: {
    // The default leaves one core idle, which on two cores is half of them.
    maxWorkers: "100%",
    projects:
      mode === "core"
        ? [onEngine("compiled", quick), onEngine("reference", quick)]
        : [
            ...bothWays("compiled"),
            ...bothWays("reference"),
            project("tools", { include: tools, exclude: elsewhere }),
          ],
  },
}));
