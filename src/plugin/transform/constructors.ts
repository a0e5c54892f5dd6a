// Makes a constructor do nothing while a blank instance is made. See discovered/blank.ts.
import type { Function as FunctionNode, Node } from "oxc-parser";
import type { Output } from "./output.js";
import { bare, isFunction, keyName, topOf } from "./syntax.js";

/** A value that a pattern can take apart. It holds null, since undefined would run the defaults. */
function satisfying(pattern: Node | null): unknown {
  switch (pattern?.type) {
    case "AssignmentPattern":
      return satisfying(pattern.left);
    case "ArrayPattern":
      return satisfyingEach(pattern.elements);
    case "ObjectPattern":
      return Object.fromEntries(
        pattern.properties.flatMap((each) =>
          each.type === "Property" ? [[keyName(each.key, each.computed), satisfying(each.value)]] : [],
        ),
      );
    default:
      return null;
  }
}

export function satisfyingEach(patterns: readonly (Node | null)[]): unknown[] {
  return patterns.flatMap((each) =>
    each?.type === "RestElement" ? (satisfying(each.argument) ?? []) : [satisfying(each)],
  );
}

const isBlank = (out: Output): string => `${out.call("record")}.blank`;

/** The expression does not run in a blank instance, and keeps its type. */
export function skipWhenBlank(out: Output, expression: Node, instead = "void 0"): void {
  out.wrap(expression, `${isBlank(out)} ? ${instead}${out.typed("« as never»")} : `, "");
}

/** `remade` is the code that a blank instance does run. */
export function guardConstructor(
  out: Output,
  { body }: FunctionNode,
  isDerived: boolean,
  remade: string,
): void {
  if (!body) return;
  const leave = remade + (out.isTypeScript ? `return ${out.call("never")}, void 0 as never;` : "return;");
  const index = body.body.findIndex(superCallOf);
  const call = index < 0 ? undefined : superCallOf(body.body[index]);
  if (!call) {
    const code = `;if (${isBlank(out)}) { ${isDerived ? "super(); " : ""}${leave} }`;
    out.insert(topOf(body.body, body.end - 1), code);
    return;
  }
  // TypeScript puts the initialisers after this very call, so a second one would go without them.
  for (const statement of body.body.slice(0, index)) skipStatement(out, statement);
  for (const argument of call) {
    if (argument.type === "SpreadElement") skipWhenBlank(out, argument.argument, "[]");
    else if (!/^(?:Identifier|Literal)$/.test(argument.type) && !isFunction(argument))
      skipWhenBlank(out, argument);
  }
  out.insert(body.body[index].end, `;if (${isBlank(out)}) { ${leave} }`);
}

/** Its arguments, if the statement is `super(…)`. */
function superCallOf(statement: Node): Node[] | undefined {
  const call = statement.type === "ExpressionStatement" ? bare(statement.expression) : undefined;
  return call?.type === "CallExpression" && call.callee.type === "Super" ? call.arguments : undefined;
}

/** Declarations stay where they are, since later code may use their names. */
function skipStatement(out: Output, statement: Node): void {
  if (statement.type === "VariableDeclaration") {
    for (const { id, init } of statement.declarations) {
      if (init && !isFunction(bare(init))) skipWhenBlank(out, init, JSON.stringify(satisfying(id)));
    }
  } else if (!statement.type.endsWith("Declaration") && !("directive" in statement && statement.directive)) {
    out.wrap(statement, `if (!${isBlank(out)}) `, "");
  }
}
