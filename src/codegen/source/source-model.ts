import type { ts as TS } from "ts-morph";
import { checkModel } from "../model/check.js";
import type {
  AliasDeclaration,
  ClassDeclaration,
  Constant,
  Declaration,
  EnumDeclaration,
  Model,
  Type,
} from "../model/model.js";
import { Problems } from "../model/problems.js";
import { isPlainData, named, newClass, UNREAD, unionOf } from "../model/types.js";
import { withAbsence } from "./absence.js";
import { Catalog } from "./catalog.js";
import { isLibraryFile, openProgram, type Program, type ProgramRequest } from "./compiler.js";
import { concreteName, readConcrete } from "./concrete.js";
import { settleConstructors } from "./constructors.js";
import { withCopiedItems } from "./copies.js";
import { DocTags } from "./doc-tags.js";
import { eraseParameters } from "./generics.js";
import { formHierarchies, linkParents, shareFields } from "./hierarchies.js";
import { knownByKeys, refineTypes } from "./identity.js";
import { checkMarks } from "./marks.js";
import type { ModelOptions } from "./model-options.js";
import { type Classes, type ClassFacts, readClass } from "./read-class.js";
import { readType } from "./read-type.js";
import { type Reading, useAt } from "./reading.js";
import { type Settings, settingsOf } from "./settings.js";
import { Statics } from "./statics.js";
import {
  exportOf,
  hasModifier,
  isFromLibrary,
  localName,
  nodeOf,
  placeOf,
  refuse,
  requireExport,
  typeSnippet,
} from "./symbols.js";
import { Usage } from "./usage/origins.js";

/** The checked model of the marked types, their subclasses and all that they refer to. */
export function sourceModel(
  request: Omit<ProgramRequest, "tsconfig">,
  options: ModelOptions,
): { program: Program; model: Model } {
  const { tsconfig, onWarning = console.warn } = options;
  const [settings, problems] = [settingsOf(options), new Problems()];
  const program = openProgram({ ...request, tsconfig }, problems);
  const reader = new SourceReader(program, settings, problems);
  checkMarks(program, reader.catalog.marked.length > 0, problems);
  const model = reader.read();
  for (const flag of ["context", "ignore"] as const) {
    for (const name of settings[flag].unused)
      problems.warn(`--${flag} names ${name}, which no saved class has; check its spelling`, undefined);
  }
  for (const warning of problems.warnings) onWarning(warning);
  checkModel(model, problems);
  return { program, model };
}

class SourceReader implements Reading {
  readonly catalog: Catalog;
  readonly usage: Usage;
  readonly statics: Statics;
  readonly sites: Reading["sites"] = new Map();
  readonly found = new Set<Type>();
  readonly #declarations = new Map<TS.Symbol, Declaration>();
  readonly #constants = new Map<string, AliasDeclaration>();

  constructor(
    readonly program: Program,
    readonly settings: Settings,
    readonly problems: Problems,
  ) {
    this.catalog = new Catalog(program, (name) => settings.ignore.has(name));
    this.usage = new Usage(program);
    this.statics = new Statics(this.usage);
  }

  read(): Model {
    for (const symbol of this.catalog.marked) this.problems.attempt(() => this.declare(symbol));
    const classes = this.#readClasses();
    const declarations = [...this.#declarations.values(), ...this.#constants.values()];
    formHierarchies(this, classes);
    refineTypes(this, declarations);
    const needKeys = knownByKeys(declarations);
    for (const [declaration, { members }] of classes) {
      declaration.fields = declaration.fields.map((field) => {
        const node = members?.nodes.get(field.name);
        if (!node || isLibraryFile(node.getSourceFile())) return field;
        const type = withCopiedItems(this, field.type, node);
        const needsCast = field.needsCast || (type !== field.type && field.type.kind === "named");
        return withAbsence(this, { ...field, type, needsCast }, node, !needKeys.has(declaration));
      });
    }
    settleConstructors(this, classes);
    shareFields(this, classes);
    return { declarations };
  }

  constantsOf(name: string, values: readonly Constant[]): Type {
    const key = JSON.stringify(values);
    const type: Type = { kind: "constant", values };
    const alias = this.#constants.get(key) ?? {
      kind: "alias",
      name: `${name} constants`,
      parameters: [],
      isHidden: true,
      type,
    };
    this.#constants.set(key, alias);
    return named(alias);
  }

