import type { ts as TS } from "ts-morph";
import type { Export } from "../model/model.js";
import type { Program } from "./compiler.js";
import { exportOf, exportsOf, refuse, resolved } from "./symbols.js";

const COMMENT = /\/\/.*|\/\*(\*?)([\s\S]*?)\*\/([ \t]*\r?\n)?/g;
const QUOTED = String.raw`"(?:[^"\\\n]|\\.)*"|'[^'\n]*'`;
const TAG = new RegExp(String.raw`(?<![^\s*])@(\w+)((?:${QUOTED}|(?!\s@)[^\r\n])*)`, "g");
const WORD = new RegExp(String.raw`${QUOTED}|[^\s,]+`, "g");

/**
 * The doc tags of one or more declarations of a thing; the first to have a tag wins. They are read from
 * the text, as the compiler drops a comment that shares a line with the code before it.
 */
export class DocTags {
  readonly #tags = new Map<string, { text: string; node: TS.Node }>();

  constructor(nodes: readonly TS.Node[]) {
    for (const node of nodes.toReversed()) {
      const before = node.getSourceFile().text.slice(node.pos, node.getStart());
      for (const { 1: isDoc, 2: body, 3: endsLine, index } of before.matchAll(COMMENT)) {
        const trailsOtherCode = endsLine && node.pos > 0 && !before.slice(0, index).includes("\n");
        if (!isDoc || trailsOtherCode) continue;
        for (const [, name, text] of body.matchAll(TAG)) this.#tags.set(name, { text: text.trim(), node });
      }
    }
  }

  has(name: string): boolean {
    return this.#tags.has(name);
  }

  /** The rest of the tag's line. */
  text(name: string): string | undefined {
    return this.#tags.get(name)?.text;
  }

  /** The tag's values, each a bare word or a string in quotes. */
  words(name: string): string[] {
    const tag = this.#tags.get(name);
    if (!tag) return [];
    const words =
      tag.text.match(WORD) ??
      refuse(`@${name} needs a value; put it in quotes if it starts with @`, tag.node);
    return words.map((word) => {
      try {
        return word.startsWith('"') ? JSON.parse(word) : word.replace(/^'(.*)'$/, "$1");
      } catch {
        return refuse(`the value of @${name} is not a valid string; quote it as in JSON`, tag.node);
      }
    });
  }

  word(name: string): string | undefined {
    return this.words(name)[0];
  }

  /** The exported constant that a tag names. */
  exported(name: string, program: Program): Export | undefined {
    const word = this.word(name);
    return word === undefined ? undefined : exportOf(program, this.lookUp(name, word, program));
  }

  /** The export that a word of a tag names: one that is in scope, or else the only one in the sources. */
  lookUp(name: string, wanted: string, program: Program): TS.Symbol {
    const { ts, checker, files } = program;
    const node = this.#tags.get(name)?.node as TS.Node;
    const isWanted = (symbol: TS.Symbol): boolean => symbol.name === wanted;
    const inScope = checker
      .getSymbolsInScope(node, ts.SymbolFlags.Value | ts.SymbolFlags.Alias)
      .filter(isWanted);
    const importable = (symbols: TS.Symbol[]): TS.Symbol[] =>
      [...new Set(symbols.map((each) => resolved(program, checker.getExportSymbolOfSymbol(each))))].filter(
        (symbol) => exportOf(program, symbol),
      );
    const near = importable(inScope);
    const found =
      near.length > 0 ? near : importable(files.flatMap((file) => exportsOf(program, file).filter(isWanted)));
    if (found.length === 1) return found[0];
    const fault =
      found.length > 0
        ? "several files export; import the right one here"
        : "no source file exports; export it";
    return refuse(`@${name} names ${wanted}, which ${fault}`, node);
  }
}
