// Finds what a module defines as it runs: its classes, functions and variables, under their names in the source.
import { basename, dirname } from "node:path";
import type { Class, ExportDefaultDeclaration, Node, ObjectExpression, Program } from "oxc-parser";
import { isConstant, type NameKind } from "../../discovered/record.js";
import {
  type AnyFunction,
  bare,
  calledAtOnce,
  isFunction,
  keyName,
  namesIn,
  pathOf,
  topOf,
  walk,
} from "./syntax.js";

/** The variable that a default export with no name is given. */
export const DEFAULT_EXPORT = "__tagwire_export";

export interface Definition {
  readonly kind: NameKind;
  readonly name: string;
  readonly aliases: readonly string[];
  /** How code reaches the value, from the place `at` in the text, where it exists. */
  readonly path: readonly string[];
  readonly at: number;
  /** 0 for the file itself, and a number for each function in it that is called at once. */
  readonly scope: number;
}

interface Site {
  readonly at: number;
  readonly scope: number;
  /** The TypeScript namespaces around it. */
  readonly within: readonly string[];
  /** In a `let` or `const`, which never redefines an earlier variable. */
  readonly isLexical?: boolean;
}

/** What stands before a name without being part of it. */
const HOLDER = /^(?:module\.exports|exports|window|globalThis|global|self|this)(?:\.|$)/;

export class Definitions {
  readonly all: Definition[] = [];
  /** Set if `DEFAULT_EXPORT` is needed. */
  unnamedDefault: ExportDefaultDeclaration | undefined;
  readonly #exportedAs = new Map<string, string[]>();
  /** The paths that the file constructs, or whose prototype it uses. */
  readonly #usedAsClass = new Set<string>();
  readonly #constants = new Set<string>();
  /** The classes that may have been defined by now. */
  #classes = new Set<string>();
  #scopes = 0;

  constructor(
    program: Program,
    private readonly file: string,
  ) {
    walk(program, (node) => this.#noteUse(node));
    this.#statements(program.body, 0, []);
  }

  #noteUse(node: Node): void {
    if (node.type === "ExportNamedDeclaration" && !node.source) {
      for (const { local, exported } of node.specifiers) {
        const [from, to] = [local, exported].map((each) => keyName(each, false) as string);
        this.#exportedAs.set(from, [...(this.#exportedAs.get(from) ?? []), to]);
      }
    }
    const isPrototype =
      node.type === "MemberExpression" && keyName(node.property, node.computed) === "prototype";
    const used = isPrototype ? node.object : node.type === "NewExpression" ? node.callee : undefined;
    if (used) this.#usedAsClass.add(pathOf(used)?.join(".") ?? "");
  }

