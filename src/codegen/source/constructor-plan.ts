import type { ts as TS } from "ts-morph";
import type { ClassDeclaration } from "../model/model.js";
import { hasField, typesWithin } from "../model/types.js";
import { literal } from "../text/quote.js";
import { DocTags } from "./doc-tags.js";
import { codeRunBy } from "./effects.js";
import type { Members } from "./members.js";
import { type ClassFacts, inheritedDocs } from "./read-class.js";
import type { Reading } from "./reading.js";
import { classOf, hasModifier, isFromLibrary, nodeOf, placeOf, shownPlace } from "./symbols.js";
import { deepChangesTo } from "./usage/changes.js";
import { bare, isAssignment, targetOf } from "./usage/syntax.js";

const EMPTY_VALUE =
  /^(null|undefined|true|false|-?[\d.]+|"[^"\\]*"|'[^'\\]*'|\[\]|\{\}|new (Weak)?(Map|Set)\(\))$/;
const LISTENS =
  /(^|\.)(on|once|addEventListener|addListener|subscribe|setInterval|setTimeout|requestAnimationFrame)$/;
/** A library that is handed the new instance first, as `Object.freeze` and MobX are, reshapes it. */
const KEEPS_AS_IS = /^(Object\.assign|console\.\w+)$|\.(push|unshift|add|set|has|includes|indexOf)$/;

/** What one class's constructor does, beside storing its arguments. */
export class ConstructorPlan {
  /** Why the class cannot exist without its constructor. */
  readonly obstacle: string | undefined;
  /** Properties that are not saved, and that only the constructor can set. */
  readonly unset: string[] = [];
  readonly #presets = new Map<string, string>();
  #changes: { node: TS.Node; isSaved: boolean }[] | undefined;
  readonly #run: ReadonlySet<TS.Node>;

  constructor(
    readonly reading: Reading,
    readonly declaration: ClassDeclaration,
    readonly facts: ClassFacts,
    readonly members: Members,
  ) {
    this.#run = codeRunBy(reading, facts.symbol);
    const why = this.#findObstacle();
    this.obstacle = why && `${declaration.name} cannot do without its constructor, as ${why}`;
    for (const [name, node] of members.nodes)
      if (!hasField(declaration.fields, name)) this.#preset(name, node);
  }

  wish(): boolean | undefined {
    const text = inheritedDocs(this.reading, this.facts.symbol).text("construct");
    if (text !== undefined && !/^(true|false)\b/.test(text))
      this.reading.problems.add("@construct takes true or false", placeOf(this.facts.node));
    return text === undefined ? undefined : text.startsWith("true");
  }

  isReshaped(): boolean {
    const { program, usage } = this.reading;
    const isSelf = (node: TS.Node | undefined): boolean => node?.kind === program.ts.SyntaxKind.ThisKeyword;
    const isHandedOver = this.#ownCode()
      .filter(program.ts.isCallExpression)
      .some(
        (call) =>
          isSelf(call.arguments[0]) &&
          !usage.routineOf(call) &&
          !/\.bind$/.test(call.expression.getText()) &&
          !KEEPS_AS_IS.test(call.expression.getText()),
      );
    return isHandedOver || this.#argumentChanges().some(({ isSaved }) => !isSaved);
  }

  /** Running it again would repeat what the save already holds, as in `team.size++`. */
  changeToArgument(): TS.Node | undefined {
    return this.#argumentChanges().find(({ isSaved }) => isSaved)?.node;
  }

  readsInstances(): boolean {
    const { program } = this.reading;
    const { ts, checker } = program;
    return [...this.#run].some(
      (node) =>
        ts.isPropertyAccessExpression(node) &&
        !/^(this|super)$/.test(node.expression.getText()) &&
        classOf(program, checker.getNonNullableType(checker.getTypeAtLocation(node.expression))),
    );
  }

  /** A required parameter is only stored, in a property that is not saved. */
  lacksArgument(): boolean {
    return this.facts.call?.construction.args.includes(false) === true;
  }

