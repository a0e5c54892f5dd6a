import type { ts as TS } from "ts-morph";
import type { Tag } from "../../schema/def.js";
import type { ClassDeclaration, Literal, Version } from "../model/model.js";
import { assignmentsOf, type Origin } from "./assignments.js";
import type { Program } from "./compiler.js";
import { type Blueprint, constructorsOf, readConstructor, readFactory } from "./construction.js";
import { DocTags } from "./doc-tags.js";
import { isPublicData, type Members, readMembers, returnedBy } from "./members.js";
import { containerAbove } from "./read-type.js";
import type { Reading } from "./reading.js";
import { extendsClause, isFromLibrary, literalOf, nodeOf, placeOf, refuse } from "./symbols.js";

/** A property that could be a class's tag. */
export interface TagCandidate {
  readonly literal: Literal<Tag>;
  /** Whether its type allows no other value. */
  readonly isFixed: boolean;
}

/** What forming hierarchies needs to know about a class, beyond its declaration. */
export interface ClassFacts {
  readonly symbol: TS.Symbol;
  readonly node: TS.Declaration;
  readonly docs: DocTags;
  readonly candidates: ReadonlyMap<string, TagCandidate>;
  readonly constants: readonly string[];
}

/** Fills in a class as if it stood alone, with all that it inherits. */
export function readClass(reading: Reading, symbol: TS.Symbol, declaration: ClassDeclaration): ClassFacts {
  const { program, problems } = reading;
  const node = nodeOf(program, symbol);
  const docs = new DocTags([node]);
  const base = extendsClause(program, node);
  if (base && program.checker.getTypeAtLocation(base.expression).flags & program.ts.TypeFlags.Any) {
    problems.add(`the base class of ${declaration.name} cannot be resolved; check its import`, placeOf(node));
  }
  const origins = assignmentsOf(program, constructorsOf(program, symbol).at(-1));
  const facts = { symbol, node, docs, candidates: tagCandidates(program, symbol, origins), constants: [] };
  declaration.version = problems.attempt(() => readVersion(program, docs, node));

  const isHandWritten = hasJsonMethods(program, symbol) && !docs.has("create");
  if (declaration.isAbstract || isHandWritten) {
    // Which of them are saved is settled by the subclasses, or by the class's own methods.
    const properties = program.checker.getDeclaredTypeOfSymbol(symbol).getProperties();
    const own = properties.filter((each) => !isFromLibrary(each));
    declaration.ignored = own.filter((each) => isPublicData(program, each)).map(({ name }) => name);
    declaration.isPartial = own.length < properties.length;
    if (!declaration.isAbstract) declaration.construction = { by: "fromJSON" };
    return facts;
  }

  const known = problems.count;
  const container = containerAbove(program.checker.getDeclaredTypeOfSymbol(symbol));
  if (container) {
    const mend = `keep the ${container} in a property, or add toJSON and a static fromJSON`;
    problems.add(
      `${declaration.name} extends ${container}, whose content would be lost; ${mend}`,
      placeOf(node),
    );
  }
  const members = readMembers(reading, symbol);
  const blueprint = blueprintOf(program, symbol, declaration, members);
  const factory = docs.word("create");
  // A field that could not be read would show up again as a parameter without one.
  if (problems.count === known) {
    declaration.construction =
      problems.attempt(() => (factory ? readFactory(blueprint, factory) : readConstructor(blueprint))) ??
      declaration.construction;
  }
  return { ...facts, constants: members.constants };
}

/** Gives the declaration its members, and gathers what the constructor is matched against. */
export function blueprintOf(
  program: Program,
  symbol: TS.Symbol,
  declaration: ClassDeclaration,
  members: Members,
): Blueprint {
  const { fields, ignored, isPartial, getters, unassignable } = members;
  Object.assign(declaration, { fields, ignored, isPartial });
  const assigned = [...assignmentsOf(program, constructorsOf(program, symbol).at(-1))];
  const origins = new Map(assigned.map(([name, origin]) => [getters.get(name) ?? name, origin]));
  return { program, declaration, symbol, node: nodeOf(program, symbol), origins, unassignable };
}

function hasJsonMethods({ checker }: Program, symbol: TS.Symbol): boolean {
  const has = (type: TS.Type, verb: string): boolean =>
    Boolean(type.getProperty(`${verb}JSON`) ?? type.getProperty(`${verb}Json`));
  return has(checker.getDeclaredTypeOfSymbol(symbol), "to") && has(checker.getTypeOfSymbol(symbol), "from");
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
