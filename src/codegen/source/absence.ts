import type { ts as TS } from "ts-morph";
import type { Field, Type } from "../model/model.js";
import { mayBeNull } from "../model/overlap.js";
import { isOptional, nullable, present } from "../model/types.js";
import type { Reading, Use } from "./reading.js";
import type { Origin } from "./usage/origins.js";
import { bare, isInitialisation } from "./usage/syntax.js";

type Absence = "null" | "undefined";

/** Which of null and undefined the game's code puts in a property, or at a depth in its containers. */
function absenceIn({ program, usage }: Reading, declaration: TS.Node, depth: number): Absence[] {
  const origins = usage.originsOf(declaration, depth).filter((each) => each.depth === 0);
  const types = origins.map(({ node }) => program.checker.getTypeAtLocation(node));
  const has = (flags: TS.TypeFlags): boolean =>
    types.some((type) => (type.isUnion() ? type.types : [type]).some((each) => each.flags & flags));
  const { Null, Undefined } = program.ts.TypeFlags;
  return [...(has(Null) ? ["null" as const] : []), ...(has(Undefined) ? ["undefined" as const] : [])];
}

/**
 * Lets a field be null or undefined where its type does not say so: in a project without strict null
 * checks, and for `owner!: Actor`. Otherwise the save would fail just when the game is in that state.
 */
export function withAbsence(reading: Reading, field: Field, node: TS.Node, mayBeLeftOut: boolean): Field {
  const { program, usage } = reading;
  const { ts, checker } = program;
  const { initializer, exclamationToken } = node as TS.PropertyDeclaration;
  const changes = usage.changesTo(node).filter(({ depth }) => depth === 0);
  const values = [initializer ?? [], ...changes.map((each) => each.values)]
    .flat()
    .map((each) => bare(program, each));
  const isSetAtOnce = ({ node: at }: { node: TS.Node }): boolean =>
    isInitialisation(program, at) && ts.isConstructorDeclaration(at.parent.parent.parent);
  const isSet = initializer !== undefined || !ts.isPropertyDeclaration(node) || changes.some(isSetAtOnce);
  const isObject = !/^(string|boolean|int|number|bigint|literals)$/.test(present(field.type).kind);
  const isAsserted = (word: Absence): boolean => values.some((each) => each.getText() === word);

  let [takesNull, takesUndefined] = [isAsserted("null"), isAsserted("undefined")];
  takesUndefined ||= !isSet && (program.isLoose || (isObject && exclamationToken !== undefined));
  if (program.isLoose) {
    const isMadeHere = (value: TS.Node): boolean =>
      [ts.isNewExpression, ts.isArrayLiteralExpression, ts.isObjectLiteralExpression].some((is) => is(value));
    const isEnum = checker.getTypeAtLocation(node).flags & ts.TypeFlags.EnumLike;
    // A lookup that finds nothing has the same type as one that does.
    const isOpen = isObject && !isEnum && (ts.isParameter(node) || !values.every(isMadeHere));
    const absence = absenceIn(reading, node, 0);
    const passed = values.map((value) => checker.getTypeAtLocation(value));
    const mayLack = passed.some(
      (type) => type.isUnion() && type.types.some(({ flags }) => flags & ts.TypeFlags.Undefined),
    );
    takesNull ||= isOpen || absence.includes("null");
    takesUndefined ||= isOpen || mayLack || absence.includes("undefined");
  }
  if (field.type.kind === "explicit") return field;
  const addsNull = takesNull && !mayBeNull(field.type);
  const addsUndefined = takesUndefined && mayBeLeftOut && !field.fallback && !isOptional(field);
  if (!addsNull && !addsUndefined) return field;
  const item = addsNull ? nullable(present(field.type)) : present(field.type);
  return {
    ...field,
    type: addsUndefined || isOptional(field) ? { kind: "optional", item } : item,
    needsCast: true,
  };
}

/** The same for an item of a container or a plain object, in a project without strict null checks. */
export function loosened(item: Type, use: Use): Type {
  if (!use.reading.program.isLoose || mayBeNull(item) || item.kind === "explicit") return item;
  const absence = absenceIn(use.reading, use.node, use.depth);
  const type = present(item);
  const isInstance = type.kind === "named" && type.target.kind === "class";
  // In an array, undefined is written as null, so only one of the two can be told.
  const mayLack = item.kind === "optional" || (absence.includes("undefined") && !absence.includes("null"));
  const takesNull = absence.includes("null") || (isInstance && !mayLack);
  use.outcome.needsCast ||= takesNull || mayLack;
  if (mayLack) return { kind: "optional", item: takesNull ? nullable(type) : type };
  return takesNull ? nullable(type) : type;
}

/** Lets an array's item be undefined where `new Array(size)` or `delete` leaves holes, which no type shows. */
export function withHoles(item: Type, use: Use): Type {
  const { program, usage } = use.reading;
  const { ts } = program;
  if (item.kind === "optional" || item.kind === "explicit" || mayBeNull(item)) return item;
  const isUnfilled = ({ node, depth }: Origin): boolean =>
    depth === 0 &&
    (ts.isNewExpression(node) || ts.isCallExpression(node)) &&
    node.expression.getText() === "Array" &&
    node.arguments?.length === 1;
  const hasHoles =
    usage.originsOf(use.node, use.depth).some(isUnfilled) ||
    usage
      .changesTo(use.node)
      .some(({ node, depth }) => depth === use.depth + 1 && ts.isDeleteExpression(node));
  use.outcome.needsCast ||= hasHoles;
  return hasHoles ? { kind: "optional", item } : item;
}
