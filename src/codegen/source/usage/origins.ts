import type { ts as TS } from "ts-morph";
import { typeArgumentsOf } from "../symbols.js";
import { type Change, changesTo } from "./changes.js";
import { References } from "./references.js";
import { bare, choicesOf, GIVES_ITEM, GIVES_ITEMS, resultsOf, wrapped } from "./syntax.js";

/** An expression or declaration that cannot be traced further, and how many containers deep in it the value is. */
export interface Origin {
  readonly node: TS.Node;
  readonly depth: number;
}

/** `a = [a]` would otherwise be followed for ever. */
const DEEPEST = 4;

/** What the game's code does with its properties. Answers are estimates: the schema still checks each value. */
export class Usage extends References {
  readonly #changes = new Map<TS.Node, Change[]>();
  readonly #origins = new Map<TS.Node, Origin[][]>();

  changesTo(declaration: TS.Node): Change[] {
    const changes = this.#changes.get(declaration) ?? changesTo(this, declaration);
    this.#changes.set(declaration, changes);
    return changes;
  }

  /** Where the values of a property come from or, at a depth, the items of its containers. */
  originsOf(declaration: TS.Node, depth: number): Origin[] {
    const byDepth = this.#origins.get(declaration) ?? [];
    this.#origins.set(declaration, byDepth);
    byDepth[depth] ??= new Trace(this).from(declaration, depth);
    return byDepth[depth];
  }

  /** The types of each `x` whose `x.constructor` is among those values. */
  constructorsIn(declaration: TS.Node, depth: number): TS.Type[] {
    const { ts, checker } = this.program;
    return this.originsOf(declaration, depth).flatMap(({ node }) =>
      ts.isPropertyAccessExpression(node) && node.name.text === "constructor"
        ? checker.getTypeAtLocation(node.expression)
        : [],
    );
  }

  /** The types of those values. */
  typesIn(declaration: TS.Node, depth: number): TS.Type[] {
    const { checker } = this.program;
    const inside = (type: TS.Type, levels: number): TS.Type[] => {
      if (type.isUnion()) return type.types.flatMap((each) => inside(each, levels));
      if (levels === 0)
        return [type.isTypeParameter() ? (checker.getBaseConstraintOfType(type) ?? type) : type];
      return typeArgumentsOf(this.program, type).flatMap((each) => inside(each, levels - 1));
    };
    const origins = this.originsOf(declaration, depth);
    return [...new Set(origins.flatMap((each) => inside(checker.getTypeAtLocation(each.node), each.depth)))];
  }
}

/** Follows a value backwards. It stops at an expression whose type is a class, as that says enough. */
class Trace {
  readonly #origins: Origin[] = [];
  readonly #seen = new Map<TS.Node, Set<number>>();
  readonly #queue: Origin[] = [];

  constructor(readonly usage: Usage) {}

  from(declaration: TS.Node, depth: number): Origin[] {
    this.#declaration(declaration, depth);
    for (const { node, depth } of this.#queue) {
      if (!this.#expression(node as TS.Expression, depth)) this.#origins.push({ node, depth });
    }
    return this.#origins;
  }

  #isNew(node: TS.Node, depth: number): boolean {
    const depths = this.#seen.get(node) ?? new Set();
    if (depth < 0 || depth > DEEPEST || depths.has(depth)) return false;
    this.#seen.set(node, depths.add(depth));
    return true;
  }

  /** Gives true, for a caller that has traced its expression by this. */
  #add(values: readonly (TS.Expression | undefined)[], depth: number): true {
    const { program } = this.usage;
    for (const value of values) {
      if (value && program.ts.isSpreadElement(value)) this.#add([value.expression], depth + 1);
      else if (value && this.#isNew(bare(program, value), depth))
        this.#queue.push({ node: bare(program, value), depth });
    }
    return true;
  }

