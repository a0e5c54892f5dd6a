// Builds dist from src: each entry point as ESM and as CommonJS, the command, and the declarations.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { RolldownMagicString, rolldown } from "rolldown";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/** Each file at the top of src is an entry point. */
const entries = readdirSync("src").flatMap((name) => /^(.+)\.ts$/.exec(name)?.[1] ?? []);

/** What `import "tagwire"` needs is one file, because importing costs more per file than per byte. */
const core = {
  name: "core",
  test: (id) =>
    /^(?!json-schema|storage|testing|discovered|plugin|codegen|cli)[\w-]+[\\/]/.test(relative("src", id)),
};

/** Whether a bundler sees by itself that evaluating this does nothing. */
function isInert(node) {
  if (node.type === "ArrayExpression") return node.elements.every(isInert);
  if (node.type === "ObjectExpression")
    return node.properties.every((each) => each.value && !each.computed && isInert(each.value));
  if (node.type !== "ClassExpression") return /^(Literal|Identifier|\w*FunctionExpression)$/.test(node.type);
  return node.body.body.every((member) => !member.computed && (member.kind || member.static === false));
}

/** The variables that a pattern declares. */
function namesIn(node) {
  if (!node || node.name) return node ? [node.name] : [];
  return (node.elements ?? node.properties ?? [node.value ?? node.left ?? node.argument]).flatMap(namesIn);
}

/** With no block here, Babel moves a class's #private methods out of reach of its #private fields. */
const PURE = "/* @__PURE__ */ (() => {";

/**
 * `"sideEffects": false` lets a user's bundler drop whole files only. This says the same of each
 * top-level value, so that a large file shakes as well as its sources would.
 */
const markPure = {
  name: "mark-pure",
  renderChunk(code) {
    const marked = new RolldownMagicString(code);
    const { body } = this.parse(code);
    body.forEach((statement, at) => {
      for (const { id, init } of statement.declarations ?? []) {
        if (!init) continue;
        const next = body[at + 1];
        // A call such as `mark(Class)` right after a class is part of making it.
        const call =
          init.type === "ClassExpression" && next?.expression?.arguments?.[0]?.name === id.name && next;
        if (isInert(init) && id.name && !call) continue;
        // Inside the function, a class no longer gets its name from the variable.
        if (init.type === "ClassExpression" && !init.id)
          marked.appendLeft(init.start + "class".length, ` ${id.name}`);
        if (call) {
          marked.appendRight(init.start, `${PURE} const ${id.name} = `);
          marked.appendLeft(call.end, `; return ${id.name}; })();`);
        } else if (id.name)
          marked.appendRight(init.start, `${PURE} return (`).appendLeft(init.end, "); })()");
        else {
          // Taking a value apart may run getters, so that goes inside too.
          const [all, names] = [`parts$${id.start}`, namesIn(id)];
          const each = names.map((name) => `, ${name} = ${PURE} return ${all}.${name}; })()`);
          marked.appendRight(id.start, `${all} = ${PURE} const `);
          marked.appendLeft(init.end, `; return { ${names} }; })()${each.join("")}`);
        }
      }
    });
    return { code: marked.toString(), map: marked.generateMap({ hires: "boundary" }).toString() };
  },
};

async function bundle(names, format, extension, plugins = []) {
  const build = await rolldown({
    input: Object.fromEntries(names.map((name) => [name, `src/${name}.ts`])),
    external: /^node:/,
    // Shims `import.meta.url` in CommonJS. The portable entry points still get no Node module.
    platform: format === "cjs" ? "node" : "neutral",
    plugins,
    experimental: { attachDebugInfo: "none" },
    onwarn(warning) {
      throw new Error(warning.message);
    },
  });
  await build.write({
    dir: "dist",
    format,
    entryFileNames: `[name].${extension}`,
    chunkFileNames: `shared/[name].${extension}`,
    codeSplitting: { groups: [core] },
    comments: { jsdoc: false },
    // Importing takes time for each character, and twice the memory if one is not ASCII. Functions and
    // classes keep their names, for stack traces and profiles.
    minify: { compress: false, mangle: { keepNames: true }, codegen: { asciiOnly: true } },
    minifyInternalExports: false,
    esModule: true,
    exports: "named",
    // In sloppy CommonJS, a write to a frozen object would fail without a word.
    strict: format === "cjs",
    sourcemap: true,
  });
  await build.close();
}

/** For a page with no bundler, which may run in a browser as old as a game engine's own. */
async function bundleForScriptTag() {
  const build = await rolldown({
    input: "scripts/script-tag/entry.js",
    platform: "browser",
    transform: { target: "chrome80" },
  });
  const { output } = await build.generate({
    format: "iife",
    intro: readFileSync("scripts/script-tag/missing-methods.js", "utf8"),
    strict: true,
    comments: false,
    minify: {
      compress: { keepNames: { class: true, function: false } },
      mangle: { keepNames: { class: true, function: false } },
      codegen: { asciiOnly: true },
    },
  });
  await build.close();
  // Twine users paste the file into their page, where HTML would replace a NUL.
  writeFileSync("dist/tagwire.min.js", output[0].code.replaceAll("\0", "\\x00"));
}

/**
 * There is one set, so that a class is the same type however it is imported. It is CommonJS, which
 * both formats can import.
 */
function declare() {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  const flags = ["--emitDeclarationOnly", "--noCheck", "--outDir", "dist/types"];
  execFileSync(process.execPath, [tsc, ...flags], { stdio: "inherit" });
  writeFileSync("dist/types/package.json", '{ "type": "commonjs" }\n');
  for (const name of entries) {
    // attw does not look through `*`, and takes a lone default for a mistake.
    const exported = name === "plugin" ? ["*", "{ default, vite }"] : ["*"];
    const text = exported.map((what) => `export ${what} from "./types/${name}.js";\n`).join("");
    for (const extension of ["d.ts", "d.cts"]) writeFileSync(`dist/${name}.${extension}`, text);
  }
}

rmSync("dist", { recursive: true, force: true });
await bundle([...entries, "cli/main", "plugin/node-hooks"], "esm", "js", [markPure]);
await bundle(entries, "cjs", "cjs");
await bundleForScriptTag();
chmodSync("dist/cli/main.js", 0o755);
declare();
