import type { ts as TS } from "ts-morph";
import { shownPath } from "../files/source.js";
import type { Export, Literal, Snippet } from "../model/model.js";
import { type Place, problem } from "../model/problems.js";
import { access } from "../text/quote.js";
import { isLibraryFile, type Program } from "./compiler.js";

export function placeOf(node: TS.Node): Place {
  const file = node.getSourceFile();
  const { name = node } = node as TS.NamedDeclaration;
  const { line, character } = file.getLineAndCharacterOfPosition(name.getStart());
  return { file: shownPath(file.fileName), line: line + 1, column: character + 1 };
}

export function refuse(reason: string, node: TS.Node): never {
  throw problem(reason, placeOf(node));
}

/** The declaration that gives a symbol its type, where a constant shares the name. */
export function nodeOf({ ts }: Program, symbol: TS.Symbol): TS.Declaration {
  const all = symbol.declarations ?? [];
  return (
    all.find(ts.isClassLike) ??
    all.find((node) => !ts.isVariableDeclaration(node) && !ts.isModuleDeclaration(node)) ??
    all[0]
  );
}

export function isFromLibrary(symbol: TS.Symbol): boolean {
  return symbol.declarations?.some((node) => isLibraryFile(node.getSourceFile())) ?? false;
}

/** Whether this is the export of tagwire with that name. */
export function isTagwire(symbol: TS.Symbol | undefined, name: string): boolean {
  const file = symbol?.name === name ? symbol.declarations?.[0]?.getSourceFile().fileName : undefined;
  return /\/(json\/value|schema\/linked-list)\.(d\.)?ts$/.test(file ?? "");
}

export function resolved({ ts, checker }: Program, symbol: TS.Symbol): TS.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

export function localName(program: Program, symbol: TS.Symbol): string {
  const { name } = nodeOf(program, symbol) as TS.NamedDeclaration;
  return name?.getText() ?? "DefaultExport";
}

export function exportsOf({ checker }: Program, file: TS.SourceFile): TS.Symbol[] {
  const module = checker.getSymbolAtLocation(file);
  return module ? checker.getExportsOfModule(module) : [];
}

/** How to import a symbol: from the user's file that declares it, or from a package that the sources use. */
export function exportOf(program: Program, symbol: TS.Symbol): Export | undefined {
  const { ts, checker } = program;
  const file = symbol.declarations?.[0]?.getSourceFile();
  if (!file) return undefined;
  if (isLibraryFile(file))
    return symbol.flags & ts.SymbolFlags.Class ? fromPackage(program, symbol) : undefined;
  const module = checker.getSymbolAtLocation(file);
  const [name, ...rest] = (module && pathTo(program, symbol, module, 2)) ?? [];
  const local = rest.length > 0 && name !== "default" ? name : localName(program, symbol);
  return name === undefined
    ? undefined
    : { file: file.fileName, name, local, path: rest.map(access).join("") };
}

/** The names that lead from a module to one of its exports, through so many namespaces at most. */
function pathTo(
  program: Program,
  symbol: TS.Symbol,
  module: TS.Symbol,
  levels: number,
): string[] | undefined {
  const all = program.checker.getExportsOfModule(module);
  const direct = all.find((each) => resolved(program, each) === symbol);
  if (direct || levels === 0) return direct && [direct.name];
  for (const each of all) {
    const inner = resolved(program, each);
    const rest = inner.flags & program.ts.SymbolFlags.Module && pathTo(program, symbol, inner, levels - 1);
    if (rest) return [each.name, ...rest];
  }
  return undefined;
}

function fromPackage(program: Program, symbol: TS.Symbol): Export | undefined {
  const { ts, checker, files } = program;
  const imports = files.flatMap(({ statements }) => statements.filter(ts.isImportDeclaration));
  for (const { moduleSpecifier, importClause } of imports) {
    const module = checker.getSymbolAtLocation(moduleSpecifier);
    const path = module && isFromLibrary(module) && pathTo(program, symbol, module, 2);
    if (!path) continue;
    // A package that is imported whole may have no named exports at run time.
    const [name, ...rest] = importClause?.name && path[0] !== "default" ? ["default", ...path] : path;
    const local = name === "default" ? (importClause?.name?.text ?? localName(program, symbol)) : name;
    const file = (moduleSpecifier as TS.StringLiteral).text;
    return { file, name, local, path: rest.map(access).join(""), isPackage: true };
  }
  return undefined;
}

export function requireExport(program: Program, symbol: TS.Symbol, fix = ""): Export {
  const name = localName(program, symbol);
  const fault = `${name} cannot be imported; export it from the top level of its file${fix}`;
  return exportOf(program, symbol) ?? refuse(fault, nodeOf(program, symbol));
}

