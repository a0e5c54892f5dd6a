import type { ExportDefaultDeclaration, Program } from "oxc-parser";
import type { Listing } from "../../discovered/record.js";
import { transformClasses } from "./classes.js";
import { DEFAULT_EXPORT, type Definition, Definitions } from "./definitions.js";
import { Output, type Transformed } from "./output.js";
import { isTypeScript, topOf } from "./syntax.js";

/** A definition as a save knows it. */
export interface Named extends Definition {
  readonly place: string;
}

export interface Source {
  readonly file: string;
  readonly text: string;
  readonly program: Program;
  /** Whether another tool has been at the text, so that it may be JavaScript whatever the file's name. */
  readonly isProcessed?: boolean;
}

/** What an included file defines. */
export interface Defined {
  readonly names: readonly Named[];
  readonly unnamedDefault: ExportDefaultDeclaration | undefined;
}

export function definedIn({ file, program }: Source, label: string, prefix: string): Defined {
  const { all, unnamedDefault } = new Definitions(program, file);
  const names = all.map((each) => ({
    ...each,
    name: prefix + each.name,
    aliases: each.aliases.map((alias) => prefix + alias),
    place: each.scope === 0 ? label : `${label}:${each.scope}`,
  }));
  return { names, unnamedDefault };
}

/** An included file has `defined`, and one that imports `discovered` has `listing`. */
export function transform(
  { file, text, program, isProcessed }: Source,
  defined: Defined | undefined,
  listing: Listing | undefined,
): Transformed | undefined {
  const out = new Output(text, isTypeScript(file) && !isProcessed);
  if (listing)
    out.insert(
      topOf(program.body, text.length),
      `;${out.call("record")}.listing = ${JSON.stringify(listing)};`,
    );
  if (defined) {
    transformClasses(out, program);
    if (defined.unnamedDefault) nameDefault(out, defined.unnamedDefault, program);
    for (const [site, each] of defined.names.entries()) record(out, each, site);
  }
  return out.finish(file);
}

function record(out: Output, { kind, name, aliases, place, path, at }: Named, site: number): void {
  const [first, ...keys] = path;
  const start = keys.length > 0 ? out.typed(`«(»${first}« as any)»`) : first;
  // A later part of the statement may have replaced an object on the way.
  const value = start + keys.map((key, index) => `${index > 0 ? "?." : ""}[${JSON.stringify(key)}]`).join("");
  const args = [site, kind, name, aliases, place].map((each) => JSON.stringify(each));
  const given = kind === "variable" ? `function () { return ${value}; }` : value;
  out.insert(at, `;${out.call("name", ...args, given)};`);
}

/** Gives the value a variable, and then its `name` back. */
function nameDefault(out: Output, statement: ExportDefaultDeclaration, program: Program): void {
  const { declaration: node } = statement;
  const restore = `;${out.call("default", DEFAULT_EXPORT)};`;
  if (node.type === "FunctionDeclaration" || node.type === "ClassDeclaration") {
    const from = Math.max(
      node.start,
      ...("decorators" in node ? node.decorators.map((each) => each.end) : []),
    );
    const head = /(?:\/\*[\s\S]*?\*\/|\/\/.*|[\s\S])*?\b(?:class\b|function\b(?:\s*\*)?)/y;
    head.lastIndex = from;
    head.test(out.text);
    out.insert(head.lastIndex, ` ${DEFAULT_EXPORT} `);
    out.insert(node.type === "FunctionDeclaration" ? topOf(program.body, 0) : statement.end, restore);
  } else {
    const head = /export(?:\s|\/\*[\s\S]*?\*\/|\/\/.*)+default/y;
    head.lastIndex = statement.start;
    head.test(out.text);
    out.replace(statement.start, head.lastIndex, `const ${DEFAULT_EXPORT} = `);
    out.insert(statement.end, `${restore}export default ${DEFAULT_EXPORT};`);
  }
}
