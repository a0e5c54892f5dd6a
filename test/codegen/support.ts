import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import * as tagwire from "tagwire";
import type TS from "typescript";
import { afterAll, expect } from "vitest";

// Only where it is needed, and not by import, which first scans all of it for the names that it exports.
const compiler = (): typeof TS => createRequire(import.meta.url)("typescript");

// The built declarations are what users compile against, and far less to check than the sources.
const entry = fileURLToPath(new URL("../../dist/index.d.ts", import.meta.url));
const scratch = realpathSync(mkdtempSync(join(tmpdir(), "tagwire-codegen-")));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** Stricter than `strict`, since generated code has to pass in any project. */
export const compilerOptions = {
  target: "ES2022",
  lib: ["ES2023"],
  module: "NodeNext",
  types: [],
  strict: true,
  declaration: true,
  exactOptionalPropertyTypes: true,
  noImplicitOverride: true,
  noUncheckedIndexedAccess: true,
  noPropertyAccessFromIndexSignature: true,
  noUnusedLocals: true,
  verbatimModuleSyntax: true,
  skipLibCheck: true,
  paths: { tagwire: [entry] },
};

/** A new project with these files. Gives the function that turns a name in it into a path. */
export function project(files: Record<string, string | Uint8Array> = {}): (name?: string) => string {
  const root = mkdtempSync(join(scratch, "project-"));
  const settings = {
    "package.json": '{"type":"module"}',
    "tsconfig.json": JSON.stringify({ compilerOptions }),
  };
  for (const [name, content] of Object.entries({ ...settings, ...files })) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return (name = "") => join(root, name);
}

/** A project whose compiler starts quickly, as it knows only the oldest library. */
export function smallProject(files: Record<string, string>, options: object = {}): (name?: string) => string {
  const settings = { compilerOptions: { ...compilerOptions, lib: ["ES5"], ...options } };
  return project({ "tsconfig.json": JSON.stringify(settings), ...files });
}

/** Each fault that a run of `generate` reports. */
export function faultsOf(run: () => unknown): tagwire.TagwireError[] {
  try {
    run();
    return [];
  } catch (error) {
    const { cause } = error as Error;
    return cause instanceof AggregateError ? cause.errors : [error as tagwire.TagwireError];
  }
}

/** What the compiler has against these files. */
export function typeErrors(files: string[], extra: object = {}): string[] {
  const ts = compiler();
  const { options } = ts.convertCompilerOptionsFromJson({ ...compilerOptions, ...extra }, scratch);
  const program = ts.createProgram(files, options);
  return files.flatMap((name) => {
    const file = program.getSourceFile(name) as TS.SourceFile;
    const found = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
    return found.map(({ messageText, start = 0 }) => {
      const line = file.text.split("\n")[file.getLineAndCharacterOfPosition(start).line];
      return `${name}: ${line.trim()}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`;
    });
  });
}

/** Checks modules that stand alone, in one run of the compiler. */
export function expectToCompile(modules: readonly string[]): void {
  const files = Object.fromEntries(modules.map((code, index) => [`module${index}.ts`, code]));
  expect(typeErrors(Object.keys(files).map(project(files)), { erasableSyntaxOnly: true })).toEqual([]);
}

/** Runs a module that imports only tagwire. */
export function run(code: string): { rootSchema: tagwire.Schema<unknown> } & Record<string, unknown> {
  const ts = compiler();
  const { outputText } = ts.transpileModule(code, {
    compilerOptions: { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 },
  });
  const exports = {};
  new Function("exports", "require", outputText)(exports, () => tagwire);
  return exports as ReturnType<typeof run>;
}

/** The classes in a module, as "Name" or "Name < Base". */
export function classesIn(code: string): string[] {
  return [...code.matchAll(/^export (?:abstract )?class (\S+)(?: extends (\S+))?/gm)].map(([, name, base]) =>
    base ? `${name} < ${base}` : name,
  );
}
