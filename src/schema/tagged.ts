import { invalidDefinition, quote } from "../errors/error.js";
import { defOf, type StructDef, type Tag, type Variants } from "./def.js";
import { asTag, defineVariants } from "./variants.js";
import { wireKeys } from "./wire-keys.js";

/** The variants of `t.tagged`, from an object by tag or from a list of pairs. */
export function defineTagged(tagKey: string, members: object): Variants {
  const variants = defineVariants({ tag: tagKey });
  const byNumber = new Map<Tag, StructDef>();
  const isList = Array.isArray(members) && members.every(Array.isArray);
  for (const [given, member] of isList ? members : Object.entries(members)) {
    const tag = asTag(given, "that of a variant");
    const label = `variant ${quote(tag)}`;
    const def = defOf(member, label);
    if (def.kind !== "struct") return invalidDefinition(`${label} must be a t.object with no modifier`);
    if (def.struct.fields.some((field) => field.name === tagKey)) {
      invalidDefinition(
        `field ${quote(tagKey)} of ${label} clashes with the tag ${quote(tagKey)}; leave it out`,
      );
    }
    if (variants.byTag.has(tag)) invalidDefinition(`${label} is listed twice; change one`);
    const struct = { ...def.struct, label, tag, tagKey };
    wireKeys(struct, tagKey);
    variants.byTag.set(tag, struct);
    const number = Number(tag);
    if (!isList && Number.isFinite(number) && String(number) === tag)
      byNumber.set(number, { ...struct, tag: number });
  }
  return byNumber.size > 0 ? { ...variants, byNumber } : variants;
}
