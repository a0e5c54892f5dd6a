import type { ts as TS } from "ts-morph";
import type { Program } from "./compiler.js";
import { DocTags } from "./doc-tags.js";
import { CLASS_MARKS, MARKS } from "./marks.js";
import { exportOf, nodeOf, resolved } from "./symbols.js";

/** What the sources declare: which types are marked, and which classes extend or implement which. */
export class Catalog {
  readonly marked: TS.Symbol[] = [];
  /** Exported aliases such as `(typeof LIST)[number]`, whose names the compiler does not keep. */
  readonly unionNames = new Map<TS.Type, TS.Symbol>();
  readonly classes: TS.Symbol[] = [];
  readonly #ancestors = new Map<TS.Symbol, TS.Symbol[]>();
  readonly #implementers = new Map<TS.Symbol, TS.Symbol[]>();

  constructor(
    readonly program: Program,
    readonly isIgnored: (name: string) => boolean,
  ) {
    for (const file of program.files) this.#visit(file);
  }

  /** Whether an interface or abstract class is marked to have its concrete class written. */
  asksForClass(symbol: TS.Symbol): boolean {
    const tags = this.marked.includes(symbol) ? new DocTags(symbol.declarations ?? []) : undefined;
    return CLASS_MARKS.some((mark) => tags?.has(mark));
  }

  /** The nearest ancestor first. */
  ancestorsOf(symbol: TS.Symbol): TS.Symbol[] {
    const { ts, checker } = this.program;
    const known = this.#ancestors.get(symbol);
    if (known) return known;
    const bases = checker.getDeclaredTypeOfSymbol(symbol).getBaseTypes() ?? [];
    // A mixin's result is an intersection of its anonymous class and the class that it was given.
    const parent = bases
      .flatMap((base) => (base.isIntersection() ? base.types : base))
      .find(({ symbol: each }) => each?.declarations?.some(ts.isClassDeclaration))?.symbol;
    const ancestors = parent ? [parent, ...this.ancestorsOf(parent)] : [];
    this.#ancestors.set(symbol, ancestors);
    return ancestors;
  }

  /** The class and its ancestors. */
  lineageOf(symbol: TS.Symbol): TS.Symbol[] {
    return [symbol, ...this.ancestorsOf(symbol)];
  }

  descendantsOf(symbol: TS.Symbol): TS.Symbol[] {
    return this.classes.filter((each) => this.ancestorsOf(each).includes(symbol));
  }

  /** The classes that say `implements` this interface, or one that extends it. */
  implementersOf(symbol: TS.Symbol): TS.Symbol[] {
    const all = this.#implementers.get(symbol) ?? [];
    return all.filter((each) => !this.ancestorsOf(each).some((above) => all.includes(above)));
  }

  #visit(node: TS.Node): void {
    const { ts, checker } = this.program;
    if (ts.isSourceFile(node) || ts.isModuleDeclaration(node) || ts.isModuleBlock(node)) {
      node.forEachChild((child) => this.#visit(child));
    }
    const isClass = ts.isClassDeclaration(node);
    if (
      !isClass &&
      !ts.isInterfaceDeclaration(node) &&
      !ts.isTypeAliasDeclaration(node) &&
      !ts.isEnumDeclaration(node)
    )
      return;
    const symbol = node.name
      ? checker.getSymbolAtLocation(node.name)
      : checker.getTypeAtLocation(node).symbol;
    const tags = new DocTags([node]);
    if (!symbol || tags.has("ignore") || this.isIgnored(node.name?.text ?? "")) return;
    if (MARKS.some((mark) => tags.has(mark))) this.marked.push(symbol);
    if (ts.isTypeAliasDeclaration(node) && ts.isIndexedAccessTypeNode(node.type) && !node.typeParameters) {
      const type = checker.getDeclaredTypeOfSymbol(symbol);
      const isList =
        type.isUnion() && !type.aliasSymbol && type.types.every((each) => each.isStringLiteral());
      if (isList && !this.unionNames.has(type) && exportOf(this.program, symbol))
        this.unionNames.set(type, symbol);
    }
    if (!isClass) return;
    this.classes.push(symbol);
    const clause = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ImplementsKeyword);
    for (const each of clause?.types ?? []) this.#addImplementer(checker.getTypeAtLocation(each), symbol);
  }

  #addImplementer(contract: TS.Type, implementer: TS.Symbol): void {
    const { program } = this;
    const symbol = contract.symbol && resolved(program, contract.symbol);
    if (!symbol?.declarations || !program.ts.isInterfaceDeclaration(nodeOf(program, symbol))) return;
    this.#implementers.set(symbol, [...new Set([...(this.#implementers.get(symbol) ?? []), implementer])]);
    const bases = program.checker.getDeclaredTypeOfSymbol(symbol).getBaseTypes() ?? [];
    for (const base of bases) this.#addImplementer(base, implementer);
  }
}
