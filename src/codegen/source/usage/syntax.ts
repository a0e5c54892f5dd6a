import type { ts as TS } from "ts-morph";
import type { Program } from "../compiler.js";

/** Methods of arrays, maps and sets, by what they do with the items. */
export const PUTS_ITEMS = /^(push|unshift|splice|fill|add|set)$/;
export const MOVES_ITEMS = /^(pop|shift|delete|clear|sort|reverse|copyWithin)$/;
export const GIVES_ITEM = /^(get|at|find|findLast|pop|shift)$/;
export const GIVES_ITEMS = /^(filter|slice|splice|concat|values|keys|sort|toSorted|reverse|toReversed|fill)$/;

function isWrapper({ ts }: Program, node: TS.Node): node is TS.Node & { expression: TS.Expression } {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isAwaitExpression(node)
  );
}

/** An expression without the brackets and casts that leave its value alone. */
export function bare(program: Program, node: TS.Expression): TS.Expression {
  if (isWrapper(program, node)) return bare(program, node.expression);
  const isFrozen = program.ts.isCallExpression(node) && node.expression.getText() === "Object.freeze";
  return isFrozen && node.arguments[0] ? bare(program, node.arguments[0]) : node;
}

/** An expression with the brackets and casts around it. */
export function wrapped(program: Program, node: TS.Node): TS.Node {
  return isWrapper(program, node.parent) ? wrapped(program, node.parent) : node;
}

export function isAssignment({ ts }: Program, node: TS.Node): node is TS.BinaryExpression {
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

/** What an assignment, `++`, `--` or `delete` changes. */
export function targetOf(program: Program, node: TS.Node): TS.Expression | undefined {
  const { ts } = program;
  if (ts.isDeleteExpression(node)) return node.expression;
  if (!ts.isPrefixUnaryExpression(node) && !ts.isPostfixUnaryExpression(node))
    return isAssignment(program, node) ? node.left : undefined;
  const isStep = [ts.SyntaxKind.PlusPlusToken, ts.SyntaxKind.MinusMinusToken].includes(node.operator);
  return isStep ? node.operand : undefined;
}

/** The operands that a `?:`, `??`, `||` or `&&` may give. */
export function choicesOf({ ts }: Program, node: TS.Node): TS.Expression[] {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  const isChoice = ts.isBinaryExpression(node) && /^(\?\?|\|\||&&)$/.test(node.operatorToken.getText());
  return isChoice ? [node.left, node.right] : [];
}

/** The nodes below one that pass a test. `enters` says where to look further. */
export function nodesIn<T extends TS.Node>(
  root: TS.Node,
  isWanted: (node: TS.Node) => node is T,
  enters: (node: TS.Node) => boolean = () => true,
): T[] {
  const found: T[] = [];
  const visit = (node: TS.Node): void => {
    if (isWanted(node)) found.push(node);
    if (enters(node)) node.forEachChild(visit);
  };
  root.forEachChild(visit);
  return found;
}

export function resultsOf({ ts }: Program, routine: TS.Node): TS.Expression[] {
  const { body } = routine as TS.FunctionLikeDeclaration;
  if (!body || !ts.isBlock(body)) return body ? [body] : [];
  const returns = nodesIn(body, ts.isReturnStatement, (node) => !ts.isFunctionLike(node));
  return returns.flatMap(({ expression }) => expression ?? []);
}

/** Each `this` that means the object on which a method was called. */
export function selvesIn({ ts }: Program, method: TS.Node): TS.Node[] {
  return nodesIn(
    method,
    (node): node is TS.Node => node.kind === ts.SyntaxKind.ThisKeyword,
    (node) => ts.isArrowFunction(node) || !(ts.isFunctionLike(node) || ts.isClassLike(node)),
  );
}

/** Whether this is `this.name = …` or the like, in a constructor itself. */
export function isInitialisation(program: Program, node: TS.Node): boolean {
  const { ts } = program;
  const routine = ts.findAncestor(node, ts.isFunctionLike);
  return routine !== undefined && ts.isConstructorDeclaration(routine) && /^this\b/.test(node.getText());
}
