// A method that is bound to its instance is an arrow field by another spelling, and is made again like one.
import type { Class, Node } from "oxc-parser";
import type { Output } from "./output.js";
import { bare, keyName, pathOf } from "./syntax.js";

/** `this.name = value`, directly in a constructor's body. */
export interface Assignment {
  readonly name: string;
  readonly target: Node;
  readonly value: Node;
}

export function assignmentsIn(statements: readonly Node[]): Assignment[] {
  const steps = statements
    .flatMap((each) => (each.type === "ExpressionStatement" ? each.expression : []))
    .flatMap((each) => (each.type === "SequenceExpression" ? each.expressions : each));
  return steps.flatMap((step) => {
    if (step.type !== "AssignmentExpression" || step.operator !== "=") return [];
    const [owner, name, ...deeper] = pathOf(step.left) ?? [];
    return owner === "this" && deeper.length === 0 ? { name, target: step.left, value: step.right } : [];
  });
}

/** The method, if the value is `this.method.bind(this)` and the class declares that method. */
export function boundMethod(value: Node, { body }: Class): string | undefined {
  const call = bare(value);
  if (call.type !== "CallExpression" || call.arguments.map((each) => each.type).join() !== "ThisExpression")
    return undefined;
  const [owner, method, ...rest] = pathOf(call.callee) ?? [];
  const isDeclared = body.body.some(
    (each) =>
      each.type === "MethodDefinition" &&
      each.kind === "method" &&
      !each.static &&
      keyName(each.key, each.computed) === method,
  );
  return owner === "this" && rest.join() === "bind" && isDeclared ? method : undefined;
}

/** What goes before and after the value, to mark it as made for this instance's field. */
export function markAround(out: Output, field: string, method?: string): [before: string, after: string] {
  // Where the instance covers the method, something else was bound.
  const owner = method === undefined ? "this" : out.call("uncovered", "this", JSON.stringify(method));
  return [`${out.helper("arrow")}(${owner}, ${JSON.stringify(field)}, `, ")"];
}
