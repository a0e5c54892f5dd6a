import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

const root = new URL("../../", import.meta.url);

const IMPORTS = { auto: "auto, parse, stringify", registry: "parse, registry, stringify, t" };

function weigh([name, names]) {
  const { outputFiles } = buildSync({
    stdin: { contents: `export { ${names} } from "tagwire"`, loader: "ts", resolveDir: fileURLToPath(root) },
    bundle: true,
    minify: true,
    format: "esm",
    platform: "node",
    write: false,
  });
  return { name, bytes: gzipSync(outputFiles[0].contents, { level: 9 }).length };
}

/** Minified and gzipped. */
export const measureBundles = () => Object.entries(IMPORTS).map(weigh);
