import type { ts as TS } from "ts-morph";
import { flagsHint } from "./read-type.js";
import type { Use } from "./reading.js";
import { placeOf, refuse, shownPlace } from "./symbols.js";
import { bare, choicesOf, isInitialisation, nodesIn } from "./usage/syntax.js";

/**
 * What a method or function-valued property is: on the prototype, made alike by every run of the
 * constructor, or given from outside and so part of the state. One that is reassigned is refused.
 */
export function roleOfFunction(use: Use): "method" | "made" | "given" {
  const { reading, subject, node } = use;
  const { program, usage, statics, problems } = reading;
  const { ts } = program;
  const isBinding = (value: TS.Node): boolean =>
    ts.isCallExpression(value) && /^this\.\S+\.bind$/.test(value.expression.getText());
  const changes = usage
    .changesTo(node)
    .filter((each) => each.depth === 0 && !/\.prototype\./.test(each.node.getText().split("=")[0]));
  const isAlways = ({ node: at, values }: (typeof changes)[number]): boolean =>
    values.length === 1 &&
    (values[0].getText().startsWith(`this.${subject.split(".")[1]}.bind(`) ||
      (isInitialisation(program, at) &&
        ts.isConstructorDeclaration(at.parent.parent.parent) &&
        choicesOf(program, values[0]).length === 0));
  const later = changes.find((each) => !isAlways(each));
  const { initializer } = node as TS.PropertyDeclaration;
  const isMethod = ts.isFunctionLike(node);
  // Without a first value, it is a choice among functions that the field can list.
  if (later && !(isInitialisation(program, later.node) && !initializer && !isMethod)) {
    const origins = usage.originsOf(node, 0).map((origin) => origin.node);
    const names = statics.all
      .filter((each) => each.value && origins.includes(each.node))
      .map(({ name }) => name);
    const fault = `${subject} is a function that ${shownPlace(later.node)} reassigns, which a save would lose`;
    const list = `list the exported functions that it can hold with @constants ${names.join(", ") || "first, second"}`;
    refuse(`${fault}; ${list}, or add @ignore${flagsHint(use)}`, node);
  }
  if (later) return "given";
  if (isMethod && changes.length === 0) return "method";
  if (ts.isParameter(node)) {
    const index = node.parent.parameters.indexOf(node);
    return initializer && usage.callsOf(node.parent).every((call) => !call.arguments?.[index])
      ? "made"
      : "given";
  }
  const assigned = changes.map(({ values }) => bare(program, values[0]));
  const usesLocals = (value: TS.Node): boolean =>
    [value, ...nodesIn(value, ts.isIdentifier)].filter(ts.isIdentifier).some((name) =>
      usage.declarationsAt(name).some((each) => {
        const scope = ts.findAncestor(each.parent, ts.isFunctionLike);
        const isProperty = ts.isPropertyAccessExpression(name.parent) && name.parent.name === name;
        return !isProperty && scope !== undefined && ts.isConstructorDeclaration(scope);
      }),
    );
  const mayHoldState = (value: TS.Node): boolean => ts.isCallExpression(value) && !isBinding(value);
  if (assigned.some((value) => usesLocals(value) && !(initializer && ts.isFunctionLike(value))))
    return "given";
  if (!initializer && !isMethod && (assigned.length === 0 || assigned.some(mayHoldState))) return "given";
  if ([...assigned, ...(initializer ? [initializer] : [])].some(mayHoldState)) {
    const fault = `${subject} is made anew on loading, without any state that its closure holds`;
    problems.warn(`${fault}; keep such state in properties, or add @ignore`, placeOf(node));
  }
  return "made";
}
