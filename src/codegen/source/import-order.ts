import type { ts as TS } from "ts-morph";
import type { Program } from "./compiler.js";
import { resolved } from "./symbols.js";
import { filesToAvoid } from "./usage/modules.js";
import { nodesIn } from "./usage/syntax.js";

interface Links {
  /** What it imports at run time, in order. */
  readonly imports: readonly TS.Node[];
  /** The files that must have run before it does, such as that of a base class. */
  readonly needs: readonly TS.Node[];
}

/**
 * Files that import each other may load from one end only: from the other, a class is declared before
 * its base. Gives the file to import first, if importing `wanted` in this order would fail so.
 */
export function fileToImportFirst(program: Program, wanted: readonly string[]): string | undefined {
  const links = new Map<TS.Node, Links>(program.files.map((file) => [file, linksOf(program, file)]));
  const files = wanted.flatMap((name) => program.files.find(({ fileName }) => fileName === name) ?? []);
  const loads = (order: readonly TS.Node[]): boolean => {
    const [started, finished] = [new Set<TS.Node>(), new Set<TS.Node>()];
    const load = (file: TS.Node): boolean => {
      if (started.has(file)) return true;
      const { imports = [], needs = [] } = links.get(file) ?? {};
      started.add(file);
      const works = imports.every(load) && needs.every((each) => finished.has(each) || !links.has(each));
      finished.add(file);
      return works;
    };
    return order.every(load);
  };
  if (loads(files)) return undefined;
  const avoided = filesToAvoid(program);
  const candidates = [...files, ...program.files.filter((file) => !avoided.has(file))];
  return candidates.find((file) => loads([file, ...files]))?.fileName;
}

function linksOf(program: Program, file: TS.SourceFile): Links {
  const { ts, checker } = program;
  const isCode = (node: TS.Node): boolean =>
    ts.isExpressionWithTypeArguments(node)
      ? (node.parent as TS.HeritageClause).token !== ts.SyntaxKind.ImplementsKeyword
      : !ts.isTypeNode(node) && !ts.isInterfaceDeclaration(node) && !ts.isImportDeclaration(node);
  const runsAtOnce = (node: TS.Node): boolean =>
    isCode(node) &&
    !ts.isFunctionLike(node) &&
    !ts.isExportDeclaration(node) &&
    !(ts.isPropertyDeclaration(node) && !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Static));
  const used = new Set(nodesIn(file, ts.isIdentifier, isCode).map(({ text }) => text));
  const imports = file.statements.flatMap((statement) => {
    if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) return [];
    const names = ts.isImportDeclaration(statement) ? nodesIn(statement, ts.isIdentifier) : [];
    // Compilers drop an import whose names are used only as types.
    const isDropped = names.length > 0 && !program.keepsImports && !names.some(({ text }) => used.has(text));
    if (!statement.moduleSpecifier || isDropped || /^(im|ex)port type /.test(statement.getText())) return [];
    return checker.getSymbolAtLocation(statement.moduleSpecifier)?.valueDeclaration ?? [];
  });
  const needs = nodesIn(file, ts.isIdentifier, runsAtOnce).flatMap((name) => {
    const symbol = checker.getSymbolAtLocation(name);
    const declaration =
      symbol && symbol.flags & ts.SymbolFlags.Alias ? resolved(program, symbol).valueDeclaration : undefined;
    return declaration && !ts.isFunctionDeclaration(declaration) ? declaration.getSourceFile() : [];
  });
  return { imports, needs };
}
