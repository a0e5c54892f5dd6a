import { quote } from "../../errors/error.js";
import { RESERVED_KEYS } from "../../schema/wire.js";
import type { Declaration, Field, Hierarchy, Model, Type } from "./model.js";
import type { Place, Problems } from "./problems.js";
import { isOptional, isRecursive, schemaOwner, typesWithin } from "./types.js";

/** Finds what would make the emitted module fail to compile, to load, or to tell values apart. */
export function checkModel({ declarations }: Model, problems: Problems): void {
  for (const declaration of declarations) {
    const { name, place } = declaration;
    if (declaration.kind === "alias") {
      checkType(declaration.type, place, problems);
      if (declaration.isHidden && (declaration.parameters.length > 0 || isRecursive(declaration))) {
        problems.add(`the schema of ${name} has to name its type; export ${name}`, place);
      }
    } else if (declaration.kind === "class") {
      const { fields, hierarchy } = declaration;
      checkKeys(fields, hierarchy?.tagKey, place, problems);
      for (const field of fields) checkType(field.type, field.place ?? place, problems);
      if (hierarchy?.base === declaration) checkTags(hierarchy, problems);
    }
  }
  problems.throwIfAny();
}

function checkKeys(
  fields: readonly Field[],
  tagKey: string | undefined,
  place: Place | undefined,
  problems: Problems,
): void {
  const claims = new Map(RESERVED_KEYS.map((key) => [key, "the wire format"]));
  const claim = (key: string, claimant: string, at: Place | undefined): void => {
    const earlier = claims.get(key);
    const mend = "give one of them another key";
    if (earlier)
      problems.add(`the key ${quote(key)} is used by both ${earlier} and ${claimant}; ${mend}`, at);
    claims.set(key, claimant);
  };
  if (tagKey !== undefined) claim(tagKey, "the tag", place);
  for (const { name, key, aliases = [], place: at = place } of fields) {
    for (const each of new Set([key, ...aliases])) claim(each, `the field ${quote(name)}`, at);
  }
}

function checkTags({ members }: Hierarchy, problems: Problems): void {
  const owners = new Map<unknown, string>();
  for (const { name, tag, tagAliases = [], place } of members) {
    for (const each of tag ? [tag.value, ...tagAliases] : []) {
      const earlier = owners.get(each);
      if (earlier) problems.add(`${name} has the tag ${quote(each)}, as ${earlier} does; change one`, place);
      else owners.set(each, name);
    }
  }
}

function checkType(outer: Type, place: Place | undefined, problems: Problems): void {
  for (const type of typesWithin(outer)) {
    if (type.kind === "object") checkKeys(type.fields, undefined, place, problems);
    if (type.kind === "tagged") {
      for (const { fields } of type.variants) checkKeys(fields, type.tagKey, place, problems);
    }
    if (type.kind !== "union") continue;
    type.items.forEach((later, index) => {
      const earlier = type.items.slice(0, index).find((each) => looksLike(each, later));
      if (!earlier) return;
      const fault = `JSON cannot tell ${label(earlier)} from ${label(later)} in this union`;
      problems.add(`${fault}; tell them apart with a literal property, or use @converter`, place);
    });
  }
}

function label(type: Type): string {
  return type.kind === "named" ? type.target.name : type.kind;
}

const WRITTEN_AS_STRING = ["date", "bigint", "typedArray"];
const WRITTEN_AS_ARRAY = ["array", "set", "linkedList", "map"];

/** Whether the first option would load what the second one saves. */
function looksLike(first: Type, second: Type): boolean {
  const kinds = [first.kind, second.kind];
  if (kinds.includes("string")) return kinds.some((kind) => WRITTEN_AS_STRING.includes(kind));
  if (kinds.every((kind) => WRITTEN_AS_ARRAY.includes(kind))) return first.kind !== second.kind;
  const [a, b] = [first, second].map((type) => (type.kind === "named" ? standalone(type.target) : undefined));
  if (!a || !b) return false;
  const fits = (field: Field): boolean => {
    const other = b.find(({ key }) => key === field.key);
    return other ? mayOverlap(field.type, other.type) : isOptional(field);
  };
  return a.every(fits) && b.every((field) => isOptional(field) || a.some(({ key }) => key === field.key));
}

/** The fields of a class that writes no tag. */
function standalone(target: Declaration): readonly Field[] | undefined {
  const owner = schemaOwner(target);
  const isPlain = owner.kind === "class" && !owner.hierarchy && owner.construction.by !== "fromJSON";
  return isPlain && owner.parameters.length === 0 ? owner.fields : undefined;
}

function mayOverlap(a: Type, b: Type): boolean {
  if (a.kind === "literals" && b.kind === "literals") {
    return a.values.some(({ value }) => b.values.some((other) => other.value === value));
  }
  return a.kind === b.kind && label(a) === label(b);
}
