import type { ts as TS } from "ts-morph";
import type { Field } from "../model/model.js";
import { ownProperty, passedOn } from "./assignments.js";
import type { Program } from "./compiler.js";
import { DocTags } from "./doc-tags.js";
import { propertiesOf, readField } from "./read-field.js";
import { type Reading, useAt } from "./reading.js";
import { hasModifier, isFromLibrary, literalOf, localName, nodeOf, refuse } from "./symbols.js";

/** The properties of a class or interface, sorted by what happens to them. */
export interface Members {
  readonly fields: Field[];
  /** Public properties that are not saved. */
  readonly ignored: string[];
  /** Fields such as `readonly solid = true`, which cannot differ between instances. */
  readonly constants: string[];
  readonly unassignable: string[];
  /** The getter that stands for each `#private` property. */
  readonly getters: Map<string, string>;
  isPartial: boolean;
}

/** The expression that a getter returns, if that is all it does. */
export function returnedBy({ ts }: Program, property: TS.Symbol): TS.Expression | undefined {
  const [statement, ...more] =
    property.declarations?.find(ts.isGetAccessorDeclaration)?.body?.statements ?? [];
  return statement && more.length === 0 && ts.isReturnStatement(statement) ? statement.expression : undefined;
}

export function isPublicData(program: Program, property: TS.Symbol): boolean {
  const { ts, checker } = program;
  const node = property.valueDeclaration;
  const isHidden =
    /^(#|__@)/.test(property.name) ||
    (node && hasModifier(program, node, ts.ModifierFlags.NonPublicAccessibilityModifier));
  return (
    !isHidden &&
    checker.getNonNullableType(checker.getTypeOfSymbol(property)).getCallSignatures().length === 0
  );
}

export function readMembers(reading: Reading, owner: TS.Symbol): Members {
  const { program, catalog, problems } = reading;
  const { ts, checker } = program;
  const properties = propertiesOf(program, checker.getDeclaredTypeOfSymbol(owner));
  const members: Members = {
    fields: [],
    ignored: [],
    constants: [],
    unassignable: [],
    getters: new Map(),
    isPartial: false,
  };
  for (const property of properties) {
    const returned = returnedBy(program, property);
    const backing = returned && ownProperty(program, passedOn(program, returned));
    if (backing?.startsWith("#") && !members.getters.has(backing))
      members.getters.set(backing, property.name);
  }

  const read = (property: TS.Symbol): void => {
    const { name, flags } = property;
    const node = property.valueDeclaration ?? nodeOf(program, owner);
    const subject = `${localName(program, owner)}.${name}`;
    const backing = properties.find((each) => members.getters.get(each.name) === name);
    // An override keeps the tags of the property that it overrides.
    const overridden = catalog
      .ancestorsOf(owner)
      .flatMap((above) => checker.getDeclaredTypeOfSymbol(above).getProperty(name) ?? []);
    const nodes = [property, ...(backing ? [backing] : []), ...overridden].flatMap(
      (each) => each.declarations ?? [],
    );
    const { initializer } = node as TS.PropertyDeclaration;
    const type = checker.getTypeOfSymbol(property);
    const isDerived = flags & ts.SymbolFlags.Accessor && !ts.isPropertyDeclaration(node) && !backing;
    const isMethod = flags & ts.SymbolFlags.Method || (initializer && type.getCallSignatures().length > 0);
    if (isMethod || members.getters.has(name)) return;
    if (name.startsWith("#")) {
      if (new DocTags(nodes).has("ignore")) return;
      refuse(`${subject} cannot be reached from outside; add a getter that returns it, or @ignore`, node);
    }
    const use = useAt(reading, owner, subject, node);
    const field = isDerived ? undefined : readField(property, nodes, use);
    if (!field) {
      if (isPublicData(program, property)) members.ignored.push(name);
      return;
    }
    const isPrivate = hasModifier(program, node, ts.ModifierFlags.NonPublicAccessibilityModifier);
    members.fields.push({ ...field, isPrivate, needsCast: use.outcome.needsCast });
    if (backing && !(flags & ts.SymbolFlags.SetAccessor)) members.unassignable.push(name);
    const isFixed =
      ts.isPropertyDeclaration(node) && initializer && hasModifier(program, node, ts.ModifierFlags.Readonly);
    if (isFixed && literalOf(program, type)) members.constants.push(name);
  };
  for (const property of properties) {
    if (isFromLibrary(property) && owner.flags & ts.SymbolFlags.Class) members.isPartial = true;
    else problems.attempt(() => read(property));
  }
  return members;
}
