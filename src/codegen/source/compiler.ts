import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative, resolve } from "node:path";
import type * as Morph from "ts-morph";
import type { ts as TS } from "ts-morph";
import { TagwireError } from "../../errors/error.js";
import { filesIn, isFolder, readSource, type Source, shownPath } from "../files/source.js";
import type { Problems } from "../model/problems.js";
import { SCRIPT, SCRIPT_FIX, scriptsIn } from "./marks.js";

/** The user's code, compiled with their own settings. */
export interface Program {
  readonly ts: typeof TS;
  readonly checker: TS.TypeChecker;
  /** The given files and those that they import, without libraries. */
  readonly files: readonly TS.SourceFile[];
  /** The JavaScript files among the sources, which may not have been read. */
  readonly scripts: readonly string[];
  /** Whether the project lets any value be null or undefined without saying so. */
  readonly isLoose: boolean;
  /** Whether an import stays even if its names are only used as types. */
  readonly keepsImports: boolean;
  /** The module that is being generated. */
  readonly out: string | undefined;
  /** How a module at `from` imports `file` in this project. */
  specifier(from: string, file: string): string;
}

export interface ProgramRequest {
  readonly sources: readonly Source[];
  readonly tsconfig: string | undefined;
  /** The module that is being generated, which is no input. */
  readonly out?: string | undefined;
  /** Told of each file that the result depends on, even when that has errors. */
  readonly onInput?: ((file: string) => void) | undefined;
}

const MODEL_FILE = /(?<!\.(test|spec))\.([cm]?ts|tsx)$/;

/** It is looked for beside tagwire and then in the project, since npx may run tagwire from its cache. */
function loadMorph(): typeof Morph {
  for (const from of [import.meta.url, resolve("package.json")]) {
    try {
      return createRequire(from)("ts-morph");
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND") throw error;
    }
  }
  throw new TagwireError(
    "not_found",
    "reading TypeScript needs ts-morph; add it with: npm install --save-dev ts-morph",
  );
}

/** Faults of tsconfig.json are left in `problems`, to be reported with those of the model. */
export function openProgram(
  { sources, tsconfig, out, onInput }: ProgramRequest,
  problems: Problems,
): Program {
  const { Project, ts } = loadMorph();
  const configFile = tsconfig ?? findConfig(sources);
  if (configFile) onInput?.(configFile);
  const config = configFile ? readConfig(ts, configFile, sources) : undefined;
  if (!config && sources.length === 0) {
    throw new TagwireError(
      "invalid_argument",
      "there is no tsconfig.json here; name the source files or their folder",
    );
  }
  if (config && configFile) checkConfig(ts, config, configFile, problems);
  const options: TS.CompilerOptions = config?.options ?? {
    module: ts.ModuleKind.Preserve,
    target: ts.ScriptTarget.ESNext,
  };
  // Without strict null checks, the compiler drops null and undefined from every type.
  const strict = { ...options, strictNullChecks: true };
  // The project's own compiler may be one that still loads every package in @types by default.
  const types = strict.types ?? (Number.parseInt(ts.version, 10) >= 6 ? ["*"] : undefined);
  const project = new Project({ compilerOptions: { ...strict, types } });
  const isOutput = (file: string): boolean => out !== undefined && resolve(file) === resolve(out);
  const listed = (config?.fileNames ?? []).filter((file) =>
    (sources.length === 0 ? MODEL_FILE : /\.d\.ts$/).test(file),
  );
  const included = Object.keys(config?.wildcardDirectories ?? {});
  const inFolders = (sources.length > 0 ? sources : included).filter(isFolder).flatMap(scriptsIn);
  const wanted = `TypeScript files${inFolders.length > 0 ? `; ${SCRIPT_FIX}` : ""}`;
  for (const source of [...listed, ...sources]) {
    const paths = isFolder(source) ? filesIn(source, MODEL_FILE, wanted) : [source];
    for (const each of paths) if (typeof each !== "string" || !isOutput(each)) addSource(project, each);
  }

  const program = project.getProgram().compilerObject;
  const files = program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile && !isLibraryFile(file) && !isOutput(file.fileName))
    .sort((a, b) => (a.fileName < b.fileName ? -1 : 1));
  const known = problems.count;
  for (const file of files) {
    onInput?.(file.fileName);
    for (const { messageText, start } of program.getSyntacticDiagnostics(file).slice(0, 1)) {
      const { line, character } = file.getLineAndCharacterOfPosition(start);
      const place = { file: shownPath(file.fileName), line: line + 1, column: character + 1 };
      problems.add(`syntax error: ${ts.flattenDiagnosticMessageText(messageText, " ")}`, place);
    }
  }
  if (problems.count > known) problems.throwIfAny();
  const specifier = (from: string, file: string): string => specifierIn(ts, config?.options, from, file);
  const named = [
    ...project.getSourceFiles().map((file) => file.getFilePath()),
    ...(sources.length > 0 ? [] : (config?.fileNames ?? [])),
  ];
  const isLoose = config !== undefined && !(options.strictNullChecks ?? options.strict);
  return {
    ts,
    checker: program.getTypeChecker(),
    files,
    scripts: [...inFolders, ...named.filter((file) => SCRIPT.test(file))],
    isLoose,
    keepsImports: options.verbatimModuleSyntax === true,
    out,
    specifier,
  };
}

