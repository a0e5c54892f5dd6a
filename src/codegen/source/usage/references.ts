import type { ts as TS } from "ts-morph";
import { isLibraryFile, type Program } from "../compiler.js";
import { resolved } from "../symbols.js";
import { wrapped } from "./syntax.js";

export type Call = TS.CallExpression | TS.NewExpression;

/** The uses of one name. */
interface Mentions {
  readonly nodes: readonly TS.Node[];
  /** For each declaration, the indexes of the nodes that mean it. */
  readonly places: ReadonlyMap<TS.Node, readonly number[]>;
  /** The declarations that are properties of a type. */
  readonly members: readonly TS.Node[];
}

/** Finds where the sources mention a declaration. Only names that are asked for are resolved. */
export class References {
  readonly #byName = new Map<string, TS.Node[]>();
  readonly #constructions: Call[] = [];
  readonly #mentions = new Map<string, Mentions>();
  readonly #found = new Map<TS.Node, TS.Node[]>();

  constructor(readonly program: Program) {
    const { ts } = program;
    const visit = (node: TS.Node): void => {
      const isKey = ts.isStringLiteral(node) && ts.isElementAccessExpression(node.parent);
      if (ts.isMemberName(node) || isKey) {
        const named = this.#byName.get(node.text);
        if (named) named.push(node);
        else this.#byName.set(node.text, [node]);
      }
      const isSuper = ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.SuperKeyword;
      if (isSuper || ts.isNewExpression(node)) this.#constructions.push(node);
      if (!ts.isTypeNode(node)) node.forEachChild(visit);
    };
    program.files.forEach(visit);
  }

  /**
   * Expressions such as `name` and `a.name`, members of object literals, and destructured names.
   * A property counts as one with those that it overrides or implements.
   */
  to(declaration: TS.Node): TS.Node[] {
    const known = this.#found.get(declaration);
    if (known) return known;
    const { name } = declaration as TS.NamedDeclaration;
    const { nodes, places, members } = this.#mentionsOf((name as TS.Identifier | undefined)?.text ?? "");
    const same = this.#ownerOf(declaration)
      ? members.filter((at) => this.isSame(at, declaration))
      : [declaration];
    const indexes = new Set(same.flatMap((at) => places.get(at) ?? []));
    const found = [...indexes].sort((a, b) => a - b).map((index) => nodes[index]);
    this.#found.set(declaration, found);
    return found;
  }

