import { basename } from "node:path";
import type { ts as TS } from "ts-morph";
import type { Constant, Snippet } from "../model/model.js";
import { access, literal } from "../text/quote.js";
import { DocTags } from "./doc-tags.js";
import { codeRunFrom } from "./effects.js";
import type { Use } from "./reading.js";
import { classOf, exportOf, hasModifier, isFromLibrary, isPrivate, localName, refuse } from "./symbols.js";
import { type Change, deepChangesTo } from "./usage/changes.js";
import { filesToAvoid } from "./usage/modules.js";
import type { Usage } from "./usage/origins.js";
import { bare, isInitialisation, nodesIn } from "./usage/syntax.js";

/** An object, function or class that a module makes once, under a name. */
export interface Static extends Omit<Constant, "value"> {
  /** Missing where other modules cannot reach it. */
  readonly value: Snippet | undefined;
  /** The expression or declaration that makes it. */
  readonly node: TS.Node;
  /** The variable, or static property, that holds it or its table. */
  readonly holder: TS.Node;
  readonly type: TS.Type;
  /** The type that it is written as, such as the interface of an object literal. */
  readonly declared: TS.Type | undefined;
}

/** Keys whose value can name an object in a list, where an index would change with the next update. */
const NAMING_KEYS = ["id", "key", "name", "type", "kind"];

const VARIES =
  /^(random|RNG|now|crypto|localStorage|sessionStorage|location|navigator|innerWidth|innerHeight|process|readFileSync)$/;

/** The named values of the sources, such as `Terrain.LAVA`, `ITEMS.potion` and `patrol`. */
export class Statics {
  readonly all: Static[] = [];
  readonly avoided: ReadonlySet<TS.SourceFile>;
  readonly #changes = new Map<TS.Node, Change[]>();

  constructor(readonly usage: Usage) {
    this.avoided = filesToAvoid(usage.program);
    for (const file of usage.program.files) this.#visit(file);
  }

  /** What `@constants` on a property names: each word is a constant, or a table or class of them. */
  namedBy(tags: DocTags, { node, subject }: Use): Static[] {
    return tags.words("constants").flatMap((word) => {
      const root = word.split(".")[0];
      const declaration = tags.lookUp("constants", root, this.usage.program).valueDeclaration;
      const under = this.all.filter(
        ({ name, holder, value }) =>
          value &&
          (holder === declaration || holder.parent === declaration) &&
          `${name}.`.startsWith(`${word}.`),
      );
      return under.length > 0
        ? under
        : refuse(`@constants of ${subject} names ${word}, which is no constant object or function`, node);
    });
  }

  /** The first place where the game changes this object, which then is state and no constant. */
  changeOf({ holder, type, declared, node }: Static, heldAs?: TS.Type): TS.Node | undefined {
    const { program } = this.usage;
    const { ts, checker } = program;
    // A factory's result may be of a subclass of the type that it declares.
    const made = ts.isCallExpression(node)
      ? [...codeRunFrom(this.usage, [node])].filter(ts.isNewExpression)
      : [];
    const actual = made
      .map((each) => checker.getTypeAtLocation(each))
      .filter((each) => checker.isTypeAssignableTo(each, type));
    const properties = [type, declared, heldAs, ...actual].flatMap((each) => each?.getProperties() ?? []);
    const declarations = properties.flatMap((each) => (isFromLibrary(each) ? [] : (each.declarations ?? [])));
    const changes = [holder, ...declarations.filter((each) => !ts.isFunctionLike(each))].flatMap((each) => {
      const found = this.#changes.get(each) ?? deepChangesTo(this.usage, each);
      this.#changes.set(each, found);
      return new DocTags([each]).has("ignore") ? [] : found;
    });
    // What runs as the module loads is the same in every run of the game.
    const isLater = (at: TS.Node): boolean =>
      !isInitialisation(program, at) &&
      (ts.findAncestor(at, ts.isFunctionLike) !== undefined || at.getSourceFile() !== node.getSourceFile());
    return changes.find(
      (change) => isLater(change.node) && !change.through.some((each) => new DocTags([each]).has("ignore")),
    )?.node;
  }

  /** Where making it uses chance, the clock or the machine, so that the next run would make another. */
  chanceIn({ node }: Static): TS.Node | undefined {
    const { ts } = this.usage.program;
    const isOutside = (each: TS.Node): boolean =>
      ts.isIdentifier(each) && VARIES.test(each.text) && this.usage.declarationsAt(each).length === 0;
    return [...codeRunFrom(this.usage, [node])].find(isOutside);
  }

  /** A lone `player` is more likely the game's state, even if these sources never change it. */
  looksConstant(subject: Static): boolean {
    const { program } = this.usage;
    const isFixed = ({ valueDeclaration: node }: TS.Symbol): boolean =>
      !node ||
      program.ts.isFunctionLike(node) ||
      hasModifier(program, node, program.ts.ModifierFlags.Readonly);
    const sort = (each: Static): unknown => classOf(program, each.type) ?? each.declared;
    return (
      /^[^a-z]+$/.test((subject.holder as TS.NamedDeclaration).name?.getText() ?? "") ||
      subject.type.getProperties().every(isFixed) ||
      this.all.some((other) => other !== subject && sort(other) === sort(subject))
    );
  }

