import { createHash } from "node:crypto";
import { extname, resolve } from "node:path";
import type { UnpluginInstance, UnpluginOptions } from "unplugin";
import { RECORD_KEY } from "../discovered/record.js";
import { SCRIPT } from "./files.js";
import type { Settings } from "./options.js";
import { peer } from "./peers.js";
import { Project } from "./project.js";

type Bundler = "vite" | "esbuild" | "rollup" | "webpack" | "rspack";
type Loader = "js" | "jsx" | "ts" | "tsx";

/** Vite adds a query to the files that it serves. With some, the module is not the file's code. */
function fileOf(id: string): string {
  return id[0] === "\0" || /[?&](?:raw|url|(?:shared)?worker)(?:&|$)/.test(id) ? "" : id.replace(/\?.*$/, "");
}

export function pluginFor(bundler: Bundler, settings: Settings): unknown {
  // Fails now if one is missing, and not in the middle of a build.
  for (const name of ["oxc-parser", "magic-string"] as const) peer(name);
  let project = new Project(settings, process.cwd());
  let isServing = false;
  let loaders: Partial<Record<string, string>> = {};
  const moveTo = (root: string | undefined): void => {
    project = new Project(settings, resolve(root ?? "."));
  };

  // Vite keeps prebundled dependencies until the name of a plugin changes.
  const digest = createHash("sha256").update(RECORD_KEY + JSON.stringify(settings));
  const transformer: UnpluginOptions = {
    name: `tagwire-${digest.digest("hex").slice(0, 8)}`,
    // Before TypeScript and other compilers, which rename classes and take #private fields apart.
    enforce: "pre",
    transformInclude: (id) => project.mayTransform(fileOf(id)),
    transform(text, id) {
      // The dev server would take a watched file for an import, and reload more than it did.
      return project.transform(fileOf(id), text, isServing ? undefined : (file) => this.addWatchFile(file));
    },
    esbuild: {
      onLoadFilter: SCRIPT,
      loader: (_, id) => (loaders[extname(id)] ?? extname(id).replace(/^\.[cm]?/, "")) as Loader,
    },
  };

  const plugin: UnpluginOptions = {
    ...transformer,
    name: "tagwire",
    buildStart: () => project.start(),
    esbuild: {
      ...transformer.esbuild,
      config(options) {
        loaders = options.loader ?? {};
        moveTo(options.absWorkingDir);
      },
    },
    webpack: (compiler) => moveTo(compiler.context),
    rspack: (compiler) => moveTo(compiler.context),
    vite: {
      config(config, { command }) {
        isServing = command === "serve";
        moveTo(config.root);
        const { dependencies } = project.files;
        if (dependencies.length === 0) return undefined;
        // The dev server bundles dependencies apart, and vitest leaves them to Node.
        const optimizeDeps = this?.meta?.rolldownVersion
          ? { rolldownOptions: { plugins: [made(transformer).rolldown()] } }
          : { esbuildOptions: { plugins: [made(transformer).esbuild()] } };
        return { optimizeDeps, ssr: { noExternal: dependencies } } as object;
      },
      configureServer({ watcher, moduleGraph }) {
        watcher.on("all", (_, changed) => {
          for (const file of project.files.find(changed) ? project.listers : [])
            moduleGraph.onFileChange(file);
        });
      },
    },
  };
  return made(plugin)[bundler]();
}

function made(plugin: UnpluginOptions): UnpluginInstance<void, false> {
  return peer("unplugin").createUnplugin<void, false>(() => ({ ...plugin }));
}
