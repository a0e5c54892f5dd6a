import { isObject } from "../../json/value.js";
import type { ClassDeclaration, Construction, Declaration, Field, Type, TypeParameter } from "./model.js";

export const JSON_TYPE: Type = { kind: "json" };
export const UNREAD: Type = { kind: "json" };
export const NO_ARGUMENTS: Construction = { by: "constructor", args: [], restored: [] };

export function newClass(name: string): ClassDeclaration {
  return {
    kind: "class",
    name,
    parameters: [],
    isAbstract: false,
    fields: [],
    ignored: [],
    construction: NO_ARGUMENTS,
  };
}

export function named(target: Declaration, items: readonly Type[] = []): Type {
  return { kind: "named", target, items };
}

export function nullable(item: Type): Type {
  return item.kind === "json" || item.kind === "nullable" ? item : { kind: "nullable", item };
}

export function unionOf(items: readonly Type[]): Type {
  return items.length === 1 ? items[0] : { kind: "union", items };
}

export function isOptional(field: Field): boolean {
  return field.type.kind === "optional";
}

/** The type of a value that is there. */
export function present(type: Type): Type {
  return type.kind === "optional" ? type.item : type;
}

export function withoutAbsence(type: Type): Type {
  return type.kind === "optional" || type.kind === "nullable" ? withoutAbsence(type.item) : type;
}

export function hasField(fields: readonly Field[], name: string): boolean {
  return fields.some((field) => field.name === name);
}

/** The type and every type written inside it. Names are not followed. */
export function typesWithin(type: Type): Type[] {
  const fields = type.kind === "tagged" ? type.variants.flatMap((variant) => variant.fields) : [];
  const inner =
    "item" in type
      ? [type.item]
      : "items" in type
        ? type.items
        : (type.kind === "object" ? type.fields : fields).map((field) => field.type);
  return [type, ...inner.flatMap(typesWithin)];
}

/** A copy in which `change` has replaced each type, the inner ones first. It also gets the type as it was. */
export function mapType(type: Type, change: (type: Type, original: Type) => Type): Type {
  const map = (inner: Type): Type => mapType(inner, change);
  const fieldsOf = (fields: readonly Field[]): Field[] =>
    fields.map((field) => ({ ...field, type: map(field.type) }));
  if ("item" in type) return change({ ...type, item: map(type.item) }, type);
  if ("items" in type) return change({ ...type, items: type.items.map(map) }, type);
  if (type.kind === "object") return change({ ...type, fields: fieldsOf(type.fields) }, type);
  if (type.kind !== "tagged") return change(type, type);
  const variants = type.variants.map(({ tag, fields }) => ({ tag, fields: fieldsOf(fields) }));
  return change({ ...type, variants }, type);
}

/** The declaration whose schema serves this one: for a subclass, the base of its registry. */
export function schemaOwner(declaration: Declaration): Declaration {
  return declaration.kind === "class" ? (declaration.hierarchy?.base ?? declaration) : declaration;
}

/** Every type that is written in a declaration's schema. */
export function typesOf(owner: Declaration): Type[] {
  if (owner.kind !== "class") return owner.kind === "alias" ? typesWithin(owner.type) : [];
  const classes = owner.hierarchy?.members ?? [owner];
  return classes.flatMap(({ fields }) => fields.flatMap((field) => typesWithin(field.type)));
}

export function dependenciesOf(owner: Declaration): Declaration[] {
  return [
    ...new Set(typesOf(owner).flatMap((type) => (type.kind === "named" ? schemaOwner(type.target) : []))),
  ];
}

/** Whether following `next` from a start leads back to it. */
export function isOnCycle<T>(start: T, next: (from: T) => readonly T[]): boolean {
  const reached = new Set(next(start));
  for (const each of reached) for (const further of next(each)) reached.add(further);
  return reached.has(start);
}

export function isRecursive(declaration: Declaration): boolean {
  return isOnCycle(schemaOwner(declaration), dependenciesOf);
}

export function isHidden(declaration: Declaration): boolean {
  return declaration.kind === "alias" && declaration.isHidden === true;
}

/** The parameters of a schema that is a function. A registry whose members fix them has none. */
export function schemaParameters(declaration: Declaration): readonly TypeParameter[] {
  const members = declaration.kind === "class" ? declaration.hierarchy?.members : undefined;
  const isFixed = members?.every((member) => member.parameters.length === 0 || member.isErased);
  return isFixed ? [] : schemaOwner(declaration).parameters;
}

/** Structural equality of fields and types, in which declarations count by identity. */
export function alike(a: unknown, b: unknown): boolean {
  if (!isObject(a) || !isObject(b)) return a === b;
  return [...new Set([...Object.keys(a), ...Object.keys(b)])].every(
    (key) => key === "place" || (key === "target" ? a[key] === b[key] : alike(a[key], b[key])),
  );
}

/** How a class with a written constructor is built. Optional fields are assigned afterwards. */
export function namedArguments(fields: readonly Field[]): Construction {
  const names = fields.filter((field) => !isOptional(field)).map((field) => field.name);
  return { by: "constructor", args: [new Map(names.map((name) => [name, name]))], restored: [] };
}

/** From the base of its hierarchy down to its parent. */
export function ancestorsOf({ parent }: ClassDeclaration): ClassDeclaration[] {
  return parent ? [...ancestorsOf(parent), parent] : [];
}

/** The fields that all of these classes have, with the same type and key. */
export function commonFields([first, ...rest]: readonly ClassDeclaration[]): Field[] {
  return (first?.fields ?? []).filter((field) =>
    rest.every(({ fields }) => fields.some((other) => other.name === field.name && alike(other, field))),
  );
}

/** The fields that go to the constructor or factory. */
export function argumentNames({ construction, fields }: ClassDeclaration): readonly string[] {
  if (construction.by === "factory") return construction.args ?? fields.map(({ name }) => name);
  const args = construction.by === "constructor" ? construction.args : [];
  return [...new Set(args.flatMap((arg) => (typeof arg === "object" ? [...arg.values()] : arg || [])))];
}

/** An object that has no identity of its own in a save. */
export function isPlainData(type: Type): boolean {
  if (type.kind !== "named")
    return /^(object|tagged|array|record|set|map|tuple|linkedList|typedArray)$/.test(type.kind);
  // An alias that is still being read holds itself, and so is an object of some kind.
  return type.target.kind === "alias" && (type.target.type === UNREAD || isPlainData(type.target.type));
}
