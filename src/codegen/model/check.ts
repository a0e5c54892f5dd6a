import { quote } from "../../errors/error.js";
import { RESERVED_KEYS } from "../../schema/wire.js";
import type { Field, Hierarchy, Model, Type } from "./model.js";
import { looksLike } from "./overlap.js";
import type { Place, Problems } from "./problems.js";
import { typesWithin } from "./types.js";

/** Finds what would make the emitted module fail to compile, to load, or to tell values apart. */
export function checkModel({ declarations }: Model, problems: Problems): void {
  for (const declaration of declarations) {
    const { name, place } = declaration;
    if (declaration.kind === "alias") {
      checkType(declaration.type, place, problems);
      if (declaration.isHidden && declaration.parameters.length > 0) {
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
    const fix = "give one of them another key";
    if (earlier) problems.add(`the key ${quote(key)} is used by both ${earlier} and ${claimant}; ${fix}`, at);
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
      const fix =
        earlier === name && each === name ? "give one of the two classes another with @tag" : "change one";
      if (earlier) problems.add(`${name} has the tag ${quote(each)}, as ${earlier} does; ${fix}`, place);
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
      const flag = later.kind === "named" ? "pass --tags class-name, " : "";
      problems.add(`${fault}; ${flag}tell them apart with a literal property, or use @converter`, place);
    });
  }
}

function label(type: Type): string {
  return type.kind === "named" ? type.target.name : type.kind;
}
