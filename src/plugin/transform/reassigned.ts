// Finds the module variables and static fields that change while a game runs. No save holds them.
import type { Node, Program } from "oxc-parser";
import { calledAtOnce, eachChild, isFunction, namesIn, pathOf, targetsOf } from "./syntax.js";

export interface Reassigned {
  readonly variables: readonly string[];
  /** Properties of things outside any function. Only the whole game shows which of those are classes. */
  readonly properties: readonly (readonly [owner: string, key: string])[];
}

interface Scope {
  readonly parent?: Scope;
  /** Each name, and whether its declaration gives it a value. */
  readonly names: Map<string, boolean>;
  readonly takesVar: boolean;
  /** Whether its code runs once, with the module. */
  readonly runsOnce: boolean;
  /** The class that `this` is. */
  readonly self: string | undefined;
}

const LOOP = /^(?:For|While|DoWhile)/;
const BLOCK = /^(?:BlockStatement|SwitchStatement|CatchClause|TSModuleBlock)$/;

export function findReassigned(program: Program): Reassigned {
  const assignments: [path: string[], scope: Scope, isPlain: boolean][] = [];
  const runAtOnce = new Set<Node>();
  const inside = (parent: Scope, changes: Partial<Scope>): Scope => ({
    ...parent,
    parent,
    names: new Map(),
    takesVar: false,
    ...changes,
  });
  const assign = (pattern: Node, scope: Scope, isPlain: boolean): void => {
    for (const path of targetsOf(pattern).map(pathOf)) if (path) assignments.push([path, scope, isPlain]);
  };

  function visit(node: Node, outer: Scope, self?: string): void {
    let scope = outer;
    if (node.type === "FunctionDeclaration" || node.type === "ClassDeclaration")
      for (const name of namesIn(node.id)) outer.names.set(name, true);
    if (node.type === "ClassDeclaration" || node.type === "ClassExpression") {
      for (const member of node.body.body) {
        const isStatic = member.type === "StaticBlock" || member.static;
        const owner = isStatic ? (self ?? node.id?.name) : undefined;
        const body = inside(outer, { takesVar: true, runsOnce: isStatic && outer.runsOnce, self: owner });
        eachChild(member, (child) => visit(child, body, owner));
      }
      return;
    }
    if (isFunction(node)) {
      const runsOnce = outer.runsOnce && runAtOnce.has(node);
      const isArrow = node.type === "ArrowFunctionExpression";
      scope = inside(outer, {
        takesVar: true,
        runsOnce,
        self: isArrow || self === outer.self ? outer.self : undefined,
      });
      for (const name of node.params.flatMap(namesIn)) scope.names.set(name, true);
    } else if (LOOP.test(node.type)) scope = inside(outer, { runsOnce: false });
    else if (BLOCK.test(node.type)) scope = inside(outer, {});

    if (node.type === "CatchClause") for (const name of namesIn(node.param)) scope.names.set(name, true);
    else if (node.type === "VariableDeclaration") {
      let home = scope;
      while (node.kind === "var" && !home.takesVar) home = home.parent as Scope;
      // The counter of a loop at the top is no state of the game, though `var` puts it in the module.
      if (!scope.runsOnce && home.runsOnce) home = scope;
      for (const { id, init } of node.declarations) {
        for (const name of namesIn(id)) home.names.set(name, init !== null);
        if (init) visit(init, scope, namesIn(id)[0]);
      }
      return;
    } else if (node.type === "AssignmentExpression") assign(node.left, scope, node.operator === "=");
    else if (node.type === "UpdateExpression") assign(node.argument, scope, false);
    else if (node.type === "ForInStatement" || node.type === "ForOfStatement") assign(node.left, scope, true);
    for (const fn of calledAtOnce(node)) runAtOnce.add(fn);
    eachChild(node, (child) => visit(child, scope));
  }
  visit(program, { names: new Map(), takesVar: true, runsOnce: true, self: undefined });

  const variables = new Set<string>();
  const properties: [string, string][] = [];
  for (const [[first, ...rest], scope, isPlain] of assignments) {
    let home: Scope | undefined = scope;
    while (home && !home.names.has(first)) home = home.parent;
    if (home && !home.runsOnce) continue;
    // The module's own plain assignments set things up, and do so again at each start.
    if (scope.runsOnce && isPlain && (rest.length > 0 || !home?.names.get(first))) continue;
    const key = rest.pop();
    const owner = first === "this" ? scope.self : first;
    if (key === undefined) home && variables.add(first);
    else if (owner !== undefined) properties.push([[owner, ...rest].join("."), key]);
  }
  return { variables: [...variables], properties };
}