  /** Resolves a name once, since a table of data may repeat a key thousands of times. */
  #mentionsOf(name: string): Mentions {
    const { ts } = this.program;
    const known = this.#mentions.get(name);
    if (known) return known;
    const nodes = (this.#byName.get(name) ?? []).flatMap((node) => {
      const { parent } = node;
      const isMember = ts.isObjectLiteralElement(parent) && ts.isObjectLiteralExpression(parent.parent);
      const isPart =
        ((isMember || ts.isPropertyAccessExpression(parent)) && parent.name === node) ||
        (ts.isBindingElement(parent) && (parent.propertyName ?? parent.name) === node) ||
        ts.isStringLiteral(node);
      if (!isPart && (parent as TS.NamedDeclaration).name === node) return [];
      return ts.isShorthandPropertyAssignment(parent) ? [parent, node] : [isPart ? parent : node];
    });
    const places = new Map<TS.Node, number[]>();
    for (const [index, node] of nodes.entries()) {
      for (const at of this.declarationsAt(node)) {
        const indexes = places.get(at) ?? [];
        indexes.push(index);
        places.set(at, indexes);
      }
    }
    const mentions = { nodes, places, members: [...places.keys()].filter((at) => this.#ownerOf(at)) };
    this.#mentions.set(name, mentions);
    return mentions;
  }

  /** The user's declarations that a reference means. A module that is imported whole is none. */
  declarationsAt(node: TS.Node): TS.Declaration[] {
    const symbol = this.#symbolAt(node);
    const all = (symbol && resolved(this.program, symbol).declarations) ?? [];
    return all.filter((each) => each !== each.getSourceFile() && !isLibraryFile(each.getSourceFile()));
  }

  /** The calls of a function, method or constructor. */
  callsOf(routine: TS.Node): Call[] {
    const { ts, checker } = this.program;
    if (ts.isConstructorDeclaration(routine)) {
      return this.#constructions.filter(
        (call) => checker.getResolvedSignature(call)?.declaration?.parent === routine.parent,
      );
    }
    const isValue = ts.isArrowFunction(routine) || ts.isFunctionExpression(routine);
    return this.to(isValue ? routine.parent : routine).flatMap((reference) => {
      const callee = wrapped(this.program, reference);
      return ts.isCallExpression(callee.parent) && callee.parent.expression === callee ? callee.parent : [];
    });
  }

  /** Each `new` of exactly this class. */
  instancesOf(symbol: TS.Symbol): Call[] {
    const { ts, checker } = this.program;
    return this.#constructions.filter(
      (call) => ts.isNewExpression(call) && checker.getTypeAtLocation(call).symbol === symbol,
    );
  }

  /** The user's code that a call runs, as far as its types tell. */
  routineOf(call: Call): TS.FunctionLikeDeclaration | undefined {
    const { ts, checker } = this.program;
    const declared = checker.getResolvedSignature(call)?.declaration;
    if (!declared || declared.getSourceFile().isDeclarationFile) return undefined;
    const overloads = ts.isConstructorDeclaration(declared)
      ? declared.parent.members.filter(ts.isConstructorDeclaration)
      : this.declarationsAt(call.expression).filter(ts.isFunctionLike);
    return ([declared, ...overloads] as TS.FunctionLikeDeclaration[]).find(({ body }) => body);
  }

  #symbolAt(node: TS.Node): TS.Symbol | undefined {
    const { ts, checker } = this.program;
    const member = (type: TS.Type | undefined, name: TS.Node | undefined): TS.Symbol | undefined => {
      const whole = type && checker.getNonNullableType(type);
      const options = whole?.isUnion() ? [whole, ...whole.types] : [whole];
      return options.map((each) => each?.getProperty((name as TS.Identifier).text ?? "")).find(Boolean);
    };
    if (ts.isElementAccessExpression(node)) {
      const key = node.argumentExpression;
      return ts.isStringLiteral(key) ? member(checker.getTypeAtLocation(node.expression), key) : undefined;
    }
    if (ts.isBindingElement(node))
      return member(checker.getTypeAtLocation(node.parent), node.propertyName ?? node.name);
    if (ts.isObjectLiteralExpression(node.parent))
      return member(checker.getContextualType(node.parent), (node as TS.NamedDeclaration).name);
    return ts.isShorthandPropertyAssignment(node.parent)
      ? checker.getShorthandAssignmentValueSymbol(node.parent)
      : checker.getSymbolAtLocation(node);
  }

  /** Whether two declarations of one name are one property. */
  isSame(a: TS.Node, b: TS.Node): boolean {
    const { checker } = this.program;
    if (a === b) return true;
    const [first, second] = [this.#ownerOf(a), this.#ownerOf(b)];
    if (!first || !second) return false;
    const inherits = (type: TS.Type, above: TS.Type): boolean =>
      type.symbol === above.symbol ||
      (((type as TS.TypeReference).target ?? type).getBaseTypes() ?? []).some((base) =>
        inherits(base, above),
      );
    const isKindOf = (type: TS.Type, above: TS.Type): boolean =>
      inherits(type, above) ||
      (type.isClass() && !above.isClass() && checker.isTypeAssignableTo(type, above));
    return isKindOf(first, second) || isKindOf(second, first);
  }

  /** The type whose instances have this property. */
  #ownerOf(node: TS.Node): TS.Type | undefined {
    const { ts, checker } = this.program;
    const owner = ts.isParameterPropertyDeclaration(node, node.parent) ? node.parent.parent : node.parent;
    const isStatic = ts.getCombinedModifierFlags(node as TS.Declaration) & ts.ModifierFlags.Static;
    const isType = ts.isClassLike(owner) || ts.isInterfaceDeclaration(owner) || ts.isTypeLiteralNode(owner);
    return isType && !isStatic ? checker.getTypeAtLocation(owner) : undefined;
  }
}