  /** Where it makes the instance known outside of the save, as `Game.current = this` and a listener do. */
  announcement(): TS.Node | undefined {
    const { program, usage } = this.reading;
    const { ts } = program;
    const isGlobal = (node: TS.Node): boolean =>
      ts.isPropertyAccessExpression(node)
        ? isGlobal(node.expression)
        : ts.isIdentifier(node) &&
          usage.declarationsAt(node).every((each) => !ts.findAncestor(each.parent, ts.isFunctionLike));
    return this.#ownCode().find((node) => {
      if (ts.isCallExpression(node) && LISTENS.test(node.expression.getText())) return true;
      const { parent } = node;
      if (node.kind !== ts.SyntaxKind.ThisKeyword) return false;
      if (isAssignment(program, parent)) return isGlobal(parent.left);
      return (
        ts.isCallExpression(parent) &&
        isGlobal(parent.expression) &&
        /\.(push|add|set|register)$/.test(parent.expression.getText())
      );
    });
  }

  skip(): void {
    const { declaration, unset } = this;
    declaration.construction = { by: "prototype", presets: this.#presets };
    if (declaration.hooks?.length) return;
    const announcement = this.announcement();
    const missed = [
      ...(unset.length > 0 ? [`set ${unset.join(", ")}`] : []),
      ...(this.isReshaped() ? ["hand the instance to other code"] : []),
      ...(announcement ? [`register the instance at ${shownPlace(announcement)}`] : []),
    ];
    if (missed.length > 0) {
      const fault = `${declaration.name} loads without its constructor, which would ${missed.join(" and ")}`;
      this.#warn(`${fault}; do that after loading, or in a method marked @afterLoad`);
    }
  }

  warnOfRunning(isCyclic: boolean): void {
    const { name, hooks = [] } = this.declaration;
    if (this.lacksArgument() && hooks.length === 0)
      this.#warn(
        `the constructor of ${name} gets undefined for what is not saved; set that after loading, or in a method marked @afterLoad`,
      );
    if (this.wish() !== undefined) return;
    const fix = this.obstacle
      ? `${this.obstacle}, so give it @create`
      : "add @construct false, and set what is not saved in @afterLoad";
    const change = this.changeToArgument();
    if (change)
      this.#warn(
        `loading runs the constructor of ${name}, which changes saved state again at ${shownPlace(change)}; ${fix}`,
      );
    else if (isCyclic)
      this.#warn(`saving fails when the arguments of ${name} lead back to the same instance; ${fix}`);
  }

  /** A counter of ids that starts again in a new process would hand out those of loaded objects. */
  warnOfCounters(): void {
    const { program, usage, problems } = this.reading;
    const { ts } = program;
    for (const node of this.#run) {
      const target = targetOf(program, node);
      const isCounting = target && !(ts.isBinaryExpression(node) && node.operatorToken.getText() === "=");
      for (const each of isCounting ? usage.declarationsAt(target) : []) {
        const isGlobal = ts.isVariableDeclaration(each)
          ? ts.isSourceFile(each.parent.parent.parent)
          : hasModifier(program, each, ts.ModifierFlags.Static);
        const name = (each as TS.NamedDeclaration).name?.getText();
        if (isGlobal)
          problems.warn(
            `constructors change ${name}, which is in no instance and so in no save; to save it, give the game a getter and a setter for it, and name them in @fields`,
            placeOf(each),
          );
      }
    }
  }

  #findObstacle(): string | undefined {
    const { program, catalog } = this.reading;
    const { ts } = program;
    const lineage = catalog.lineageOf(this.facts.symbol);
    const members = lineage.flatMap((each) => [
      ...((nodeOf(program, each) as TS.ClassDeclaration).members ?? []),
    ]);
    const isPrivate = (member: TS.ClassElement): boolean =>
      !hasModifier(program, member, ts.ModifierFlags.Static) &&
      ((member.name !== undefined && ts.isPrivateIdentifier(member.name)) ||
        ts.isAutoAccessorPropertyDeclaration(member));
    if (this.members.isPartial || lineage.some(isFromLibrary)) return "it builds on a library's class";
    // A mixin's fields are in no declaration of the lineage.
    const names = program.checker
      .getDeclaredTypeOfSymbol(this.facts.symbol)
      .getProperties()
      .map(({ name }) => name);
    if (members.some(isPrivate) || names.some((name) => name.startsWith("#")))
      return "it has #private members";
    return this.members.functions.length > 0
      ? `that makes the function ${this.members.functions[0]}, which is no method`
      : undefined;
  }

  #preset(name: string, node: TS.Declaration): void {
    const { program, usage } = this.reading;
    const { hierarchy, tag } = this.declaration;
    const fixed = name === hierarchy?.tagKey ? tag : this.members.constants.get(name);
    const { initializer } = node as TS.PropertyDeclaration;
    const text =
      initializer &&
      bare(program, initializer)
        .getText()
        .replace(/^(new \w+)<.*>/, "$1");
    const isSetLater =
      program.ts.isParameter(node) || usage.changesTo(node).some((change) => this.#run.has(change.node));
    if (fixed) this.#presets.set(name, literal(fixed.value));
    else if (text && EMPTY_VALUE.test(text) && !isSetLater && !name.startsWith("__@"))
      this.#presets.set(name, text);
    else if (text || isSetLater) this.unset.push(name);
  }

  /** The class's own code among what runs. */
  #ownCode(): TS.Node[] {
    const { program, catalog } = this.reading;
    const { ts } = program;
    const owners = catalog.lineageOf(this.facts.symbol).map((each): TS.Node => nodeOf(program, each));
    return [...this.#run].filter((node) => owners.includes(ts.findAncestor(node, ts.isClassLike) as TS.Node));
  }

  #argumentChanges(): { node: TS.Node; isSaved: boolean }[] {
    const { program, usage, settings } = this.reading;
    const { args = [] } = this.facts.call?.construction ?? {};
    const signature = program.checker.getTypeOfSymbol(this.facts.symbol).getConstructSignatures().at(-1);
    const isUnsaved = (each: TS.Node): boolean =>
      new DocTags([each]).has("ignore") || settings.ignore.hasProperty("", [each]);
    this.#changes ??= args.flatMap((arg, index) => {
      const parameter = signature?.parameters[index]?.valueDeclaration;
      const field = this.declaration.fields.find(({ name }) => name === arg);
      const isService =
        field && typesWithin(field.type).some(({ kind }) => kind === "context" || kind === "custom");
      if (!arg || !parameter || isService) return [];
      return deepChangesTo(usage, parameter)
        .filter(({ node, depth }) => depth > 0 && this.#run.has(node))
        .map(({ node, through }) => ({ node, isSaved: !through.some(isUnsaved) }));
    });
    return this.#changes;
  }

  #warn(message: string): void {
    this.reading.problems.warn(message, placeOf(this.facts.node));
  }
}
