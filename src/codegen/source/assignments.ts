import type { ts as TS } from "ts-morph";
import type { Program } from "./compiler.js";

/** Where a constructor gets a property's value: a parameter, one key of a parameter, or some expression. */
export type Origin =
  { readonly index: number; readonly key?: string } | { readonly expression: TS.Expression };

/** The name in `this.name`. */
export function ownProperty({ ts }: Program, node: TS.Node): string | undefined {
  return ts.isPropertyAccessExpression(node) && node.expression.kind === ts.SyntaxKind.ThisKeyword
    ? node.name.text
    : undefined;
}

/** The value that an expression passes on as it is, or as a shallow copy. */
export function passedOn(program: Program, node: TS.Expression): TS.Expression {
  const { ts } = program;
  const only = <T>(items: readonly T[] | undefined): T | undefined =>
    items?.length === 1 ? items[0] : undefined;
  let inner: TS.Expression | undefined;
  if (ts.isParenthesizedExpression(node) || ts.isAsExpression(node) || ts.isNonNullExpression(node))
    inner = node.expression;
  else if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.QuestionQuestionToken)
    inner = node.left;
  else if (ts.isNewExpression(node) && /^(Map|Set|Date)$/.test(node.expression.getText()))
    inner = only(node.arguments);
  else if (ts.isArrayLiteralExpression(node) || ts.isObjectLiteralExpression(node)) {
    const part = only<TS.Node>(ts.isArrayLiteralExpression(node) ? node.elements : node.properties);
    if (part && (ts.isSpreadElement(part) || ts.isSpreadAssignment(part))) inner = part.expression;
  } else if (
    ts.isCallExpression(node) &&
    node.arguments.length === 0 &&
    ts.isPropertyAccessExpression(node.expression)
  ) {
    if (node.expression.name.text === "slice") inner = node.expression.expression;
  }
  return inner ? passedOn(program, inner) : node;
}

/** The origin of each property that a constructor, with those above it, sets just once and always. */
export function assignmentsOf(program: Program, signature: TS.Signature | undefined): Map<string, Origin> {
  const { ts } = program;
  const declared = signature?.declaration;
  const members = declared && ts.isConstructorDeclaration(declared) ? declared.parent.members : [];
  const implementation = [...members].filter(ts.isConstructorDeclaration).find(({ body }) => body);
  return implementation ? new ConstructorBody(program, implementation).assignments() : new Map();
}

class ConstructorBody {
  readonly #origins = new Map<string, Origin>();

  constructor(
    readonly program: Program,
    readonly node: TS.ConstructorDeclaration,
  ) {}

  assignments(): Map<string, Origin> {
    const { ts } = this.program;
    this.node.parameters.forEach((parameter, index) => {
      if (ts.isParameterPropertyDeclaration(parameter, this.node))
        this.#origins.set(parameter.name.getText(), { index });
    });
    for (const statement of this.node.body?.statements ?? []) {
      this.#forgetWritten(statement);
      const expression = ts.isExpressionStatement(statement) ? statement.expression : undefined;
      if (expression && ts.isCallExpression(expression)) this.#call(expression);
      if (!expression || !ts.isBinaryExpression(expression)) continue;
      const name = ownProperty(this.program, expression.left);
      if (name && expression.operatorToken.kind === ts.SyntaxKind.EqualsToken)
        this.#origins.set(name, this.#originOf(expression.right));
    }
    return this.#origins;
  }

  /** A property that is written again, or only sometimes, no longer is its parameter. */
  #forgetWritten(node: TS.Node): void {
    const { ts } = this.program;
    const { FirstAssignment, LastAssignment, PlusPlusToken, MinusMinusToken } = ts.SyntaxKind;
    const isStep =
      (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) &&
      [PlusPlusToken, MinusMinusToken].includes(node.operator);
    const isWrite =
      ts.isBinaryExpression(node) &&
      node.operatorToken.kind >= FirstAssignment &&
      node.operatorToken.kind <= LastAssignment;
    const target = isStep ? node.operand : isWrite ? node.left : undefined;
    if (target) this.#origins.delete(ownProperty(this.program, target) ?? "");
    if (!ts.isFunctionLike(node)) node.forEachChild((child) => this.#forgetWritten(child));
  }

  #call(call: TS.CallExpression): void {
    const { ts, checker } = this.program;
    const [first, second] = call.arguments;
    if (call.expression.kind === ts.SyntaxKind.SuperKeyword) {
      for (const [name, origin] of assignmentsOf(this.program, checker.getResolvedSignature(call))) {
        const argument = "index" in origin ? call.arguments[origin.index] : undefined;
        const passed = "index" in origin ? argument && this.#originOf(argument, origin.key) : origin;
        if (passed && !this.#origins.has(name)) this.#origins.set(name, passed);
      }
    } else if (
      call.expression.getText() === "Object.assign" &&
      first?.kind === ts.SyntaxKind.ThisKeyword &&
      second
    ) {
      for (const { name } of checker.getNonNullableType(checker.getTypeAtLocation(second)).getProperties()) {
        this.#origins.set(name, this.#originOf(second, name));
      }
    }
  }

  /** The origin of an expression or, given a key, of that key in it. */
  #originOf(given: TS.Expression, key?: string): Origin {
    const { ts, checker } = this.program;
    const expression = passedOn(this.program, given);
    const other = { expression: given };
    if (key === undefined && ts.isPropertyAccessExpression(expression)) {
      const inner = this.#originOf(expression.expression, expression.name.text);
      return "index" in inner ? inner : other;
    }
    if (key !== undefined && ts.isObjectLiteralExpression(expression)) {
      const member =
        expression.properties.findLast((each) => each.name?.getText() === key) ??
        expression.properties.find(ts.isSpreadAssignment);
      if (member && ts.isSpreadAssignment(member)) return this.#originOf(member.expression, key);
      if (member && ts.isPropertyAssignment(member)) return this.#originOf(member.initializer);
      return (member && this.#bound(checker.getShorthandAssignmentValueSymbol(member), undefined)) ?? other;
    }
    return (
      (ts.isIdentifier(expression) ? this.#bound(checker.getSymbolAtLocation(expression), key) : undefined) ??
      other
    );
  }

  /** The origin of a parameter, or of a name that was destructured from one. */
  #bound(symbol: TS.Symbol | undefined, key: string | undefined): Origin | undefined {
    const { ts } = this.program;
    const node = symbol?.valueDeclaration;
    const index = this.node.parameters.indexOf(node as TS.ParameterDeclaration);
    if (index >= 0) return key === undefined ? { index } : { index, key };
    if (!node || !ts.isBindingElement(node) || !ts.isObjectBindingPattern(node.parent)) return undefined;
    // A rest element keeps the keys of the whole; any other element is one of them.
    if ((key === undefined) === (node.dotDotDotToken !== undefined)) return undefined;
    const wanted = key ?? (node.propertyName ?? node.name).getText();
    const holder = node.parent.parent;
    if (ts.isParameter(holder)) return { index: this.node.parameters.indexOf(holder), key: wanted };
    return ts.isVariableDeclaration(holder) && holder.initializer
      ? this.#originOf(holder.initializer, wanted)
      : undefined;
  }
}
