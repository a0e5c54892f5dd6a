import type { ArrowFunctionExpression, Function as FunctionNode, Node, Program } from "oxc-parser";
import { peer } from "../peers.js";

export type AnyFunction = FunctionNode | ArrowFunctionExpression;

export const isTypeScript = (file: string): boolean => /\.(?:[cm]?ts|tsx)$/.test(file);

/** The tree, or what is wrong with the text. */
export function parse(file: string, text: string): Program | string {
  const lang = file.endsWith(".tsx") ? "tsx" : isTypeScript(file) ? "ts" : "jsx";
  let problem: string | undefined;
  for (const sourceType of ["module", "commonjs"] as const) {
    const result = peer("oxc-parser").parseSync(file, text, { lang, sourceType });
    if (result.errors.length === 0) return result.program;
    problem ??= result.errors[0].message;
  }
  return problem as string;
}

export function eachChild(node: Node, visit: (child: Node) => void): void {
  for (const key of peer("oxc-parser").visitorKeys[node.type] ?? []) {
    const child: Node | (Node | null)[] | null | undefined = Reflect.get(node, key);
    if (!Array.isArray(child)) child && visit(child);
    else for (const item of child) if (item) visit(item);
  }
}

/** Visits outer nodes first, and does not enter one for which `visit` gives false. */
export function walk(node: Node, visit: (node: Node) => unknown): void {
  if (visit(node) !== false) eachChild(node, (child) => walk(child, visit));
}

/** Without the brackets and type assertions around it. */
export function bare(node: Node): Node {
  switch (node.type) {
    case "ParenthesizedExpression":
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSNonNullExpression":
    case "TSTypeAssertion":
      return bare(node.expression);
    default:
      return node;
  }
}

export function isFunction(node: Node): node is AnyFunction {
  return /^(?:FunctionDeclaration|(?:Arrow)?FunctionExpression)$/.test(node.type);
}

/** The name of a member or property, unless only running the code would tell. */
export function keyName(key: Node, isComputed: boolean): string | undefined {
  if (key.type === "Literal") return String(key.value);
  if (key.type === "PrivateIdentifier") return `#${key.name}`;
  return key.type === "Identifier" && !isComputed ? key.name : undefined;
}

/** `Game.Map.Cave` as its three names. */
export function pathOf(wrapped: Node): string[] | undefined {
  const node = bare(wrapped);
  if (node.type === "Identifier") return [node.name];
  if (node.type === "ThisExpression") return ["this"];
  if (node.type === "TSQualifiedName") return [...(pathOf(node.left) ?? []), node.right.name];
  if (node.type !== "MemberExpression") return undefined;
  const [path, key] = [pathOf(node.object), keyName(node.property, node.computed)];
  return path && key !== undefined ? [...path, key] : undefined;
}

/** What a pattern assigns to: names, and in an assignment also properties. */
export function targetsOf(wrapped: Node | null): Node[] {
  const node = wrapped && bare(wrapped);
  switch (node?.type) {
    case undefined:
      return [];
    case "ObjectPattern":
      return node.properties.flatMap((each) => targetsOf(each.type === "Property" ? each.value : each));
    case "ArrayPattern":
      return node.elements.flatMap(targetsOf);
    case "AssignmentPattern":
      return targetsOf(node.left);
    case "RestElement":
      return targetsOf(node.argument);
    case "TSParameterProperty":
      return targetsOf(node.parameter);
    default:
      return [node as Node];
  }
}

export function namesIn(pattern: Node | null): string[] {
  return targetsOf(pattern).flatMap((target) => (target.type === "Identifier" ? target.name : []));
}

/** The functions that a call runs on the spot, as in `(function () {…})()` and a UMD wrapper. */
export function calledAtOnce(node: Node): AnyFunction[] {
  if (node.type !== "CallExpression") return [];
  let callee = bare(node.callee);
  if (
    callee.type === "MemberExpression" &&
    /^(?:call|apply)$/.test(keyName(callee.property, callee.computed) ?? "")
  )
    callee = bare(callee.object);
  return isFunction(callee) ? [callee, ...node.arguments.map(bare).filter(isFunction)] : [];
}

/** Where code can go at the top of a list of statements: after `"use strict"` and its like. */
export function topOf(statements: readonly Node[], otherwise: number): number {
  const first = statements.find((each) => !(each.type === "ExpressionStatement" && each.directive));
  if (!first) return otherwise;
  const declared = "declaration" in first ? first.declaration : first;
  const decorators = declared && "decorators" in declared ? (declared.decorators ?? []) : [];
  return Math.min(first.start, ...decorators.map((each) => each.start));
}