/** The value of a type that has just one, such as `"RIVER"` or `Kind.River`. */
export function literalOf(program: Program, type: TS.Type): Literal | undefined {
  const { ts, checker } = program;
  if (type.flags & ts.TypeFlags.BooleanLiteral) return { value: checker.typeToString(type) === "true" };
  if (!type.isStringLiteral() && !type.isNumberLiteral()) return undefined;
  const owner = enumOf(program, type);
  const source = owner && exportOf(program, owner);
  if (!owner || !source) return { value: type.value };
  const member = [...(owner.exports?.values() ?? [])].find(
    (each) => checker.getConstantValue(each.valueDeclaration as TS.EnumMember) === type.value,
  );
  return { value: type.value, spelling: [source, access(member?.name ?? "")] };
}

/** The enum that a type is, or is a member of. */
export function enumOf({ ts, checker }: Program, type: TS.Type): TS.Symbol | undefined {
  const node = type.flags & ts.TypeFlags.EnumLike ? type.symbol?.valueDeclaration : undefined;
  const owner = node && (ts.isEnumMember(node) ? node.parent : (node as TS.EnumDeclaration));
  return owner && checker.getSymbolAtLocation(owner.name);
}

/** A type as the user wrote it, for use in another module. Type parameters in it become `unknown`. */
export function typeSnippet(program: Program, node: TS.Node): Snippet {
  const { ts, checker } = program;
  const parts: Snippet[number][] = [];
  let copied = node.getStart();
  const visit = (inner: TS.Node): void => {
    const isReference = ts.isIdentifier(inner) && ts.isTypeReferenceNode(inner.parent);
    const found = isReference ? checker.getSymbolAtLocation(inner) : undefined;
    const symbol = found && resolved(program, found);
    if (symbol && !isFromLibrary(symbol)) {
      const name = symbol.flags & ts.SymbolFlags.TypeParameter ? "unknown" : requireExport(program, symbol);
      parts.push(node.getSourceFile().text.slice(copied, inner.getStart()), name);
      copied = inner.end;
    }
    inner.forEachChild(visit);
  };
  visit(node);
  return [...parts, node.getSourceFile().text.slice(copied, node.end)];
}

export function hasModifier({ ts }: Program, node: TS.Declaration, flags: TS.ModifierFlags): boolean {
  return (ts.getCombinedModifierFlags(node) & flags) !== 0;
}

export function extendsClause({ ts }: Program, node: TS.Node): TS.ExpressionWithTypeArguments | undefined {
  const { heritageClauses } = node as TS.ClassDeclaration;
  return heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
}

export function isPrivate(program: Program, node: TS.Declaration): boolean {
  return hasModifier(program, node, program.ts.ModifierFlags.NonPublicAccessibilityModifier);
}

export function isFunction({ checker }: Program, type: TS.Type): boolean {
  return checker.getNonNullableType(type).getCallSignatures().length > 0;
}

/** The class that a type is an instance of. */
export function classOf({ ts }: Program, type: TS.Type): TS.Symbol | undefined {
  const isInstance = type.symbol?.flags & ts.SymbolFlags.Class && !type.getProperty("prototype");
  return isInstance ? type.symbol : undefined;
}

/** What an instance of a generic class, or a container, is instantiated with. */
export function typeArgumentsOf({ ts, checker }: Program, type: TS.Type): readonly TS.Type[] {
  const isReference =
    type.flags & ts.TypeFlags.Object && (type as TS.ObjectType).objectFlags & ts.ObjectFlags.Reference;
  return isReference ? checker.getTypeArguments(type as TS.TypeReference) : [];
}

/** `file:line`, for a message that points to a second place. */
export function shownPlace(node: TS.Node): string {
  const { file, line } = placeOf(node);
  return `${file}:${line}`;
}

/** `T` for `Readonly<T>`. */
export function withoutReadonly(type: TS.Type): TS.Type {
  const isReadonly = type.aliasSymbol?.name === "Readonly" && isFromLibrary(type.aliasSymbol);
  return (isReadonly && type.aliasTypeArguments?.[0]) || type;
}

/** The name in a type's declaration, which a default export has too. */
export function declaredName(symbol: TS.Symbol | undefined): string | undefined {
  return (symbol?.declarations?.[0] as TS.NamedDeclaration | undefined)?.name?.getText();
}

/** A function or a class. */
export function isCode(type: TS.Type): boolean {
  const isAnyFunction = type.symbol?.name === "Function" && isFromLibrary(type.symbol);
  return isAnyFunction || type.getCallSignatures().length + type.getConstructSignatures().length > 0;
}

/** The library's types that have a schema. `Record` and other mapped types have no name of their own. */
export function isCollection({ symbol }: TS.Type): boolean {
  return /^(__type|Date|\w*(Array|Map|Set))$/.test(symbol.name);
}
