import { className, describe } from "../errors/describe.js";
import { invalidDefinition, quote } from "../errors/error.js";
import type { Ctor, StructDef, Tag, Variants } from "./def.js";
import {
  type BranchOptions,
  CLASS_OPTIONS,
  checkOption,
  type MemberOptions,
  type StructOptions,
  type VariantOptions,
} from "./options.js";
import { checkClass, defineClass, defineLevel } from "./struct.js";
import { BASE_VERSION, branchVersionKey, RESERVED_KEYS } from "./wire.js";
import { wireKeys } from "./wire-keys.js";

const REGISTRY_OPTIONS = [
  "tag",
  "content",
  "layout",
  "unknownTags",
  "defaultTag",
  "retired",
  ...CLASS_OPTIONS,
];
const BRANCH_OPTIONS = [...CLASS_OPTIONS, "name"];
const MEMBER_OPTIONS = [...CLASS_OPTIONS, "aliases"];

export function defineVariants(options: VariantOptions, base?: Ctor): Variants {
  const { tag: tagKey = "type", content: contentKey, unknownTags = "error" } = options;
  checkOption("layout", options.layout, ["external", "array"]);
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
    defaultTag: options.defaultTag === undefined ? undefined : asTag(options.defaultTag, "defaultTag"),
    retired: retiredTags(options.retired),
    byTag: new Map(),
    byPrototype: new Map(),
    branches: base && new Map(),
    revision: 0,
  };
}

export function asTag(tag: unknown, role: string): Tag {
  if (typeof tag === "string" || Number.isFinite(tag)) return tag as Tag;
  return invalidDefinition(`a tag is a string or a finite number, but ${role} is ${describe(tag)}`);
}

export function retiredTags(tags: readonly Tag[] = []): ReadonlySet<Tag> | undefined {
  if (!Array.isArray(tags)) invalidDefinition(`retired is a list of tags, got ${describe(tags)}`);
  return tags.length > 0 ? new Set(tags.map((tag) => asTag(tag, "one in retired"))) : undefined;
}

/** The tag's key when it stands among the fields. */
export function inlineTagKey(variants: Variants | undefined): string | undefined {
  return variants?.layout === "internal" ? variants.tagKey : undefined;
}

/** Current members in the order of registration, without their aliases. */
export function membersOf(variants: Variants): StructDef[] {
  return [...new Set(variants.byTag.values())];
}

export function descendsFrom(ctor: Ctor | undefined, ancestor: Ctor): boolean {
  return ctor === ancestor || ctor?.prototype instanceof ancestor;
}

export function checkSubclass(ctor: Ctor, base: Ctor): void {
  if (!descendsFrom(checkClass(ctor), base)) {
    invalidDefinition(`${className(ctor)} does not extend ${className(base)}, the base of this registry`);
  }
}

/** A registry, or a branch of one: the options that its members inherit, and the tables that all levels share. */
export class Level {
  sealed = false;

  private constructor(
    readonly variants: Variants,
    readonly ctor: Ctor,
    readonly inherited: StructDef,
    readonly parent?: Level,
  ) {
    wireKeys(inherited, inlineTagKey(variants));
  }

  static root(base: Ctor, options: StructOptions & VariantOptions): Level {
    const variants = defineVariants(options, checkClass(base));
    const level = defineLevel(className(base), options, REGISTRY_OPTIONS, BASE_VERSION);
    return new Level(variants, base, { ...level, tagKey: variants.tagKey });
  }

  branch(ctor: Ctor, options: BranchOptions): Level {
    const { inherited } = this;
    checkSubclass(ctor, this.ctor);
    // Class names do not survive minifying, so a branch goes by its depth.
    const key = branchVersionKey(options.name ?? String(inherited.versions.length));
    const other = inherited.versions.find((version) => version.key === key);
    if (other)
      invalidDefinition(`${other.label} and ${className(ctor)} both use ${key}; give one another name`);
    const level = defineLevel(className(ctor), options, BRANCH_OPTIONS, key, inherited);
    this.variants.branches?.set(ctor.prototype, level);
    return new Level(this.variants, ctor, level, this);
  }

  add(tag: Tag, ctor: Ctor, options: MemberOptions, replace: boolean): void {
    const { variants } = this;
    const previous = currentMember(variants, tag);
    if (previous?.ctor === ctor && !replace) return;

    const member: StructDef = {
      ...defineClass(ctor, options, MEMBER_OPTIONS, this.inherited, variants.base),
      tag,
    };
    for (let level: Level | undefined = this; level && !(replace && previous); level = level.parent) {
      if (!level.sealed) continue;
      invalidDefinition(
        `the registry of ${level.inherited.label} is sealed; register ${member.label} before .seal()`,
      );
    }
    checkSubclass(ctor, this.ctor);
    wireKeys(member, inlineTagKey(variants));
    addMember(variants, member, options.aliases ?? [], replace ? previous : undefined);
  }
}

/** The member whose tag this is, and not one that has it as an alias. */
export function currentMember({ byTag }: Variants, tag: Tag): StructDef | undefined {
  const member = byTag.get(tag);
  return member?.tag === tag ? member : undefined;
}

export function addMember(
  variants: Variants,
  member: StructDef,
  aliases: readonly Tag[],
  replaced: StructDef | undefined,
): void {
  const { byTag, byPrototype } = variants;
  const { prototype } = member.ctor as Ctor;
  const tags = [member.tag as Tag, ...aliases];
  for (const tag of tags) checkTag(variants, tag, member.label, replaced);

  // Instances made before a hot reload keep their old prototype, and earlier tags their saves.
  if (replaced) {
    for (const [key, other] of byTag) if (other === replaced) byTag.set(key, member);
    for (const list of byPrototype.values())
      if (list.includes(replaced)) list[list.indexOf(replaced)] = member;
  }
  for (const tag of tags) byTag.set(tag, member);
  const others = byPrototype.get(prototype) ?? [];
  if (!others.includes(member)) byPrototype.set(prototype, [...others, member]);
  variants.revision++;
}

function checkTag(variants: Variants, tag: Tag, label: string, replaced: StructDef | undefined): void {
  asTag(tag, `that of ${label}`);
  const external = variants.layout === "external";
  if (
    [...(variants.retired ?? [])].some((each) => (external ? String(each) === String(tag) : each === tag))
  ) {
    invalidDefinition(`tag ${quote(tag)} of ${label} is retired; take it out of retired, or choose another`);
  }
  if (external && RESERVED_KEYS.includes(tag as string)) {
    invalidDefinition(`tag ${quote(tag)} of ${label} clashes with the format's own ${tag}`);
  }
  const other = external ? memberForKey(variants, String(tag)) : variants.byTag.get(tag);
  if (other && other !== replaced) {
    invalidDefinition(
      `tag ${quote(tag)} is used by both ${other.label} and ${label}; change one, or use .replace`,
    );
  }
}

/** As an object's key, the tags 1 and "1" are the same. */
export function memberForKey({ byTag }: Variants, key: string): StructDef | undefined {
  return byTag.get(key) ?? (String(Number(key)) === key ? byTag.get(Number(key)) : undefined);
}