  #readClasses(): Classes {
    const { catalog, problems } = this;
    const classes = new Map<ClassDeclaration, ClassFacts>();
    const [read, erased] = [new Set<Declaration>(), new Set<Declaration>()];
    // Reading a class, or erasing its parameters, adds what it refers to at the end of the map.
    while (read.size < this.#declarations.size) {
      for (const [symbol, declaration] of this.#declarations) {
        if (read.has(declaration)) continue;
        read.add(declaration);
        if (declaration.kind !== "class") continue;
        problems.attempt(() => {
          if (!declaration.source) return readConcrete(this, symbol, declaration);
          for (const below of isFromLibrary(symbol) ? [] : catalog.descendantsOf(symbol))
            problems.attempt(() => this.#declareSubclass(below));
          classes.set(declaration, readClass(this, symbol, declaration));
        });
      }
      linkParents(this, classes);
      for (const [member, facts] of classes) {
        if (!member.parent || member.parameters.length === 0 || erased.has(member)) continue;
        erased.add(member);
        eraseParameters(this, member, facts, [...this.#declarations.values()]);
      }
    }
    return classes;
  }

  declare(symbol: TS.Symbol): Declaration {
    const known = this.#declarations.get(symbol);
    if (known) return known;
    const declaration = this.#outline(symbol);
    this.#declarations.set(symbol, declaration);
    // An alias is read at once, since a @default has to be checked against what it stands for.
    if (declaration.kind === "alias") this.problems.attempt(() => this.#readAlias(symbol, declaration));
    return declaration;
  }

  #declareSubclass(symbol: TS.Symbol): void {
    const { program } = this;
    const node = nodeOf(program, symbol);
    if (this.catalog.asksForClass(symbol))
      refuse("a written class cannot join a registry; write this one yourself", node);
    // An abstract class in the middle only lends fields, so it may stay private to its file.
    if (exportOf(program, symbol) || !hasModifier(program, node, program.ts.ModifierFlags.Abstract))
      this.declare(symbol);
  }

  #outline(symbol: TS.Symbol): Declaration {
    const { program } = this;
    const { ts } = program;
    const node = nodeOf(program, symbol);
    const name = localName(program, symbol);
    const parameters = [...((node as TS.ClassDeclaration).typeParameters ?? [])].map((each) => ({
      name: each.name.text,
      constraint: each.constraint && typeSnippet(program, each.constraint),
    }));
    const common = { name, parameters, place: placeOf(node) };
    if (this.catalog.asksForClass(symbol))
      return { ...newClass(name), ...common, name: concreteName(program, symbol) };
    if (ts.isEnumDeclaration(node))
      return { ...common, ...this.#enum(node), source: requireExport(program, symbol) };
    if (ts.isClassLike(node)) {
      // Its fields are read all the same, so that their faults are found in this run.
      const source = this.problems.attempt(() =>
        requireExport(
          program,
          symbol,
          ", or add @ignore to the properties that hold it (to the class, if it is a subclass)",
        ),
      ) ?? { file: "", name, local: name };
      return {
        ...newClass(name),
        ...common,
        source,
        isAbstract: hasModifier(program, node, ts.ModifierFlags.Abstract),
      };
    }
    const source = exportOf(program, symbol);
    return { kind: "alias", ...common, source, isHidden: !source, type: UNREAD };
  }

  #enum(node: TS.EnumDeclaration): Pick<EnumDeclaration, "kind" | "members" | "isConst"> {
    const { ts, checker } = this.program;
    const members = node.members.map((member) => ({
      name: (member.name as TS.Identifier).text,
      wire:
        checker.getConstantValue(member) ??
        refuse("this member's value is computed; give it a constant", member),
    }));
    return { kind: "enum", members, isConst: hasModifier(this.program, node, ts.ModifierFlags.Const) };
  }

  #readAlias(symbol: TS.Symbol, declaration: AliasDeclaration): void {
    const node = nodeOf(this.program, symbol);
    const integers = new DocTags([node]).has("int") ? { count: 0 } : undefined;
    const use = { ...useAt(this, symbol, declaration.name, node), integers };
    const implementers = this.catalog.implementersOf(symbol).map((each) => named(this.declare(each)));
    const generic = implementers.find((each) => each.kind === "named" && each.target.parameters.length > 0);
    if (generic || (implementers.length > 0 && declaration.parameters.length > 0)) {
      refuse(
        `${declaration.name} or a class that implements it is generic; give the classes an abstract base`,
        node,
      );
    }
    const declared = this.program.checker.getDeclaredTypeOfSymbol(symbol);
    // `type Alias = SomeClass` has no body of its own.
    const isBody = [declared.symbol, declared.aliasSymbol, this.catalog.unionNames.get(declared)].includes(
      symbol,
    );
    declaration.type = implementers.length > 0 ? unionOf(implementers) : readType(declared, use, isBody);
    if (new DocTags([node]).has("shared") && isPlainData(declaration.type))
      declaration.type = { kind: "shared", item: declaration.type };
    declaration.needsCast = use.outcome.needsCast;
  }
}
