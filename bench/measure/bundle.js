import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

const root = new URL("../../", import.meta.url);

function weigh(title, contents) {
  const { outputFiles } = buildSync({
    stdin: { contents, loader: "ts", resolveDir: fileURLToPath(root) },
    bundle: true,
    minify: true,
    format: "esm",
    platform: "node",
    write: false,
  });
  return { title, bytes: gzipSync(outputFiles[0].contents, { level: 9 }).length };
}

/** Minified and gzipped: the README's first example of each kind, without the game's other files. */
export function measureBundles() {
  const blocks = [...readFileSync(new URL("README.md", root), "utf8").matchAll(/^```ts.*\n([\s\S]*?)^```/gm)];
  const examples = Object.entries({ "a schema": /registry\(/, "`auto`": /auto\(/ }).flatMap(
    ([kind, mark]) => {
      const code = blocks.find(([block]) => mark.test(block))?.[1].replace(/^import .* from "\..*$/gm, "");
      return code ? weigh(`The README's example with ${kind}`, code) : [];
    },
  );
  return [
    ...examples,
    weigh("Schemas and text only", 'export { parse, registry, stringify, t } from "tagwire"'),
  ];
}