  #statements(statements: readonly Node[], scope: number, within: readonly string[]): void {
    const top = topOf(statements, 0);
    for (const statement of statements) {
      const site = { at: statement.end, scope, within };
      const node = statement.type.startsWith("Export") ? Reflect.get(statement, "declaration") : statement;
      if (!node || node.declare) continue;
      // A function declaration exists from the start of its scope.
      if (node.type === "FunctionDeclaration") site.at = top;
      if (statement.type === "ExportDefaultDeclaration" && !(node.type.endsWith("Declaration") && node.id))
        this.#defaultExport(statement, site);
      else this.#statement(node, site);
    }
  }

  #statement(node: Node, site: Site): void {
    const { scope, within } = site;
    if (node.type === "ClassDeclaration" || node.type === "FunctionDeclaration") {
      this.#value(node, namesIn(node.id), site);
    } else if (node.type === "VariableDeclaration") {
      for (const { id, init } of node.declarations) {
        if (init && id.type === "Identifier")
          this.#value(init, [id.name], { ...site, isLexical: node.kind !== "var" });
        // `let target = false` may hold an object later.
        if (!init || mayBeState(init) || (node.kind !== "const" && isPrimitive(init)))
          for (const name of namesIn(id)) this.#add("variable", [name], site);
      }
    } else if (node.type === "ExpressionStatement") this.#value(node.expression, undefined, site);
    else if (node.type === "TSExportAssignment") this.#value(node.expression, undefined, site);
    else if (node.type === "BlockStatement") this.#statements(node.body, scope, within);
    else if (node.type === "TSModuleDeclaration" && node.body)
      this.#statements(node.body.body, scope, [...within, ...(pathOf(node.id) ?? [])]);
    else if (node.type === "TryStatement") this.#statement(node.block, site);
    else if (node.type === "IfStatement") {
      // Only one branch runs, so each may have its own form of one class.
      const before = this.#classes;
      const after = [node.consequent, node.alternate].flatMap((branch) => {
        this.#classes = new Set(before);
        if (branch?.type === "BlockStatement" || branch?.type === "IfStatement")
          this.#statement(branch, site);
        return [...this.#classes];
      });
      this.#classes = new Set(after);
    }
  }

  #defaultExport(statement: ExportDefaultDeclaration, site: Site): void {
    const node = bare(statement.declaration);
    if (node.type === "TSDeclareFunction" || pathOf(node)) return;
    const known = this.all.length;
    this.#value(node, [DEFAULT_EXPORT], site);
    if (mayBeState(node)) this.#add("variable", [DEFAULT_EXPORT], site);
    if (this.all.slice(known).some(({ path }) => path[0] === DEFAULT_EXPORT)) this.unnamedDefault = statement;
  }

  /** `path` is where the value is put, if anywhere. */
  #value(wrapped: Node, path: readonly string[] | undefined, site: Site): void {
    const node = bare(wrapped);
    if (node.type === "AssignmentExpression" && /^(?:\|\||\?\?)?=$/.test(node.operator)) {
      const target = pathOf(node.left);
      // In `module.exports = Game.Cave = class {}`, the name is the one that says most.
      const best = path && (!target || !HOLDER.test(path.join("."))) ? path : target;
      this.#value(node.right, best, site);
      if (target && isHeldVariable(target) && (mayBeState(node.right) || isPrimitive(node.right)))
        this.#add("variable", target, site);
    } else if (node.type === "SequenceExpression") {
      for (const each of node.expressions)
        this.#value(each, each === node.expressions.at(-1) ? path : undefined, site);
    } else if (node.type === "UnaryExpression" || node.type === "AwaitExpression") {
      this.#value(node.argument, undefined, site);
    } else if (node.type === "CallExpression") this.#call(node, path, site);
    else if (!path || path.some((key) => key === "prototype" || key[0] === "#")) return;
    else if (node.type === "ClassDeclaration" || node.type === "ClassExpression") {
      this.#add("class", path, site, node.id?.name);
      this.#entries(staticsOf(node), path, site);
    } else if (isFunction(node)) this.#add(this.#kindOf(node, path), path, site, node.id?.name);
    // Some engines make a class with `new Class({…})`.
    else if (node.type === "NewExpression") this.#add("result", path, site);
    else if (node.type === "ObjectExpression") this.#entries(propertiesOf(node), path, site);
    else if (node.type === "LogicalExpression" && pathOf(node.left)?.join() === path.join()) {
      this.#value(node.right, path, site);
    }
  }

  #call(node: Node & { type: "CallExpression" }, path: readonly string[] | undefined, site: Site): void {
    for (const { body } of calledAtOnce(node)) {
      if (body?.type === "BlockStatement") this.#statements(body.body, ++this.#scopes, site.within);
    }
    const [first] = node.arguments;
    if (first && /^Object\.(?:freeze|seal)$/.test(pathOf(node.callee)?.join(".") ?? ""))
      this.#value(first, path, site);
    else if (path && !path.includes("prototype") && !isImport(node)) this.#add("result", path, site);
  }

  #entries(entries: Iterable<[string, Node]>, path: readonly string[], site: Site): void {
    for (const [key, value] of entries) this.#value(value, [...path, key], site);
  }

  #kindOf(node: AnyFunction, path: readonly string[]): NameKind {
    if (node.type === "ArrowFunctionExpression" || node.async || node.generator) return "function";
    if (this.#usedAsClass.has(path.join("."))) return "class";
    const [name] = this.#namesOf(path, [], node.id?.name);
    if (!usesThis(node)) return isCapitalised(name) && node.body?.body.length === 0 ? "either" : "function";
    if (isCapitalised(name)) return "class";
    return name.includes(".") ? "function" : "either";
  }

  #add(kind: NameKind, path: readonly string[], site: Site, ownName?: string): void {
    const { at, scope, within, isLexical } = site;
    if (path.some((key) => key[0] === "#")) return;
    const [name, ...others] = this.#namesOf(path, within, ownName);
    if (kind === "result" && !isCapitalised(name) && path.join() !== DEFAULT_EXPORT) return;
    // A save of `auto` may know a nested class by its last name.
    if (kind === "class") others.push(name.slice(name.lastIndexOf(".") + 1));
    const aliases = kind === "variable" ? [] : [...new Set(others)].filter((each) => each !== name);
    // A second one under one name must not pass for a hot reload of the first. `Hero = decorate(Hero)` may.
    const isNewClass = kind === "class" || (kind === "result" && isLexical);
    const earlier = isConstant(kind) ? this.#constants : isNewClass ? this.#classes : undefined;
    const isRepeated = earlier && earlier.size === earlier.add(`${scope} ${name}`).size;
    this.all.push({ kind, name, aliases, path, at, scope: isRepeated ? ++this.#scopes : scope });
  }

  /** The name, and then the others that the source has for the same value. */
  #namesOf(path: readonly string[], within: readonly string[], ownName: string | undefined): string[] {
    const stem = basename(this.file).replace(/\.[^.]+$/, "");
    const fileName = stem === "index" ? basename(dirname(this.file)) : stem;
    const written = path.join(".").replace(HOLDER, "");
    const name = /^(?:default|__tagwire_export)?$/.test(written)
      ? (ownName ?? fileName)
      : written.replace(DEFAULT_EXPORT, () => fileName);
    const exported = within.length === 0 ? (this.#exportedAs.get(written) ?? []) : [];
    const others = [...(ownName ? [ownName] : []), ...exported.filter((each) => each !== "default")];
    return [[...within, name].join("."), ...others];
  }
}

