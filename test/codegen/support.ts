import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import * as tagwire from "tagwire";
import { type InferOptions, infer } from "tagwire/codegen";
import ts from "typescript";
import { afterAll, expect } from "vitest";

const entry = fileURLToPath(new URL("../../src/index.ts", import.meta.url));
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

/** What the compiler has against these files. */
export function typeErrors(files: string[], extra: object = {}): string[] {
  const { options } = ts.convertCompilerOptionsFromJson({ ...compilerOptions, ...extra }, scratch);
  const program = ts.createProgram(files, options);
  return files.flatMap((name) => {
    const file = program.getSourceFile(name) as ts.SourceFile;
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
  const { outputText } = ts.transpileModule(code, {
    compilerOptions: { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 },
  });
  const exports = {};
  new Function("exports", "require", outputText)(exports, () => tagwire);
  return exports as ReturnType<typeof run>;
}

/** Infers from JSON texts, and checks that the result loads each and writes back equal JSON. */
export function inferFaithfully(texts: readonly string[], options?: InferOptions): string {
  const { code } = infer(
    texts.map((text, index) => ({ name: `sample${index}.json`, text })),
    options,
  );
  const { rootSchema } = run(code);
  // Through text once more, as -0 is written 0.
  const valueIn = (text: string): string =>
    tagwire.format(JSON.stringify(JSON.parse(text)), { sortKeys: true, indent: 1 });
  for (const text of texts) {
    expect(valueIn(tagwire.stringify(rootSchema, tagwire.parse(rootSchema, text)))).toBe(valueIn(text));
  }
  return code;
}

/** The classes in a module, as "Name" or "Name < Base". */
export function classesIn(code: string): string[] {
  return [...code.matchAll(/^export (?:abstract )?class (\S+)(?: extends (\S+))?/gm)].map(([, name, base]) =>
    base ? `${name} < ${base}` : name,
  );
}
