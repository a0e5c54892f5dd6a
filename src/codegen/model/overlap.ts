import type { Field, Type } from "./model.js";
import { isOptional, schemaOwner } from "./types.js";

const WRITTEN_AS_STRING = ["date", "bigint", "typedArray"];
const WRITTEN_AS_ARRAY = ["array", "set", "linkedList", "map"];

/** Whether the first option of a union would load all that the second one saves. */
export function looksLike(first: Type, second: Type): boolean {
  const kinds = [first, second].map((type) => (type.kind === "shared" ? type.item : type).kind);
  if (kinds.includes("string")) return kinds.some((kind) => WRITTEN_AS_STRING.includes(kind));
  if (kinds.every((kind) => WRITTEN_AS_ARRAY.includes(kind))) return kinds[0] !== kinds[1];
  const [a, b] = [first, second].map(untaggedFields);
  return a !== undefined && b !== undefined && keysFit(a, b, isSameKind);
}

/** Whether the first would load some of what the second saves as an object. */
export function mayLookLike(first: Type, second: Type): boolean {
  const shapesOf = (outer: Type): (readonly Field[])[] =>
    optionsIn(outer).flatMap((type) => {
      const fields = type.kind === "object" ? type.fields : untaggedFields(type);
      return fields ? [fields] : [];
    });
  const mayAgree = (a: Type, b: Type): boolean =>
    optionsIn(a).some((one) => optionsIn(b).some((other) => isSameSort(one, other)));
  return shapesOf(first).some((a) => shapesOf(second).some((b) => keysFit(a, b, mayAgree)));
}

export function mayBeNull(type: Type): boolean {
  return optionsIn(type).some(
    (each) =>
      /^(json|custom|parameter)$/.test(each.kind) ||
      (each.kind === "literals" && each.values.some(({ value }) => value === null)),
  );
}

/** What a value of this type can be, with names and unions resolved. */
function optionsIn(type: Type, seen = new Set<Type>()): Type[] {
  if (seen.has(type)) return [];
  seen.add(type);
  if (type.kind === "nullable")
    return [{ kind: "literals", values: [{ value: null }] }, ...optionsIn(type.item, seen)];
  if (type.kind === "optional" || type.kind === "shared") return optionsIn(type.item, seen);
  if (type.kind === "union") return type.items.flatMap((item) => optionsIn(item, seen));
  return type.kind === "named" && type.target.kind === "alias" ? optionsIn(type.target.type, seen) : [type];
}

function keysFit(a: readonly Field[], b: readonly Field[], agree: (a: Type, b: Type) => boolean): boolean {
  const fits = (field: Field): boolean => {
    const other = b.find(({ key }) => key === field.key);
    return other ? agree(field.type, other.type) : isOptional(field);
  };
  return a.every(fits) && b.every((field) => isOptional(field) || a.some(({ key }) => key === field.key));
}

/** The fields of a class that writes no tag. */
function untaggedFields(type: Type): readonly Field[] | undefined {
  const owner = type.kind === "named" ? schemaOwner(type.target) : undefined;
  const isPlain = owner?.kind === "class" && !owner.hierarchy && owner.construction.by !== "fromJSON";
  return isPlain && owner.parameters.length === 0 ? owner.fields : undefined;
}

function isSameKind(a: Type, b: Type): boolean {
  if (a.kind === "literals" && b.kind === "literals")
    return a.values.some(({ value }) => b.values.some((other) => other.value === value));
  return a.kind === "named" && b.kind === "named" ? a.target === b.target : a.kind === b.kind;
}

/** False only where JSON surely tells the two apart. */
function isSameSort(a: Type, b: Type): boolean {
  if (a.kind === "literals" && b.kind === "literals") return isSameKind(a, b);
  const sortsOf = (type: Type): string[] => {
    if (type.kind === "literals")
      return type.values.map(({ value }) => (value === null ? "null" : typeof value));
    if (type.kind === "named") return type.target.kind === "enum" ? ["string", "number"] : ["object"];
    if (/^(json|custom|parameter)$/.test(type.kind)) return ["string", "number", "boolean", "null", "object"];
    if (/^(int|number)$/.test(type.kind)) return ["number"];
    const isText = [...WRITTEN_AS_STRING, "string", "constant", "context"].includes(type.kind);
    return [isText ? "string" : type.kind === "boolean" ? "boolean" : "object"];
  };
  return sortsOf(a).some((sort) => sortsOf(b).includes(sort));
}
