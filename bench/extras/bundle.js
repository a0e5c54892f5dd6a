import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { withScratchFolder } from "../measure/scratch.js";
import { formatBytes } from "../report/format.js";

const MAX_BUNDLE_BYTES = 20_000;

const ENTRIES = [
  { name: "in-memory", platform: "browser", title: "README example, without `tagwire/node`" },
  { name: "with-files", platform: "node", title: "README example, with `tagwire/node`" },
];

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

async function checkBundle({ name, platform, title }, folder) {
  const outfile = join(folder, `${name}.mjs`);
  await build({
    entryPoints: [here(`example/${name}.ts`)],
    alias: { tagwire: here("../../dist/index.js"), "tagwire/node": here("../../dist/node.js") },
    bundle: true,
    minify: true,
    format: "esm",
    platform,
    outfile,
  });
  const { roundTrip } = await import(pathToFileURL(outfile));
  const { river, tiles } = await roundTrip(join(folder, "slot1.json"));
  if (river.head.value !== tiles[0][1]) throw new Error(`the bundle of ${name}.ts lost the shared tile`);
  const size = gzipSync(await readFile(outfile), { level: 9 }).length;
  return {
    title,
    target: `at most ${formatBytes(MAX_BUNDLE_BYTES)}`,
    figure: formatBytes(size),
    met: size <= MAX_BUNDLE_BYTES,
  };
}

/** Sizes once minified and gzipped. Each bundle is also run. */
export function checkBundles() {
  return withScratchFolder((folder) => Promise.all(ENTRIES.map((entry) => checkBundle(entry, folder))));
}
