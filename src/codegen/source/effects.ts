import type { ts as TS } from "ts-morph";
import type { Reading } from "./reading.js";
import { hasModifier, nodeOf } from "./symbols.js";
import type { Usage } from "./usage/origins.js";
import { nodesIn } from "./usage/syntax.js";

const CALLS_AT_ONCE = /\.(forEach|map|flatMap|filter|find|some|every|reduce|sort|from)$/;

/** Every node of the user's code that runs when a class is constructed. */
export function codeRunBy({ program, catalog, usage }: Reading, symbol: TS.Symbol): Set<TS.Node> {
  const { ts } = program;
  const members = catalog
    .lineageOf(symbol)
    .flatMap((each) => (nodeOf(program, each) as TS.ClassDeclaration).members ?? []);
  const isStatic = (member: TS.Declaration): boolean => hasModifier(program, member, ts.ModifierFlags.Static);
  return codeRunFrom(
    usage,
    members.filter(
      (each) => ts.isConstructorDeclaration(each) || (ts.isPropertyDeclaration(each) && !isStatic(each)),
    ),
  );
}

/** The nodes in and below these that run at once, as far as types can follow the calls among them. */
export function codeRunFrom(usage: Usage, starts: readonly TS.Node[]): Set<TS.Node> {
  const { ts } = usage.program;
  const runsNow = (node: TS.Node): boolean =>
    !(ts.isFunctionLike(node) || ts.isClassLike(node)) ||
    (ts.isCallExpression(node.parent) && CALLS_AT_ONCE.test(node.parent.expression.getText()));
  const [roots, run] = [new Set(starts), new Set<TS.Node>()];
  for (const root of roots) {
    for (const node of [root, ...nodesIn(root, (each): each is TS.Node => !ts.isTypeNode(each), runsNow)]) {
      run.add(node);
      const routine = (ts.isCallExpression(node) || ts.isNewExpression(node)) && usage.routineOf(node);
      if (routine) roots.add(routine);
      const made = ts.isNewExpression(node)
        ? usage.declarationsAt(node.expression).find(ts.isClassLike)
        : undefined;
      for (const member of made?.members.filter(ts.isPropertyDeclaration) ?? [])
        if (!hasModifier(usage.program, member, ts.ModifierFlags.Static)) roots.add(member);
    }
  }
  return run;
}