  #declaration(node: TS.Node, depth: number): void {
    const { usage } = this;
    const { ts } = usage.program;
    if (!this.#isNew(node, depth)) return;
    if (ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node) || ts.isClassDeclaration(node))
      this.#origins.push({ node, depth });
    if (ts.isGetAccessor(node)) this.#add(resultsOf(usage.program, node), depth);
    this.#add([initializerOf(usage, node)], depth);
    if (ts.isParameter(node)) this.#parameter(node, depth);
    if (ts.isBindingElement(node))
      for (const each of usage.declarationsAt(node)) this.#declaration(each, depth);
    const loop = node.parent.parent;
    if (loop && ts.isVariableDeclaration(node) && ts.isForOfStatement(loop))
      this.#add([loop.expression], depth + 1);
    for (const change of usage.changesTo(node)) this.#add(change.values, depth - change.depth);
    for (const member of usage.to(node))
      if (ts.isObjectLiteralExpression(member.parent)) this.#declaration(member, depth);
  }

  #parameter(node: TS.ParameterDeclaration, depth: number): void {
    const { program } = this.usage;
    const { ts } = program;
    const index = node.parent.parameters.indexOf(node);
    for (const { arguments: given = [] } of this.usage.callsOf(node.parent)) {
      if (node.dotDotDotToken) this.#add(given.slice(index), depth - 1);
      else this.#add([given[index]], depth);
    }
    const call = wrapped(program, node.parent).parent;
    if (index === 0 && ts.isCallExpression(call) && ts.isPropertyAccessExpression(call.expression))
      this.#add([call.expression.expression], depth + 1);
  }

  /** Gives false for an origin. */
  #expression(node: TS.Expression, depth: number): boolean {
    const { program } = this.usage;
    const { ts, checker } = program;
    const choices = choicesOf(program, node);
    if (choices.length > 0) return this.#add(choices, depth);
    if (checker.getTypeAtLocation(node).symbol?.flags & ts.SymbolFlags.Class) return false;
    if (ts.isCallExpression(node)) return this.#call(node, depth);
    if (ts.isArrayLiteralExpression(node)) return depth > 0 && this.#add(node.elements, depth - 1);
    if (ts.isObjectLiteralExpression(node)) {
      const values = node.properties.map((each) => initializerOf(this.usage, each));
      return depth > 0 && this.#add(values, depth - 1);
    }
    if (ts.isNewExpression(node)) {
      // A map is built from pairs, which are one level more.
      const pairs = node.expression.getText() === "Map" ? 1 : 0;
      return depth > 0 && node.arguments !== undefined && this.#add(node.arguments, depth + pairs);
    }
    if (ts.isPropertyAccessExpression(node) && node.name.text === "constructor") return false;
    const declarations = this.usage.declarationsAt(node).filter((each) => "name" in each && each.name);
    for (const each of declarations) this.#declaration(each, depth);
    const isItem = ts.isElementAccessExpression(node) || ts.isPropertyAccessExpression(node);
    return declarations.length > 0 || (isItem && this.#add([node.expression], depth + 1));
  }

  #call(call: TS.CallExpression, depth: number): boolean {
    const { program } = this.usage;
    const { ts } = program;
    const routine = this.usage.routineOf(call);
    if (routine) return this.#add(resultsOf(program, routine), depth);
    if (!ts.isPropertyAccessExpression(call.expression)) return false;
    const { expression: container, name } = call.expression;
    if (GIVES_ITEM.test(name.text)) return this.#add([container], depth + 1);
    if (depth === 0) return false;
    if (name.text === "fill") this.#add([call.arguments[0]], depth - 1);
    if (GIVES_ITEMS.test(name.text)) return this.#add([container], depth);
    const callback = call.arguments.find(ts.isArrowFunction);
    return callback !== undefined && this.#add(resultsOf(program, callback), depth - 1);
  }
}

function initializerOf({ program: { ts } }: References, node: TS.Node): TS.Expression | undefined {
  return ts.isShorthandPropertyAssignment(node) ? node.name : (node as TS.PropertyDeclaration).initializer;
}
