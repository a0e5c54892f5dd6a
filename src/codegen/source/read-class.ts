import type { ts as TS } from "ts-morph";
import type { Tag } from "../../schema/def.js";
import type { ClassDeclaration, Hook, Literal, Version } from "../model/model.js";
import { assignmentsOf, type Origin } from "./assignments.js";
import type { Program } from "./compiler.js";
import { type Blueprint, type Call, constructorsOf, readConstructor, readFactory } from "./construction.js";
import { DocTags } from "./doc-tags.js";
import { codeRunBy } from "./effects.js";
import { jsonMethodsOf, warnOfReviver } from "./json-methods.js";
import { isPublicData, type Members, readMembers, returnedBy } from "./members.js";
import { containerAbove } from "./read-type.js";
import type { Reading } from "./reading.js";
import {
  extendsClause,
  hasModifier,
  isFromLibrary,
  isPrivate,
  literalOf,
  nodeOf,
  placeOf,
  refuse,
} from "./symbols.js";
import { isAssignment, nodesIn } from "./usage/syntax.js";

/** A property that could be a class's tag. */
export interface TagCandidate {
  readonly literal: Literal<Tag>;
  /** Whether its type allows no other value. */
  readonly isFixed: boolean;
}

/** What the later steps need to know about a class, beyond its declaration. */
export interface ClassFacts {
  readonly symbol: TS.Symbol;
  readonly node: TS.Declaration;
  readonly docs: DocTags;
  readonly candidates: ReadonlyMap<string, TagCandidate>;
  /** Missing for a class that is abstract, or has JSON methods of its own. */
  readonly members?: Members;
  /** Missing for those too, and for one with a factory. */
  readonly call?: Call;
}

export type Classes = ReadonlyMap<ClassDeclaration, ClassFacts>;

/** The tags of a class, and after them those of its ancestors. */
export function inheritedDocs({ program, catalog }: Reading, symbol: TS.Symbol): DocTags {
  const own = catalog.lineageOf(symbol).filter((each) => !isFromLibrary(each));
  return new DocTags(own.map((each) => nodeOf(program, each)));
}

/** Fills in a class as if it stood alone, with all that it inherits. */
export function readClass(reading: Reading, symbol: TS.Symbol, declaration: ClassDeclaration): ClassFacts {
  const { program, problems } = reading;
  const node = nodeOf(program, symbol);
  const [docs, inherited] = [new DocTags([node]), inheritedDocs(reading, symbol)];
  const base = extendsClause(program, node);
  if (base && program.checker.getTypeAtLocation(base.expression).flags & program.ts.TypeFlags.Any) {
    problems.add(`the base class of ${declaration.name} cannot be resolved; check its import`, placeOf(node));
  }
  const origins = assignmentsOf(program, constructorsOf(program, symbol).at(-1));
  const facts = { symbol, node, docs, candidates: tagCandidates(program, symbol, origins) };
  declaration.version = problems.attempt(() => readVersion(program, docs, node));
  declaration.hooks = problems.attempt(() => readHooks(reading, symbol));
  declaration.tagAliases = problems.attempt(() => docs.words("alias"));

  const hasJsonMethods = jsonMethodsOf(program, symbol) !== undefined;
  const isHandWritten = hasJsonMethods && !docs.has("create") && !inherited.has("fields");
  if (declaration.isAbstract || isHandWritten) {
    // Which of them are saved is settled by the subclasses, or by the class's own methods.
    const properties = program.checker.getDeclaredTypeOfSymbol(symbol).getProperties();
    const own = properties.filter((each) => !isFromLibrary(each));
    declaration.ignored = own.filter((each) => isPublicData(program, each)).map(({ name }) => name);
    declaration.isPartial = own.length < properties.length;
    if (declaration.isAbstract) return facts;
    declaration.construction = { by: "fromJSON" };
    warnOfReviver(reading, symbol);
    return facts;
  }

  declaration.overridesJson = hasJsonMethods;
  const members = readMembers(reading, symbol, borrowedBy(reading, symbol, declaration.name));
  const blueprint = blueprintOf(reading, symbol, declaration, members);
  const known = problems.count;
  const factory = problems.attempt(() => {
    const method = inherited.word("create");
    return method === undefined ? undefined : readFactory(blueprint, method, !docs.has("create"));
  });
  if (factory) declaration.construction = factory;
  if (factory || problems.count > known || containerAbove(program.checker.getDeclaredTypeOfSymbol(symbol)))
    return { ...facts, members };
  const call = readConstructor(blueprint);
  declaration.construction = call.construction;
  return { ...facts, members, call };
}

