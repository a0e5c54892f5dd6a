import { invalidDefinition, quote } from "../errors/error.js";
import { peel, type StructDef } from "./def.js";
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
  const claims = new Map(RESERVED_KEYS.map((key) => [key, `the format's own ${key}`]));
  const claim = (key: string, claimant: string): void => {
    const earlier = claims.get(key);
    if (earlier) {
      invalidDefinition(
        `wire key ${quote(key)} is used by both ${earlier} and ${claimant}; rename one with .key`,
      );
    }
    claims.set(key, claimant);
  };
  if (inlineTagKey !== undefined) claim(inlineTagKey, "the tag");
  return struct.fields.map(({ name, def, owner }) => {
    const { modifiers } = peel(def, throughLazy);
    const given = (kind: string): string[] =>
      modifiers.flatMap((modifier) => (modifier.kind === kind && "keys" in modifier ? modifier.keys : []));
    const key = given("key")[0] ?? applyNaming(struct.style.naming ?? mapperNaming, name);
    const keys = [...new Set([key, ...given("aliases")])];
    for (const each of keys) claim(each, `field ${quote(name)} of ${owner}`);
    return keys;
  });
}
