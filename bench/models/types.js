// A workload's data is described once, in these terms, and each contender translates the description.

export const int = { kind: "int" };
export const float = { kind: "float" };
export const string = { kind: "string" };
export const boolean = { kind: "boolean" };
/** An object of arbitrary JSON. */
export const properties = { kind: "properties" };

export const oneOf = (...values) => ({ kind: "oneOf", values });
export const nullable = (inner) => ({ kind: "nullable", inner });
export const array = (inner) => ({ kind: "array", inner });
export const grid = (cell) => ({ kind: "array", inner: array(cell), isGrid: true });
export const list = (inner) => ({ kind: "list", inner });
export const lazy = (get) => ({ kind: "lazy", get });

/** The key under which every class of a family holds its tag. */
export const TAG = "type";

/** The class or family at the bottom of a type's containers, if there is one. */
export function classWithin(type) {
  if (type.inner) return classWithin(type.inner);
  return type.Class ? type : undefined;
}

/** Every concrete class that a value of this type can hold. */
export function classesOf(type) {
  const found = classWithin(type);
  const direct = found ? (found.members ?? [found]) : [];
  const nested = direct.flatMap((member) => Object.values(member.fields).flatMap(classesOf));
  return [...new Set([...direct, ...nested])];
}

/** A function from type to schema, given one rule per kind. A type is translated once. */
export function translator(rules) {
  const schemas = new Map();
  return (type) => {
    if (!schemas.has(type)) schemas.set(type, rules[type.kind](type));
    return schemas.get(type);
  };
}

export function mapFields(fields, translate) {
  return Object.fromEntries(Object.entries(fields).map(([name, type]) => [name, translate(type)]));
}
