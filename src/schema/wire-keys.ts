import { invalidDefinition, quote } from "../errors/error.js";
import { describeField, type FieldDef, peel, type StructDef } from "./def.js";
import { applyNaming, type Naming } from "./naming.js";
import { RESERVED_KEYS } from "./wire.js";

/**
 * Each field's wire key followed by its aliases. Throws when two things claim one key: at definition,
 * and again under a mapper, whose naming can make new clashes.
 */
export function wireKeys(
  struct: StructDef,
  inlineTagKey: string | undefined,
  mapperNaming?: Naming,
  throughLazy = false,
): string[][] {
  const claims = new Map<string, FieldDef>();
  return struct.fields.map((field) => {
    let key: string | undefined;
    const aliases: string[] = [];
    for (const modifier of peel(field.def, throughLazy).modifiers) {
      if (modifier.kind === "key") key ??= modifier.keys[0];
      else if (modifier.kind === "aliases") aliases.push(...modifier.keys);
    }
    const keys = [key ?? applyNaming(struct.style.naming ?? mapperNaming, field.name), ...aliases];
    for (const each of keys) {
      const other = claims.get(each) ?? field;
      if (other !== field) refuseClash(each, describeField(other), field);
      if (each === inlineTagKey) refuseClash(each, "the tag", field);
      if (RESERVED_KEYS.includes(each)) refuseClash(each, `the format's own ${each}`, field);
      claims.set(each, field);
    }
    return keys;
  });
}

function refuseClash(key: string, earlier: string, field: FieldDef): never {
  return invalidDefinition(
    `wire key ${quote(key)} is used by both ${earlier} and ${describeField(field)}; rename one with .key`,
  );
}
