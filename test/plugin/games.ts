// Builds a small game from its files' texts, and runs it in a process of its own.
import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { type BuildOptions, build } from "esbuild";
import tagwire, { type PluginOptions } from "tagwire/plugin";
import { afterAll, beforeAll } from "vitest";

const work = realpathSync(mkdtempSync(join(tmpdir(), "tagwire-plugin-")));

export function write(root: string, files: Record<string, string>): string {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  return root;
}

beforeAll(async () => {
  const exports = { ".": "./index.js", "./discovered": "./discovered.js", "./testing": "./testing.js" };
  const outdir = write(join(work, "node_modules/tagwire"), {
    "package.json": JSON.stringify({ type: "module", exports }),
  });
  const entryPoints = ["index", "discovered", "testing"].map((name) =>
    fileURLToPath(new URL(`../../src/${name}.ts`, import.meta.url)),
  );
  await build({ entryPoints, outdir, bundle: true, splitting: true, format: "esm", platform: "node" });
});
afterAll(() => rmSync(work, { recursive: true }));

export const project = (files: Record<string, string>) => write(mkdtempSync(join(work, "game-")), files);

/** Gives the lines that it prints. */
export async function run(file: string, ...args: string[]): Promise<string[]> {
  const { stdout } = await promisify(execFile)(process.execPath, ["--enable-source-maps", file, ...args]);
  return stdout.trimEnd().split("\n");
}

/** The entry is `main`. With `null` for the options, the plugin is left out. */
export async function bundle(root: string, options: PluginOptions | null = {}, more: BuildOptions = {}) {
  const outdir = mkdtempSync(join(root, ".out-"));
  await build({
    absWorkingDir: root,
    entryPoints: ["./main"],
    outdir,
    outExtension: { ".js": ".mjs" },
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    external: ["tagwire"],
    logLevel: "silent",
    plugins: options ? [tagwire.esbuild({ quiet: true, ...options })] : [],
    ...more,
  });
  return join(outdir, "main.mjs");
}

/** What every `main` of `play` starts with. `attempt` prints the result, or the message of the error. */
const PRELUDE = `
import { auto, parse, stringify } from "tagwire";
import { discovered } from "tagwire/discovered";
import { verify } from "tagwire/testing";
const log = (...values) => console.log(values.map((each) => typeof each === "string" ? each : JSON.stringify(each)).join(" "));
const attempt = (action) => { try { log(action()); } catch (error) { log(error.message); } };
const onLoss = (loss) => log("loss:", loss.message);
const copy = (value, schema = discovered()) => parse(schema, stringify(schema, value, { onLoss }), { onLoss });
`;

export async function play(
  files: Record<string, string>,
  main: string,
  options?: PluginOptions,
  more?: BuildOptions,
) {
  return run(await bundle(project({ ...files, "main.js": PRELUDE + main }), options, more));
}
