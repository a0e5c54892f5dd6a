import { dirname, resolve } from "node:path";
import type { ts as TS } from "ts-morph";
import type { Program } from "../compiler.js";

/**
 * The files that the generated module should import only if it must: entry points, which would start
 * the game, and files that import the module, which would find it unfinished.
 */
export function filesToAvoid({ ts, checker, files, out }: Program): Set<TS.SourceFile> {
  const stem = (path: string): string => path.replace(/\.[cm]?[jt]sx?$/, "");
  const importers = new Map<TS.Node | undefined, TS.SourceFile[]>();
  const avoided = new Set<TS.SourceFile>();
  for (const file of files) {
    for (const statement of file.statements) {
      const isLink = ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement);
      const specifier = isLink && (statement.moduleSpecifier as TS.StringLiteral | undefined);
      if (!specifier) continue;
      const target = checker.getSymbolAtLocation(specifier)?.valueDeclaration;
      const path = target?.getSourceFile().fileName ?? resolve(dirname(file.fileName), specifier.text);
      if (out !== undefined && stem(resolve(path)) === stem(resolve(out))) avoided.add(file);
      if (!/^(im|ex)port type /.test(statement.getText()))
        importers.set(target, [...(importers.get(target) ?? []), file]);
    }
  }
  for (const file of avoided) for (const importer of importers.get(file) ?? []) avoided.add(importer);
  for (const file of files)
    if (!importers.has(file) && file.statements.some(ts.isExpressionStatement)) avoided.add(file);
  return avoided;
}