function* propertiesOf({ properties }: ObjectExpression): Iterable<[string, Node]> {
  for (const each of properties) {
    if (each.type !== "Property" || each.kind !== "init") continue;
    const key = keyName(each.key, each.computed);
    if (key !== undefined) yield [key, each.value];
  }
}

function* staticsOf({ body }: Class): Iterable<[string, Node]> {
  for (const member of body.body) {
    if (member.type !== "PropertyDefinition" || !member.static || !member.value) continue;
    const key = keyName(member.key, member.computed);
    if (key !== undefined) yield [key, member.value];
  }
}

function isCapitalised(name: string): boolean {
  return /(?:^|\.)[_$]*\p{Lu}[^.]*$/u.test(name);
}

function usesThis(fn: AnyFunction): boolean {
  let found = false;
  walk(fn, (node) => {
    found ||= node.type === "ThisExpression";
    return node === fn || !/^(?:Function|ClassBody)/.test(node.type);
  });
  return found;
}

function isImport(wrapped: Node): boolean {
  const node = bare(wrapped);
  if (node.type === "AwaitExpression") return isImport(node.argument);
  if (node.type === "MemberExpression") return isImport(node.object);
  if (node.type !== "CallExpression") return node.type === "ImportExpression";
  return pathOf(node.callee)?.join() === "require" || node.arguments.some(isImport);
}

/** `exports.units` and `window.units` are variables by another spelling. What `this` is cannot be read later. */
function isHeldVariable(path: readonly string[]): boolean {
  const written = path.join(".");
  return path[0] !== "this" && HOLDER.test(written) && /^[^.]+$/.test(written.replace(HOLDER, ""));
}

function isPrimitive(wrapped: Node): boolean {
  return /^(?:Literal|TemplateLiteral|BinaryExpression|UnaryExpression)$/.test(bare(wrapped).type);
}

/** Whether a variable that starts with this value may hold an object of the game. */
function mayBeState(wrapped: Node): boolean {
  const node = bare(wrapped);
  return !isPrimitive(node) && !/Function|Class/.test(node.type) && !isImport(node);
}
