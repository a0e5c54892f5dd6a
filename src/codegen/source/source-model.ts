import type { ts as TS } from "ts-morph";
import { TagwireError } from "../../errors/error.js";
import { checkModel } from "../model/check.js";
import type {
  AliasDeclaration,
  ClassDeclaration,
  Declaration,
  EnumDeclaration,
  Model,
} from "../model/model.js";
import { Problems } from "../model/problems.js";
import { JSON_TYPE, named, newClass, unionOf } from "../model/types.js";
import { Catalog } from "./catalog.js";
import type { Program } from "./compiler.js";
import { concreteName, readConcrete } from "./concrete.js";
import { DocTags } from "./doc-tags.js";
import { formHierarchies } from "./hierarchies.js";
import { type ClassFacts, readClass } from "./read-class.js";
import { readType } from "./read-type.js";
import { type Reading, useAt } from "./reading.js";
import {
  exportOf,
  hasModifier,
  localName,
  nodeOf,
  placeOf,
  refuse,
  requireExport,
  typeSnippet,
} from "./symbols.js";

/** The checked model of the marked types, their subclasses and all that they refer to. */
export function sourceModel(program: Program): Model {
  const reader = new SourceReader(program);
  if (reader.catalog.marked.length === 0) {
    throw new TagwireError(
      "not_found",
      "nothing in the sources is marked; put /** @serializable */ above a class",
    );
  }
  const model = reader.read();
  reader.problems.throwIfAny();
  checkModel(model, reader.problems);
  return model;
}

class SourceReader implements Reading {
  readonly problems = new Problems();
  readonly catalog: Catalog;
  readonly #declarations = new Map<TS.Symbol, Declaration>();

  constructor(readonly program: Program) {
    this.catalog = new Catalog(program);
  }

  read(): Model {
    const { catalog, problems } = this;
    for (const symbol of catalog.marked) problems.attempt(() => this.declare(symbol));
    const classes = new Map<ClassDeclaration, ClassFacts>();
    // Reading a class adds what it refers to at the end of the map.
    for (const [symbol, declaration] of this.#declarations) {
      if (declaration.kind !== "class") continue;
      problems.attempt(() => {
        if (!declaration.source) return readConcrete(this, symbol, declaration);
        for (const below of catalog.descendantsOf(symbol))
          problems.attempt(() => this.#declareSubclass(below));
        classes.set(declaration, readClass(this, symbol, declaration));
      });
    }
    formHierarchies(this, classes);
    return { declarations: [...this.#declarations.values()] };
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
      const source = requireExport(program, symbol, ", or add @ignore");
      return {
        ...newClass(name),
        ...common,
        source,
        isAbstract: hasModifier(program, node, ts.ModifierFlags.Abstract),
      };
    }
    const source = exportOf(program, symbol);
    return { kind: "alias", ...common, source, isHidden: !source, type: JSON_TYPE };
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
    declaration.needsCast = use.outcome.needsCast;
  }
}
