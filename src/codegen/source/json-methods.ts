// A class's own toJSON and fromJSON.
import type { ts as TS } from "ts-morph";
import { isLibraryFile, type Program } from "./compiler.js";
import { codeRunFrom } from "./effects.js";
import type { Reading } from "./reading.js";
import { classOf, isCode, isFromLibrary, localName, placeOf, typeArgumentsOf } from "./symbols.js";
import { bare, nodesIn, resultsOf, selvesIn, wrapped } from "./usage/syntax.js";

/** How many containers and plain objects deep an instance is looked for. */
const DEEPEST = 5;

export function jsonMethodsOf({ checker }: Program, symbol: TS.Symbol): [TS.Symbol, TS.Symbol] | undefined {
  const method = (type: TS.Type, verb: string): TS.Symbol | undefined =>
    type.getProperty(`${verb}JSON`) ?? type.getProperty(`${verb}Json`);
  const to = method(checker.getDeclaredTypeOfSymbol(symbol), "to");
  const from = method(checker.getTypeOfSymbol(symbol), "from");
  return to && from && [to, from];
}

/** A reviver of `JSON.parse` hands `fromJSON` finished instances. tagwire hands it plain JSON. */
export function warnOfReviver({ program, usage, problems }: Reading, symbol: TS.Symbol): void {
  const { checker } = program;
  const methods: TS.Symbol[] = jsonMethodsOf(program, symbol) ?? [];
  const [to, from] = methods.map((each) => checker.getTypeOfSymbol(each).getCallSignatures()[0]?.declaration);
  if (!to || !from || isLibraryFile(from.getSourceFile())) return;
  const run = [...codeRunFrom(usage, [from])].filter(
    (node) => node !== program.ts.getNameOfDeclaration(from) && !isStartingValue(program, node),
  );
  const self = checker.getDeclaredTypeOfSymbol(symbol);
  const lost = instancesWritten(program, to, self).filter((type) => !rebuilds(program, run, type, self));
  if (lost.length === 0) return;
  const name = localName(program, symbol);
  const kinds = new Set(lost.map((type) => localName(program, type.symbol)));
  const fault = `${name}.${methods[0].name} gives instances of ${[...kinds].join(", ")} that ${methods[1].name} does not rebuild, so they would load as plain data`;
  problems.warn(`${fault}; add @fields to ${name}, to save its fields without those methods`, placeOf(from));
}

/** The classes, and `Date`, of what `toJSON` puts in its result. */
function instancesWritten(program: Program, method: TS.Node, self: TS.Type): TS.Type[] {
  const { ts, checker } = program;
  const inProperties = (type: TS.Type, depth: number): TS.Type[] =>
    type
      .getProperties()
      .filter(({ name, flags }) => !name.startsWith("#") && !(flags & ts.SymbolFlags.Accessor))
      .flatMap((property) => inValue(checker.getTypeOfSymbol(property), depth + 1));
  const inValue = (type: TS.Type, depth: number): TS.Type[] => {
    if (type.isUnionOrIntersection()) return type.types.flatMap((each) => inValue(each, depth));
    if (depth > DEEPEST || !(type.flags & ts.TypeFlags.Object) || isCode(type)) return [];
    const isBuiltIn = type.symbol && isFromLibrary(type.symbol) && type.symbol.name !== "__type";
    if (classOf(program, type) || (isBuiltIn && type.symbol.name === "Date")) return [type];
    const items = [...typeArgumentsOf(program, type), type.getStringIndexType() ?? []].flat();
    const inItems = items.flatMap((each) => inValue(each, depth + 1));
    return isBuiltIn ? inItems : [...inItems, ...inProperties(type, depth)];
  };
  const results = [...resultsOf(program, method), ...nodesIn(method, ts.isObjectLiteralExpression)];
  const inResults = results.flatMap((node) => inValue(checker.getTypeAtLocation(bare(program, node)), 0));
  // As in { ...this }, or in a helper that copies what it is given.
  const givesAll = selvesIn(program, method).some((node) => {
    const { parent } = wrapped(program, node);
    return ts.isSpreadAssignment(parent) || ts.isCallExpression(parent) || ts.isForInStatement(parent);
  });
  return [...new Set([...inResults, ...(givesAll ? inProperties(self, 0) : [])])];
}

/** Whether the node is part of what an instance has before it is told anything, as in `pos = new Vec(0, 0)`. */
function isStartingValue({ ts }: Program, node: TS.Node): boolean {
  if (ts.findAncestor(node, (each) => ts.isPropertyDeclaration(each) && each.name.getText() !== "fromJSON"))
    return true;
  const made = ts.findAncestor(node, ts.isNewExpression);
  const isFixed = made?.arguments?.every((each) => ts.isLiteralExpression(each)) ?? false;
  return isFixed && ts.findAncestor(node, ts.isConstructorDeclaration) !== undefined;
}

/** Whether this code makes, looks up or fills an instance of the type. In doubt it does. */
function rebuilds(
  { ts, checker }: Program,
  run: readonly TS.Node[],
  wanted: TS.Type,
  self: TS.Type,
): boolean {
  const isKin = (type: TS.Type): boolean => {
    if (type.isUnionOrIntersection()) return type.types.some(isKin);
    const bases = ((type as TS.TypeReference).target ?? type).getBaseTypes() ?? [];
    return type.symbol === wanted.symbol || bases.some(isKin);
  };
  const typeOf = (node: TS.Node): TS.Type => checker.getTypeAtLocation(node);
  const gives = (signatures: readonly TS.Signature[]): boolean =>
    signatures.some((each) => isKin(each.getReturnType()));
  const names = run.filter(ts.isIdentifier).map(typeOf);
  if (names.some((type) => gives(type.getCallSignatures()))) return true;
  const classes = names.filter((type) => gives(type.getConstructSignatures()));
  // A tree's fromJSON names its class once for the node itself.
  if (isKin(self)) return classes.length > 1;
  const touches = (node: TS.Node): boolean => {
    if (
      ts.isNewExpression(node) &&
      !ts.isIdentifier(node.expression) &&
      typeOf(node) === checker.getAnyType()
    )
      return true;
    const isLookup =
      ts.isElementAccessExpression(node) || ts.isCallExpression(node) || ts.isNewExpression(node);
    if (isLookup && isKin(typeOf(node))) return true;
    if (ts.isPropertyAccessExpression(node)) return isKin(typeOf(node.expression));
    const isFill = ts.isCallExpression(node) && node.expression.getText() === "Object.assign";
    return isFill && node.arguments.length > 0 && isKin(typeOf(node.arguments[0]));
  };
  return classes.length > 0 || run.some(touches);
}
