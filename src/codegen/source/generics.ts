import type { ts as TS } from "ts-morph";
import type { ClassDeclaration, Declaration, Type } from "../model/model.js";
import { alike, ancestorsOf, mapType, typesOf, typesWithin, unionOf } from "../model/types.js";
import type { ClassFacts } from "./read-class.js";
import { readType } from "./read-type.js";
import { type Reading, useAt } from "./reading.js";
import { extendsClause, nodeOf, typeArgumentsOf } from "./symbols.js";

/**
 * One registry serves each instantiation of its base, and so can pass on only the base's parameters.
 * Any other parameter of a subclass becomes the union of what the sources give it, or else its bound.
 */
export function eraseParameters(
  reading: Reading,
  member: ClassDeclaration,
  { symbol, node }: ClassFacts,
  declarations: readonly Declaration[],
): void {
  const { program, catalog, usage } = reading;
  const { ts, checker } = program;
  const [base] = ancestorsOf(member);
  const lineage = catalog.lineageOf(symbol).map((each) => nodeOf(program, each) as TS.ClassDeclaration);
  const below = lineage.slice(
    0,
    lineage.findIndex((each) => each.name?.text === base.name),
  );
  const isPassedOn = (index: number): boolean =>
    below.every((each) => {
      const passed = extendsClause(program, each)?.typeArguments?.[index]?.getText();
      return passed !== undefined && passed === each.typeParameters?.[index]?.name.text;
    });
  const use = useAt(reading, symbol, member.name, node);
  const isClosed = (type: TS.Type): boolean =>
    !(
      type.flags &
      (ts.TypeFlags.Instantiable | ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Never)
    ) &&
    (type.isClass() || typeArgumentsOf(program, type).every(isClosed));
  const written = declarations
    .flatMap(typesOf)
    .flatMap((type) => (type.kind === "named" && type.target === member ? [type.items] : []));
  const replacements = use.parameters.map((parameter, index): Type | undefined => {
    if (isPassedOn(index)) return undefined;
    const bound = checker.getBaseConstraintOfType(parameter);
    const made = usage
      .instancesOf(symbol)
      .map((call) => typeArgumentsOf(program, checker.getTypeAtLocation(call))[index]);
    const closed = made
      .filter((each) => each && isClosed(each))
      .map((each) => checker.getBaseTypeOfLiteralType(each));
    const isKnown = closed.length === made.length;
    const given = [
      ...written.flatMap((items) => items[index] ?? []),
      ...closed.map((each) => readType(each, use)),
    ].filter((type) => type.kind !== "json" && typesWithin(type).every(({ kind }) => kind !== "parameter"));
    const all =
      isKnown && given.length > 0 ? given : [...given, readType(bound ?? checker.getUnknownType(), use)];
    const distinct = all.filter((type, at) => all.findIndex((other) => alike(other, type)) === at);
    if (distinct.length > 1) for (const each of distinct) if (each.kind !== "json") reading.found.add(each);
    return unionOf(distinct);
  });
  if (replacements.every((each) => each === undefined)) return;
  member.isErased = !replacements.includes(undefined);
  member.fields = member.fields.map((field) => {
    if (!typesWithin(field.type).some((type) => type.kind === "parameter" && replacements[type.index]))
      return field;
    const type = mapType(
      field.type,
      (each) => (each.kind === "parameter" && replacements[each.index]) || each,
    );
    return { ...field, type, needsCast: true };
  });
}