  #visit(node: TS.Node): void {
    const { program } = this.usage;
    const { ts, checker } = program;
    const isDeclaration =
      ts.isVariableDeclaration(node) || ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node);
    if (!isDeclaration) {
      const isGroup = [
        ts.isSourceFile,
        ts.isModuleDeclaration,
        ts.isModuleBlock,
        ts.isVariableStatement,
        ts.isVariableDeclarationList,
      ];
      if (isGroup.some((is) => is(node))) node.forEachChild((child) => this.#visit(child));
      return;
    }
    const symbol = node.name && checker.getSymbolAtLocation(node.name);
    if (!symbol || symbol.valueDeclaration !== node) return;
    const source = exportOf(program, symbol);
    const [name, value] = [localName(program, symbol), source && [source]];
    this.#add(node, ts.isVariableDeclaration(node) ? node.initializer : node, name, value);
    for (const member of ts.isClassDeclaration(node) ? node.members : []) {
      const key = member.name && ts.isIdentifier(member.name) ? member.name.text : undefined;
      if (!key || !hasModifier(program, member, ts.ModifierFlags.Static)) continue;
      const reached = value && !isPrivate(program, member) ? [...value, access(key)] : undefined;
      if (ts.isMethodDeclaration(member)) this.#add(member, member, `${name}.${key}`, reached);
      else if (ts.isPropertyDeclaration(member))
        this.#add(member, member.initializer, `${name}.${key}`, reached);
    }
  }

  #add(
    holder: TS.Node,
    given: TS.Node | undefined,
    name: string,
    value: Snippet | undefined,
    tagged = holder,
  ): void {
    const { program } = this.usage;
    const { ts, checker } = program;
    if (!given) return;
    const node = bare(program, given as TS.Expression);
    const isMade = [
      ts.isNewExpression,
      ts.isCallExpression,
      ts.isObjectLiteralExpression,
      ts.isFunctionLike,
      ts.isClassLike,
    ];
    const declared = ts.isExpression(node) ? checker.getContextualType(node) : undefined;
    const isPrimitive = (type: TS.Type): boolean =>
      type.isUnionOrIntersection() ? type.types.some(isPrimitive) : !(type.flags & ts.TypeFlags.Object);
    if (isMade.some((is) => is(node)) && !isPrimitive(checker.getTypeAtLocation(node))) {
      const aliases = docsOf(program, tagged).words("alias");
      const isClass = ts.isClassDeclaration(node);
      const own = checker.getTypeAtLocation(node);
      const type = isClass ? checker.getTypeOfSymbol(own.symbol) : own;
      this.all.push({
        name,
        value,
        aliases,
        node,
        holder,
        type,
        declared: declared && checker.getNonNullableType(declared),
      });
    }
    if (ts.isArrayLiteralExpression(node)) {
      const keys = this.#keysOf(node.elements);
      keys?.forEach((key, index) => {
        this.#add(
          holder,
          node.elements[index],
          `${name}.${key}`,
          value && [...value, `[${index}]!`],
          node.elements[index],
        );
      });
    }
    const [pairs] = (ts.isNewExpression(node) && node.expression.getText() === "Map" && node.arguments) || [];
    for (const pair of pairs && ts.isArrayLiteralExpression(pairs) ? pairs.elements : []) {
      const [key, item] = ts.isArrayLiteralExpression(pair) ? pair.elements : [];
      if (key && ts.isStringLiteralLike(key))
        this.#add(
          holder,
          item,
          `${name}.${key.text}`,
          value && [...value, `.get(${literal(key.text)})!`],
          pair,
        );
    }
    for (const member of ts.isObjectLiteralExpression(node) ? node.properties : []) {
      if (!ts.isPropertyAssignment(member) && !ts.isMethodDeclaration(member)) continue;
      const computed = ts.isComputedPropertyName(member.name)
        ? checker.getTypeAtLocation(member.name.expression)
        : undefined;
      const key = computed ? (computed as TS.LiteralType).value : (member.name as TS.Identifier).text;
      if (typeof key !== "string" && typeof key !== "number") continue;
      const property = declared?.getProperty(String(key));
      const isSure = !declared || (property && !(property.flags & ts.SymbolFlags.Optional));
      const step = isSure && typeof key === "string" ? access(key) : `[${literal(key)}]!`;
      const shown = computed?.symbol?.name ?? key;
      const inner = ts.isPropertyAssignment(member) ? member.initializer : member;
      this.#add(holder, inner, `${name}.${shown}`, value && [...value, step], member);
    }
  }

  /** A string that each element has to itself: under one of the usual keys, or as its first argument. */
  #keysOf(elements: readonly TS.Expression[]): string[] | undefined {
    const { ts } = this.usage.program;
    const under = (key: string | undefined): (string | undefined)[] =>
      elements.map((element) => {
        const member = nodesIn(element, ts.isPropertyAssignment).find(({ name }) => name.getText() === key);
        const text = key ? member?.initializer : (element as TS.NewExpression).arguments?.[0];
        return text && ts.isStringLiteralLike(text) ? text.text : undefined;
      });
    return [...NAMING_KEYS, undefined]
      .map(under)
      .find((keys): keys is string[] => !keys.includes(undefined) && new Set(keys).size === keys.length);
  }
}

/** A variable's comment stands before its statement. */
export function docsOf({ ts }: Usage["program"], node: TS.Node): DocTags {
  return new DocTags([ts.isVariableDeclaration(node) ? node.parent.parent : node]);
}

/** The constants as a schema lists them. Namesakes from two files are told apart by the file. */
export function listed(statics: readonly Static[]): Constant[] {
  const distinct = [...new Set(statics)];
  return distinct.flatMap(({ name, value, aliases, node }) => {
    const hasNamesake = distinct.some((other) => other.name === name && other.node !== node);
    const file = basename(node.getSourceFile().fileName).replace(/\.\w+$/, "");
    return value ? { name: hasNamesake ? `${file}/${name}` : name, value, aliases } : [];
  });
}
