import type { ts as TS } from "ts-morph";
import type { References } from "./references.js";
import {
  choicesOf,
  GIVES_ITEM,
  GIVES_ITEMS,
  isAssignment,
  MOVES_ITEMS,
  PUTS_ITEMS,
  selvesIn,
  targetOf,
  wrapped,
} from "./syntax.js";

/** Code that changes a property or variable, or something that it holds. */
export interface Change {
  readonly node: TS.Node;
  /** 0 for the property itself, 1 for an item of its container, and so on. */
  readonly depth: number;
  /** What is put there. */
  readonly values: readonly TS.Expression[];
  /** The properties of held objects that lead to what is changed. */
  readonly through: readonly TS.Declaration[];
}

type Position = Pick<Change, "depth" | "through">;

/** The changes to a property or variable and to the items of its containers. */
export function changesTo(references: References, declaration: TS.Node): Change[] {
  return new Search(references, false).from(declaration);
}

/** The same, with the changes to the properties of the objects that it holds. */
export function deepChangesTo(references: References, declaration: TS.Node): Change[] {
  return new Search(references, true).from(declaration);
}

/** Follows a value forwards, through the variables, parameters and results that it is handed to. */
class Search {
  readonly #changes: Change[] = [];
  readonly #seen = new Set<TS.Node>();
  readonly #queue: [node: TS.Node, at: Position, isHolder: boolean][] = [];

  constructor(
    readonly references: References,
    readonly isDeep: boolean,
  ) {}

  from(declaration: TS.Node): Change[] {
    this.#mentions(declaration, { depth: 0, through: [] }, true);
    for (const [node, at, isHolder] of this.#queue) this.#follow(node, at, isHolder);
    return this.#changes;
  }

  /** `isHolder` is false for another name of the same value, which can be assigned without changing it. */
  #mentions(declaration: TS.Node | undefined, at: Position, isHolder = false): void {
    const { ts } = this.references.program;
    if (!declaration || this.#seen.has(declaration)) return;
    this.#seen.add(declaration);
    for (const node of this.references.to(declaration)) {
      if (ts.isBindingElement(node)) this.#mentions(node, at);
      else if (!ts.isObjectLiteralExpression(node.parent)) this.#queue.push([node, at, isHolder]);
    }
  }

  #follow(inner: TS.Node, at: Position, isHolder: boolean): void {
    const { program } = this.references;
    const { ts, checker } = program;
    const node = wrapped(program, inner);
    const { parent } = node;
    if (targetOf(program, parent) === node) {
      const values = isAssignment(program, parent) ? [parent.right] : [];
      if (isHolder) this.#changes.push({ ...at, node: parent, values });
      return;
    }
    const { StringLike, NumberLike, BooleanLike, BigIntLike } = ts.TypeFlags;
    if (checker.getTypeAtLocation(node).flags & (StringLike | NumberLike | BooleanLike | BigIntLike)) return;
    const item = { ...at, depth: at.depth + 1 };
    if (ts.isElementAccessExpression(parent) && parent.expression === node) this.#follow(parent, item, true);
    else if (ts.isPropertyAccessExpression(parent)) this.#member(parent, at);
    else if (choicesOf(program, parent).includes(node as TS.Expression)) this.#follow(parent, at, false);
    else if (ts.isVariableDeclaration(parent)) this.#mentions(parent, at);
    else if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer))
      this.#mentions(parent.initializer.declarations[0], item);
    else if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
      const index = parent.arguments?.indexOf(node as TS.Expression) ?? -1;
      if (index === 0 && parent.expression.getText() === "Object.assign")
        this.#changes.push({ ...item, node: parent, values: [] });
      else if (index >= 0) this.#mentions(this.references.routineOf(parent)?.parameters[index], at);
    } else if (isAssignment(program, parent)) {
      this.#mentions(this.references.declarationsAt(parent.left)[0], at);
    } else if (ts.isReturnStatement(parent)) this.#result(ts.findAncestor(parent, ts.isFunctionLike), at);
  }

  #result(routine: TS.Node | undefined, at: Position): void {
    if (!routine || this.#seen.has(routine)) return;
    if (this.references.program.ts.isGetAccessor(routine)) this.#mentions(routine, at);
    this.#seen.add(routine);
    for (const call of this.references.callsOf(routine)) this.#queue.push([call, at, false]);
  }

  #member(access: TS.PropertyAccessExpression, at: Position): void {
    const { program } = this.references;
    const { ts } = program;
    const { parent } = access;
    const call = ts.isCallExpression(parent) && parent.expression === access ? parent : undefined;
    const declared = this.references.declarationsAt(access).find((each) => "name" in each && each.name);
    const item = { ...at, depth: at.depth + 1 };
    if (declared) {
      if (!this.isDeep) return;
      const body = call && this.references.routineOf(call)?.body;
      if (!call) this.#follow(access, { ...item, through: [...at.through, declared] }, true);
      else if (body && !this.#seen.has(body)) {
        this.#seen.add(body);
        for (const self of selvesIn(program, body)) this.#queue.push([self, at, false]);
      }
    } else if (!call) this.#follow(access, item, true);
    else {
      const method = access.name.text;
      if (PUTS_ITEMS.test(method)) this.#changes.push({ ...item, node: call, values: call.arguments });
      if (MOVES_ITEMS.test(method)) this.#changes.push({ ...item, node: call, values: [] });
      if (GIVES_ITEM.test(method)) this.#follow(call, item, false);
      if (GIVES_ITEMS.test(method) && this.isDeep) this.#follow(call, at, false);
      const [callback] = call.arguments;
      if (callback && ts.isArrowFunction(callback)) this.#mentions(callback.parameters[0], item);
    }
  }
}
