import type { ts as TS } from "ts-morph";
import type { Field, Literal } from "../model/model.js";
import { hasField, isOptional } from "../model/types.js";
import { ownProperty, passedOn } from "./assignments.js";
import type { Program } from "./compiler.js";
import { constructorsOf } from "./construction.js";
import { DocTags } from "./doc-tags.js";
import { roleOfFunction } from "./functions.js";
import { isIgnored, propertiesOf, readField } from "./read-field.js";
import { FAULTY, flagsHint } from "./read-type.js";
import { type Reading, useAt } from "./reading.js";
import {
  hasModifier,
  isFromLibrary,
  isFunction,
  isPrivate,
  literalOf,
  localName,
  nodeOf,
  refuse,
} from "./symbols.js";

/** The properties of a class or interface, sorted by what happens to them. */
export interface Members {
  readonly fields: Field[];
  /** Properties that are not saved. */
  readonly ignored: string[];
  readonly ignoredPrivate: string[];
  /** The declaration of each field, and of each stored property that is not saved. */
  readonly nodes: Map<string, TS.Declaration>;
  /** Fields such as `readonly solid = true`, which cannot differ between instances. */
  readonly constants: Map<string, Literal>;
  readonly unassignable: string[];
  /** The getter that stands for each `#private` property. */
  readonly getters: Map<string, string>;
  /** Functions that the constructor puts on each instance. */
  readonly functions: string[];
  isPartial: boolean;
}

/** The expression that a getter returns, if that is all it does. */
export function returnedBy({ ts }: Program, property: TS.Symbol): TS.Expression | undefined {
  const [statement, ...more] =
    property.declarations?.find(ts.isGetAccessorDeclaration)?.body?.statements ?? [];
  return statement && more.length === 0 && ts.isReturnStatement(statement) ? statement.expression : undefined;
}

export function isPublicData(program: Program, property: TS.Symbol): boolean {
  const node = property.valueDeclaration;
  const isHidden = /^(#|__@)/.test(property.name) || (node && isPrivate(program, node));
  return !isHidden && !isFunction(program, program.checker.getTypeOfSymbol(property));
}

/** `borrowed` are saved though they would not be: properties of a library's base class, and accessors. */
export function readMembers(reading: Reading, owner: TS.Symbol, borrowed: readonly string[] = []): Members {
  const { program, problems } = reading;
  const { ts, checker } = program;
  const properties = propertiesOf(program, checker.getDeclaredTypeOfSymbol(owner));
  const members: Members = {
    fields: [],
    ignored: [],
    ignoredPrivate: [],
    nodes: new Map(),
    constants: new Map(),
    unassignable: [],
    getters: new Map(),
    functions: [],
    isPartial: false,
  };
  for (const property of properties) {
    const returned = returnedBy(program, property);
    const backing = returned && ownProperty(program, passedOn(program, returned));
    if (backing?.startsWith("#") && !members.getters.has(backing))
      members.getters.set(backing, property.name);
  }
  for (const property of properties) {
    const { name } = property;
    const isForeign = isFromLibrary(property) && owner.flags & ts.SymbolFlags.Class && !isFromLibrary(owner);
    members.isPartial ||= Boolean(isForeign);
    if ((isForeign && !borrowed.includes(name)) || members.getters.has(name)) continue;
    const backing = properties.find((each) => members.getters.get(each.name) === name);
    const known = problems.count;
    problems.attempt(() => readMember(reading, owner, property, backing, members, borrowed.includes(name)));
    // It would otherwise show up again, as a parameter of the constructor that no field gives.
    if (problems.count > known && !hasField(members.fields, name))
      members.fields.push({ name, key: name, type: FAULTY });
  }
  if (isFromLibrary(owner)) {
    // Its declarations show `rectangle.left` as data though it is a setter, so what is surely data is assigned last.
    const taken = constructorsOf(program, owner).flatMap(({ parameters }) =>
      parameters.map(({ name }) => name),
    );
    members.fields.sort((a, b) => Number(taken.includes(a.name)) - Number(taken.includes(b.name)));
  }
  return members;
}

function readMember(
  reading: Reading,
  owner: TS.Symbol,
  property: TS.Symbol,
  backing: TS.Symbol | undefined,
  members: Members,
  isAskedFor: boolean,
): void {
  const { program, catalog } = reading;
  const { ts, checker } = program;
  const { name, flags } = property;
  const node = property.valueDeclaration ?? nodeOf(program, owner);
  const subject = `${localName(program, owner)}.${name}`;
  // An override keeps the tags of the property that it overrides.
  const overridden = catalog
    .ancestorsOf(owner)
    .flatMap((above) => checker.getDeclaredTypeOfSymbol(above).getProperty(name) ?? []);
  // A library's doc tags are meant for its own manual.
  const nodes = [property, ...(backing ? [backing] : []), ...overridden].flatMap((each) =>
    isFromLibrary(each) ? [] : (each.declarations ?? []),
  );
  const use = useAt(reading, owner, subject, isFromLibrary(property) ? nodeOf(program, owner) : node);
  const type = checker.getTypeOfSymbol(property);
  const isHidden = isPrivate(program, node);
  const { initializer } = node as TS.PropertyDeclaration;
  const isReadonly = hasModifier(program, node, ts.ModifierFlags.Readonly);
  const isSaved = backing || (isAskedFor && flags & ts.SymbolFlags.SetAccessor && !isFromLibrary(property));
  const isDerived = flags & ts.SymbolFlags.Accessor && !ts.isPropertyDeclaration(node) && !isSaved;
  // A library's `readonly isVector3: true` may be on the prototype.
  if (isDerived || (isFromLibrary(owner) && isReadonly && literalOf(program, type))) {
    if (isPublicData(program, property)) members.ignored.push(name);
    return;
  }
  if (isIgnored(property, nodes, use)) {
    if (flags & ts.SymbolFlags.Method) return;
    members.nodes.set(name, node);
    if (!/^(#|__@)/.test(name)) (isHidden ? members.ignoredPrivate : members.ignored).push(name);
    return;
  }
  const tags = new DocTags(nodes);
  const isOwnFunction =
    isFunction(program, type) && owner.flags & ts.SymbolFlags.Class && !isFromLibrary(property);
  const isListed = tags.has("constants") || tags.has("context") || (tags.has("converter") && !initializer);
  const role = isOwnFunction && !isListed ? roleOfFunction(use) : "given";
  if (role === "made") members.functions.push(name);
  if (role !== "given" || (flags & ts.SymbolFlags.Method && !isListed)) return;
  if (isFromLibrary(owner) && isFunction(program, type)) return;
  if (name.startsWith("#")) {
    const fix = `add a getter that returns it and a setter, or @ignore${flagsHint(use)}`;
    refuse(`${subject} cannot be reached from outside; ${fix}`, node);
  }
  const field = readField(property, nodes, use);
  // Saves from before the function was a field get the one that the class starts with.
  const first = isOwnFunction && initializer && reading.usage.declarationsAt(initializer)[0];
  const initial = reading.statics.all.find(({ holder, value }) => holder === first && value)?.value;
  const fallback = field.fallback ?? (initial && !isOptional(field) ? ["() => ", ...initial] : undefined);
  members.fields.push({ ...field, fallback, isPrivate: isHidden, needsCast: use.outcome.needsCast });
  members.nodes.set(name, node);
  if (backing && !(flags & ts.SymbolFlags.SetAccessor)) members.unassignable.push(name);
  const fixed = ts.isPropertyDeclaration(node) && initializer && isReadonly && literalOf(program, type);
  if (fixed) members.constants.set(name, fixed);
}
