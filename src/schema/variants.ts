import { className, describe } from "../errors/describe.js";
import { invalidDefinition, quote } from "../errors/error.js";
import type { Ctor, StructDef, Tag, Variants } from "./def.js";
import { checkClass, checkOption, defineClass, defineStruct, type StructOptions } from "./struct.js";
import { RESERVED_KEYS } from "./wire.js";
import { wireKeys } from "./wire-keys.js";

export interface VariantOptions {
  readonly tag?: string;
  readonly content?: string;
  readonly layout?: "external";
  readonly unknownTags?: Variants["unknownTags"];
}

export interface MemberOptions extends StructOptions {
  readonly aliases?: readonly Tag[];
}

export function defineVariants(options: VariantOptions, base?: Ctor): Variants {
  const { tag: tagKey = "type", content: contentKey, unknownTags = "error" } = options;
  checkOption("layout", options.layout, ["external"]);
  if (typeof unknownTags !== "function") checkOption("unknownTags", unknownTags, ["error", "keep"]);
  for (const key of [tagKey, contentKey]) {
    if (key === "__proto__" || RESERVED_KEYS.includes(key as string)) {
      invalidDefinition(`${quote(key)} is reserved; choose another key for the tag and the content`);
    }
  }
  if (contentKey === tagKey) invalidDefinition(`the tag and the content both use the key ${quote(tagKey)}`);
  if (contentKey !== undefined && options.layout)
    invalidDefinition("give either content or layout, not both");
  const layout = options.layout ?? (contentKey === undefined ? "internal" : "adjacent");
  return {
    tagKey,
    layout,
    contentKey,
    base,
    unknownTags,
    byTag: new Map(),
    byPrototype: new Map(),
    revision: 0,
  };
}

/** The tag's key when it stands among the fields. */
export function inlineTagKey(variants: Variants | undefined): string | undefined {
  return variants?.layout === "internal" ? variants.tagKey : undefined;
}

/** Current members in the order of registration, without their aliases. */
export function membersOf(variants: Variants): StructDef[] {
  return [...new Set(variants.byTag.values())];
}

/** The state behind a registry: its shared options and its growing tables. */
export class MemberTable {
  readonly variants: Variants;
  sealed = false;
  readonly #shared: StructDef;

  constructor(base: Ctor, options: StructOptions & VariantOptions) {
    this.variants = defineVariants(options, checkClass(base));
    this.#shared = {
      ...defineStruct(className(base), options, "$baseVersion"),
      tagKey: this.variants.tagKey,
    };
    wireKeys(this.#shared, inlineTagKey(this.variants));
  }

  add(tag: Tag, ctor: Ctor, options: MemberOptions, replace: boolean): void {
    const { variants } = this;
    const { byTag, byPrototype } = variants;
    const previous = byTag.get(tag)?.tag === tag ? byTag.get(tag) : undefined;
    if (previous?.ctor === ctor && !replace) return;

    const member: StructDef = { ...defineClass(ctor, options, this.#shared, variants.base), tag };
    const { label } = member;
    if (this.sealed && !(replace && previous)) {
      invalidDefinition(`the registry of ${this.#shared.label} is sealed; register ${label} before .seal()`);
    }
    this.checkSubclass(ctor);
    wireKeys(member, inlineTagKey(variants));
    const tags = [tag, ...(options.aliases ?? [])];
    const replaced = replace ? previous : undefined;
    for (const each of tags) this.#checkTag(each, label, replaced);

    // Instances made before a hot reload keep their old prototype, and earlier tags their saves.
    if (replaced) {
      for (const [key, other] of byTag) if (other === replaced) byTag.set(key, member);
      for (const list of byPrototype.values())
        if (list.includes(replaced)) list[list.indexOf(replaced)] = member;
    }
    for (const each of tags) byTag.set(each, member);
    byPrototype.set(ctor.prototype, [...new Set([...(byPrototype.get(ctor.prototype) ?? []), member])]);
    variants.revision++;
  }

  checkSubclass(ctor: Ctor): void {
    const base = this.variants.base as Ctor;
    if (checkClass(ctor) !== base && !(ctor.prototype instanceof base)) {
      invalidDefinition(`${className(ctor)} does not extend ${className(base)}, the base of this registry`);
    }
  }

  #checkTag(tag: Tag, label: string, replaced: StructDef | undefined): void {
    const { byTag, layout } = this.variants;
    if (typeof tag !== "string" && !Number.isFinite(tag)) {
      invalidDefinition(`a tag is a string or a finite number, but that of ${label} is ${describe(tag)}`);
    }
    const external = layout === "external";
    if (external && RESERVED_KEYS.includes(tag as string)) {
      invalidDefinition(`tag ${quote(tag)} of ${label} clashes with the format's own ${tag}`);
    }
    const other = external ? memberForKey(this.variants, String(tag)) : byTag.get(tag);
    if (other && other !== replaced) {
      invalidDefinition(
        `tag ${quote(tag)} is used by both ${other.label} and ${label}; change one, or use .replace`,
      );
    }
  }
}

/** As an object's key, the tags 1 and "1" are the same. */
export function memberForKey({ byTag }: Variants, key: string): StructDef | undefined {
  return byTag.get(key) ?? (String(Number(key)) === key ? byTag.get(Number(key)) : undefined);
}
