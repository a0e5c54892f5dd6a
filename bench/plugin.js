// What the plugin costs a build, and an instance. Run `npm run build` first. Times are CPU time, the least of several runs.
import { cpSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "vite";
import { discovered } from "../dist/discovered.js";
import { parse, stringify } from "../dist/index.js";
import tagwire from "../dist/plugin.js";

const root = fileURLToPath(new URL("../.scratch/plugin-bench", import.meta.url));
rmSync(root, { recursive: true, force: true });
mkdirSync(root, { recursive: true });

/** Takes turns, so that a busy moment hits each alike. */
async function leastMilliseconds(rounds, tasks) {
  const least = tasks.map(() => Number.POSITIVE_INFINITY);
  for (let round = 0; round < rounds; round++) {
    for (const [index, task] of tasks.entries()) {
      const start = process.cpuUsage();
      await task();
      const { user, system } = process.cpuUsage(start);
      least[index] = Math.min(least[index], (user + system) / 1000);
    }
  }
  return least;
}

async function bundle(entry, include) {
  const plugins = include ? [tagwire.vite({ include, quiet: true })] : [];
  const settings = { lib: { entry, formats: ["es"] }, target: "es2022", write: false };
  const [{ output }] = await build({ root, logLevel: "silent", configFile: false, plugins, build: settings });
  return output[0].code;
}

const show = (label, pair, unit) =>
  console.log(`${label}: ${pair.map((each) => each.toFixed(0)).join(" without, ")} with (${unit})`);

cpSync(new URL("../node_modules/three/src", import.meta.url), join(root, "three"), { recursive: true });
// The node renderer is no part of this entry, and reuses the names of its classes.
for (const unused of [
  "nodes",
  "materials/nodes",
  "renderers/common",
  "renderers/webgpu",
  "renderers/webgl-fallback",
])
  rmSync(join(root, "three", unused), { recursive: true });
const files = readdirSync(join(root, "three"), { recursive: true }).filter((name) => name.endsWith(".js"));
const sizes = [];
const builds = [undefined, "three"].map((include, index) => async () => {
  sizes[index] = await bundle("three/Three.js", include);
});
show(`Building three.js, ${files.length} files`, await leastMilliseconds(3, builds), "ms");
show(
  "Its bundle",
  sizes.map((code) => gzipSync(code).length / 1000),
  "kB gzipped",
);

const KINDS = {
  "public fields": "x = 0; y = 0; items = [];",
  "#private fields": "#x = 0; #y = 0; #items = [];",
  "one arrow field": "x = 0; y = 0; items = []; hit = () => this.x;",
};
const COUNT = 1_000_000;
const SAVED = 20_000;
for (const [index, [kind, fields]] of Object.entries(KINDS).entries()) {
  writeFileSync(
    join(root, `unit${index}.js`),
    `class Base${index} { constructor(id) { this.id = id; } }
    class Unit${index} extends Base${index} { ${fields} constructor(id) { super(id); } }
    export function fill(kept, count) { for (let i = 0; i < count; i++) kept[i % kept.length] = new Unit${index}(i); }`,
  );
  const modules = [];
  for (const include of [undefined, `unit${index}.js`]) {
    const file = join(root, `built${index}-${modules.length}.mjs`);
    writeFileSync(file, await bundle(`unit${index}.js`, include));
    modules.push(await import(pathToFileURL(file)));
  }
  const kept = new Array(100).fill(null);
  const times = await leastMilliseconds(
    15,
    modules.map(
      ({ fill }) =>
        () =>
          fill(kept, COUNT),
    ),
  );
  show(
    `Constructing, ${kind}`,
    times.map((time) => (time * 1e6) / COUNT),
    "ns",
  );

  const units = new Array(SAVED).fill(null);
  modules[1].fill(units, SAVED);
  const game = discovered();
  const text = stringify(game, units);
  const [loading] = await leastMilliseconds(7, [() => parse(game, text)]);
  console.log(`Loading, ${kind}: ${((loading * 1000) / SAVED).toFixed(1)} µs`);
}
rmSync(root, { recursive: true });
