import type { Tag } from "../../schema/def.js";
import type { ClassDeclaration } from "../model/model.js";
import { Names, typeName } from "../text/names.js";
import { className, commonEnding, ownNames, soleTagUnder, subclassNames } from "./class-names.js";
import { byTag, isMarker, tagOf } from "./find-tag.js";
import type { Group, Grouping } from "./grouping.js";
import type { SampleObject } from "./sample.js";
import { PAYLOAD } from "./wrappings.js";

/** A hierarchy that holds itself under more keys than this is a syntax tree, and none of them names it. */
const MOST_ROLES = 5;

/** Gives each class a name of its own. A name that the samples spell out goes before one made from a field. */
export class Namer {
  readonly #names = new Names();
  readonly #spelled = new Map<Group, Map<Tag, string>>();

  /** `classes` are those that have been named so far. */
  constructor(
    readonly grouping: Grouping,
    readonly rootName: string,
    readonly classes: ReadonlyMap<Group, ClassDeclaration>,
  ) {
    this.#names.claim(rootName);
    for (const group of [...grouping.groups].sort((a, b) => a.objects[0].order - b.objects[0].order)) {
      const { tagKey } = grouping.layoutOf(group);
      if (tagKey === undefined) continue;
      const tags = [...byTag(group.objects, tagKey).keys()];
      const { form } = group.objects[0];
      // LDtk has kinds such as "Tiles" under `__type`, where other programs have the names of classes.
      const namesClasses =
        (form.kind === "tagged" && !!form.wrapping) || (isMarker(tagKey) && tagKey !== "__type");
      const choices = [...ownNames(tags, namesClasses)];
      const claim = (names: string[]): string =>
        names[0] === rootName && tags.length === 1 && this.#isRoot(group)
          ? rootName
          : this.#names.claim(...names);
      this.#spelled.set(group, new Map(choices.map(([tag, names]) => [tag, claim(names)])));
    }
  }

  /** The name of a group's class, or of the base of its hierarchy. */
  className(group: Group): string {
    const { objects } = group;
    const { tagKey } = this.grouping.layoutOf(group);
    const spelled = [...(this.#spelled.get(group)?.values() ?? [])];
    if (tagKey !== undefined && spelled.length === 1 && byTag(objects, tagKey).size === 1) return spelled[0];
    const inner = objects.filter(({ site }) => site.parent && this.grouping.groupOf(site.parent) === group);
    const roles = new Set(inner.map(({ site }) => site.key));
    const held = className(objects, this.rootName);
    const isTree = tagKey !== undefined && roles.size > (PAYLOAD.test(held) ? 0 : MOST_ROLES);
    const name = commonEnding(spelled) ?? (isTree ? "Node" : held);
    if (spelled.includes(name)) return this.#names.claim(`${name}Base`);
    if (this.#isRoot(group) && this.classes.size === 0 && !this.#hasOwnName(group, name))
      return this.rootName;

    let owner: ClassDeclaration | undefined;
    for (let above = objects[0].site.parent; above && !owner; above = above.site.parent) {
      owner = this.classes.get(this.grouping.groupOf(above));
    }
    const variants = new Set(objects.map(({ site }) => this.#variantOf(site.parent)));
    const variant = variants.size === 1 ? [...variants][0] : undefined;
    const choices = [name, (owner?.name ?? this.rootName) + name, ...(variant ? [variant + name] : [])];
    const needsOwner = PAYLOAD.test(name) || (variant && this.grouping.isDecidedByOwner(objects[0]));
    if (needsOwner && owner && (variant ?? owner.name) !== this.rootName)
      return this.#names.claim(choices.at(-1) as string);
    const isBesideTagged = [...this.classes].some(
      ([other, { name: taken, hierarchy }]) =>
        taken === name && hierarchy && other.objects[0].site.key === objects[0].site.key,
    );
    return tagKey === undefined && isBesideTagged
      ? this.#names.claim(`Plain${name}`)
      : this.#names.claim(...choices);
  }

  subclassName(group: Group, tag: Tag): string {
    const base = this.classes.get(group) as ClassDeclaration;
    return this.#spelled.get(group)?.get(tag) ?? this.#names.claim(...subclassNames(tag, base.name));
  }

  containerName({ objects: [{ site, form }] }: Group): string {
    return this.#names.claim(typeName(site.key, "Root") + (form.kind === "values" ? "List" : "Dictionary"));
  }

  #isRoot({ objects }: Group): boolean {
    return objects.some(({ site }) => !site.parent && site.nesting === 0);
  }

  /** The root may be just one kind in a hierarchy that its fields have a better name for. */
  #hasOwnName(group: Group, name: string): boolean {
    const { tagKey } = this.grouping.layoutOf(group);
    const keys = new Set(group.objects.flatMap(({ site }) => (site.parent ? site.key : [])));
    if (tagKey === undefined || keys.size === 0 || name === "Child") return false;
    // `features` names one of the kinds, not all of them.
    return (
      name === "Node" || [...keys].every((key) => soleTagUnder(key, group.objects, tagKey) === undefined)
    );
  }

  /** The name of the subclass that an object became. */
  #variantOf(object: SampleObject | undefined): string | undefined {
    if (!object) return undefined;
    const group = this.grouping.groupOf(object);
    const { tagKey } = this.grouping.layoutOf(group);
    const tag = tagKey === undefined ? undefined : tagOf(object, tagKey);
    return this.classes.get(group)?.hierarchy?.members.find((member) => member.tag?.value === tag)?.name;
  }
}