export function isLibraryFile({ fileName }: TS.SourceFile): boolean {
  return fileName.includes("/node_modules/");
}

function addSource(project: Morph.Project, source: Source): void {
  const isPattern = typeof source === "string" && source.includes("*") && !existsSync(source);
  if (!isPattern) {
    const { name, text } = readSource(source);
    const reason = `this is not a TypeScript file${SCRIPT.test(name) ? `; ${SCRIPT_FIX}` : ""}`;
    if (!/\.([cm]?ts|tsx)$/.test(name)) throw new TagwireError("invalid_argument", reason, { file: name });
    project.createSourceFile(resolve(name), text, { overwrite: true });
  } else if (project.addSourceFilesAtPaths([source, "!**/node_modules/**"]).length === 0) {
    throw new TagwireError("not_found", "no file matches this pattern", { file: source });
  }
}

function firstPath([first = "."]: readonly Source[]): string {
  return resolve(typeof first === "string" ? first : first.name);
}

function findConfig(sources: readonly Source[]): string | undefined {
  for (let folder = firstPath(sources); ; folder = dirname(folder)) {
    const file = join(folder, "tsconfig.json");
    if (existsSync(file)) return file;
    if (folder === dirname(folder)) return undefined;
  }
}

function readConfig(ts: typeof TS, file: string, sources: readonly Source[]): TS.ParsedCommandLine {
  const host: TS.ParseConfigHost = { ...ts.sys, useCaseSensitiveFileNames: true };
  const json = ts.parseConfigFileTextToJson(file, readSource(file).text);
  if (json.error) {
    throw new TagwireError("syntax", ts.flattenDiagnosticMessageText(json.error.messageText, " "), {
      file: shownPath(file),
    });
  }
  const config = ts.parseJsonConfigFileContent(
    json.config,
    host,
    dirname(resolve(file)),
    undefined,
    resolve(file),
  );
  if (config.fileNames.length > 0) return config;
  // A file that only lists projects, as Vite's template does, leaves the settings to the one with the sources.
  const projects = (config.projectReferences ?? []).map((each) =>
    readConfig(ts, ts.resolveProjectReferencePath(each), sources),
  );
  const wanted = firstPath(sources);
  return (
    projects.find(({ fileNames }) => fileNames.some((name) => resolve(name).startsWith(wanted))) ?? config
  );
}

/** The compiler's codes for a list of files that is empty, and for a setting that it does not know. */
const NO_FILES = [18002, 18003];
const UNKNOWN_SETTING = [5023, 5025];
const UNKNOWN_VALUE = 6046;

function checkConfig(ts: typeof TS, config: TS.ParsedCommandLine, file: string, problems: Problems): void {
  const place = { file: shownPath(String(config.options.configFilePath ?? file)) };
  for (const { code, messageText } of config.errors) {
    const fault = ts.flattenDiagnosticMessageText(messageText, " ").replace(/\.$/, "");
    const fix = `; ts-morph has TypeScript ${ts.version}, so update it if your compiler is newer`;
    if (UNKNOWN_SETTING.includes(code)) problems.warn(fault + fix, place);
    else if (!NO_FILES.includes(code)) problems.add(fault + (code === UNKNOWN_VALUE ? fix : ""), place);
  }
}

function specifierIn(
  ts: typeof TS,
  options: TS.CompilerOptions | undefined,
  from: string,
  file: string,
): string {
  const path = relative(dirname(resolve(from)), file)
    .replaceAll("\\", "/")
    .replace(/^(?!\.\.\/)/, "./");
  const declared = /\.d\.[cm]?ts$/.test(path);
  const { module = 0, allowImportingTsExtensions, rewriteRelativeImportExtensions } = options ?? {};
  const isNode = module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
  if (!declared && (rewriteRelativeImportExtensions || (isNode && allowImportingTsExtensions))) return path;
  const compiled = path.replace(/(?:\.d)?\.([cm]?)tsx?$/, ".$1js");
  // Browsers and Node need the extension; older bundlers and test runners cannot follow it.
  const isBundled =
    options?.moduleResolution === ts.ModuleResolutionKind.Bundler ||
    module === ts.ModuleKind.CommonJS ||
    module === ts.ModuleKind.Preserve;
  return isBundled ? compiled.replace(/\.js$/, "") : compiled;
}