/** The properties of a library's base class that are saved: those in `@fields`, and those that the constructor needs. */
function borrowedBy(reading: Reading, symbol: TS.Symbol, name: string): string[] {
  const { program, problems, catalog } = reading;
  const { checker } = program;
  const [type, docs] = [checker.getDeclaredTypeOfSymbol(symbol), inheritedDocs(reading, symbol)];
  const place = placeOf(nodeOf(program, symbol));
  const container = containerAbove(type);
  const library = catalog.ancestorsOf(symbol).find(isFromLibrary);
  if (container) {
    const fix = `keep the ${container} in a property, or add toJSON and a static fromJSON`;
    problems.add(`${name} extends ${container}, whose content would be lost; ${fix}`, place);
  } else if (library && !isFromLibrary(symbol) && !docs.has("fields")) {
    const hasData = type.getProperties().some((each) => isFromLibrary(each) && isPublicData(program, each));
    const fault = `of the properties that ${name} has from ${library.name}, only those that its constructor takes are saved`;
    if (hasData) problems.warn(`${fault}; list the others that matter, as in @fields x, y`, place);
  }
  const listed = docs.text("fields") ? docs.words("fields") : [];
  for (const each of listed.filter((word) => !type.getProperty(word)))
    problems.add(`@fields names ${each}, which ${name} does not have; remove it`, place);
  const signature = constructorsOf(program, symbol).at(-1);
  const stored = [...assignmentsOf(program, signature)].flatMap(([own, origin]) => {
    const property = type.getProperty(own);
    return "index" in origin && !(property && isFromLibrary(property)) ? origin.index : [];
  });
  const needed = (signature?.parameters ?? []).filter((parameter, index) => {
    const hidden = type.getProperty(`_${parameter.name}`);
    if (stored.includes(index) || (hidden && !isFromLibrary(hidden))) return false;
    const property = type.getProperty(parameter.name);
    const fits =
      property &&
      checker.isTypeAssignableTo(checker.getTypeOfSymbol(property), checker.getTypeOfSymbol(parameter));
    return fits && !checker.isOptionalParameter(parameter.valueDeclaration as TS.ParameterDeclaration);
  });
  // A factory builds it in its own way, and then the library's properties may be anything.
  return [...listed, ...(docs.has("create") ? [] : needed.map((each) => each.name))];
}

/** Gives the declaration its members, and gathers what the constructor is matched against. */
export function blueprintOf(
  reading: Reading,
  symbol: TS.Symbol,
  declaration: ClassDeclaration,
  members: Members,
): Blueprint {
  const { program, catalog, usage } = reading;
  const { ts, checker } = program;
  const isUnused = (type: TS.Type): boolean =>
    [...codeRunBy(reading, symbol)].every((node) => {
      const isValue =
        (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)) &&
        (node.parent as TS.NamedDeclaration).name !== node;
      if (!isValue || checker.getTypeAtLocation(node) !== type) return true;
      return (
        isAssignment(program, node.parent) ||
        (ts.isCallExpression(node.parent) && node.parent.expression !== node && usage.routineOf(node.parent))
      );
    });
  const { fields, ignored, ignoredPrivate, isPartial, getters, unassignable } = members;
  Object.assign(declaration, { fields, ignored, ignoredPrivate, isPartial });
  const assigned = [...assignmentsOf(program, constructorsOf(program, symbol).at(-1))];
  const origins = new Map(assigned.map(([name, origin]) => [getters.get(name) ?? name, origin]));
  const isFrozen = catalog
    .lineageOf(symbol)
    .flatMap((each) => (nodeOf(program, each) as TS.ClassDeclaration).members ?? [])
    .filter(
      (member) =>
        program.ts.isConstructorDeclaration(member) ||
        hasModifier(program, member, program.ts.ModifierFlags.Static),
    )
    .flatMap((member) => nodesIn(member, program.ts.isCallExpression))
    .some((call) => /freeze$/i.test(call.expression.getText()));
  return {
    program,
    declaration,
    symbol,
    node: nodeOf(program, symbol),
    origins,
    unassignable,
    isFrozen,
    isUnused,
  };
}

/** The methods that are marked `@afterLoad`, or that it names on a class. Those of ancestors come first. */
function readHooks({ program, catalog }: Reading, symbol: TS.Symbol): Hook[] {
  const { ts, checker } = program;
  const lineage = catalog.lineageOf(symbol).filter((each) => !isFromLibrary(each));
  const names = lineage.toReversed().flatMap((each) => {
    const node = nodeOf(program, each);
    const marked = ts.isClassLike(node)
      ? node.members.filter((member) => new DocTags([member]).has("afterLoad"))
      : [];
    return [
      ...new DocTags([node]).words("afterLoad"),
      ...marked.map(({ name }) => name?.getText() ?? "constructor"),
    ];
  });
  return [...new Set(names)].map((method) => {
    const property = checker.getDeclaredTypeOfSymbol(symbol).getProperty(method);
    const [signature] = property ? checker.getTypeOfSymbol(property).getCallSignatures() : [];
    const declared = property?.valueDeclaration;
    if (!signature || !declared || method.startsWith("#")) {
      const fault = `@afterLoad needs a method that is neither static nor #private, which ${method} is not`;
      return refuse(`${fault}; write one`, nodeOf(program, symbol));
    }
    return { method, isPrivate: isPrivate(program, declared), takesContext: signature.parameters.length > 0 };
  });
}

function readVersion(program: Program, docs: DocTags, node: TS.Node): Version | undefined {
  // @version alone is ordinary documentation.
  const migrations = docs.exported("migrations", program);
  if (!migrations) return undefined;
  const current = docs.word("version") ?? "";
  if (!/^[1-9]\d{0,3}$/.test(current))
    refuse("@migrations needs the current version beside it, such as @version 2", node);
  return { current: Number(current), migrations };
}

function tagCandidates(
  program: Program,
  symbol: TS.Symbol,
  origins: ReadonlyMap<string, Origin>,
): Map<string, TagCandidate> {
  const { ts, checker } = program;
  const candidates = new Map<string, TagCandidate>();
  for (const property of checker.getDeclaredTypeOfSymbol(symbol).getProperties()) {
    const [node, origin] = [property.valueDeclaration, origins.get(property.name)];
    const initializer = node && ts.isPropertyDeclaration(node) ? node.initializer : undefined;
    const given = origin
      ? "expression" in origin
        ? origin.expression
        : undefined
      : (initializer ?? returnedBy(program, property));
    const fixed = literalOf(program, checker.getTypeOfSymbol(property));
    const literal = fixed ?? (given && literalOf(program, checker.getTypeAtLocation(given)));
    if (literal && typeof literal.value !== "boolean") {
      candidates.set(property.name, { literal: literal as Literal<Tag>, isFixed: fixed !== undefined });
    }
  }
  return candidates;
}
