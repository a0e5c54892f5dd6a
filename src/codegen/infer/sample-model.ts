import type { Tag } from "../../schema/def.js";
import type { ClassDeclaration, Field, Hierarchy, Type, Version } from "../model/model.js";
import { JSON_TYPE, named, newClass } from "../model/types.js";
import { Names, propertyNames } from "../text/names.js";
import { className, soleTagUnder, subclassNames } from "./class-names.js";
import { byTag } from "./find-tag.js";
import { fractionalKeys } from "./fractions.js";
import type { Group, Grouping } from "./grouping.js";
import { isOpenEnded } from "./known-formats.js";
import { orderedKeys, profileOf } from "./profile.js";
import { eachLeaf, type Sample, SampleObject, valuesAt } from "./sample.js";
import { DEEPEST_TYPE, valueType } from "./value-type.js";

/** Names that say nothing without the class that holds them. */
const PAYLOAD = /^(Data|Value|Payload|Content|Params|Body)$/;

/** Turns settled groups into classes, from the root outwards. */
export class SampleModeller {
  readonly #declarations: ClassDeclaration[] = [];
  readonly #classes = new Map<Group, ClassDeclaration>();
  readonly #records = new Map<Group, Type>();
  readonly #names = new Names();

  constructor(
    readonly grouping: Grouping,
    readonly rootName: string,
  ) {
    this.#names.claim(rootName);
  }

  /** The classes, and the type of the roots. */
  model(roots: readonly Sample[]): { declarations: ClassDeclaration[]; type: Type } {
    const type = this.#type(roots, "", false);
    // Filling a class adds the classes of its fields to the end of the map.
    for (const [group, declaration] of this.#classes) this.#fill(declaration, group);
    return { declarations: this.#declarations, type };
  }

  #type(values: readonly Sample[], key: string, isFractional: boolean, depth = 0): Type {
    const objectType = (object: SampleObject, at: number): Type => {
      const group = this.grouping.groupOf(object);
      return this.#subclassFor(values, key, group) ?? this.#objectType(group, at);
    };
    return valueType(values, { key, isFractional, objectType }, depth);
  }

  /** A field that is named after one subclass, and holds no other, has that type. */
  #subclassFor(values: readonly Sample[], key: string, group: Group): Type | undefined {
    const hierarchy = this.#classes.get(group)?.hierarchy;
    if (!hierarchy) return undefined;
    const tag = soleTagUnder(key, group.objects, hierarchy.tagKey);
    const member = hierarchy.members.find((each) => each.tag?.value === tag);
    if (!member) return undefined;
    // A shared object's site is only the first field that holds it.
    const tags = new Set<Sample | undefined>();
    eachLeaf(
      [...values],
      (leaf) => leaf instanceof SampleObject && tags.add(leaf.entries.get(hierarchy.tagKey)),
    );
    return tags.size === 1 && tags.has(tag) ? named(member) : undefined;
  }

  #objectType(group: Group, depth: number): Type {
    if (this.grouping.layoutOf(group).isRecord) return this.#recordType(group, depth);
    const declaration = this.#classes.get(group) ?? newClass(this.#nameOf(group));
    this.#classes.set(group, declaration);
    return named(declaration);
  }

  #recordType(group: Group, depth: number): Type {
    const known = this.#records.get(group);
    if (known || depth > DEEPEST_TYPE) return known ?? JSON_TYPE;
    // A record that holds itself, with no class between, has no type to name.
    this.#records.set(group, JSON_TYPE);
    const values = group.objects.flatMap(({ entries }) => [...entries.values()]);
    const record: Type = { kind: "record", item: this.#type(values, "", false, depth) };
    const type: Type = group.objects.some(({ isShared }) => isShared)
      ? { kind: "shared", item: record }
      : record;
    this.#records.set(group, type);
    return type;
  }

  #nameOf(group: Group): string {
    const { objects } = group;
    const isRoot = objects.some(({ site }) => !site.parent && site.nesting === 0);
    const name = className(objects, this.rootName);
    if (isRoot && this.#classes.size === 0 && !this.#hasOwnName(group, name)) return this.rootName;
    let owner: ClassDeclaration | undefined;
    for (let above = objects[0].site.parent; above && !owner; above = above.site.parent) {
      owner = this.#classes.get(this.grouping.groupOf(above));
    }
    const qualified = (owner?.name ?? this.rootName) + name;
    const variants = new Set(objects.map(({ site }) => this.#variantOf(site.parent)));
    const [variant] = variants;
    const isPayload = variants.size === 1 && variant && PAYLOAD.test(name);
    if (isPayload) return this.#names.claim(variant + name);
    const needsOwner = PAYLOAD.test(name) && owner !== undefined && owner.name !== this.rootName;
    return needsOwner ? this.#names.claim(qualified) : this.#names.claim(name, qualified);
  }

  /** The root may be just one kind in a hierarchy that its fields have a better name for. */
  #hasOwnName(group: Group, name: string): boolean {
    const { tagKey } = this.grouping.layoutOf(group);
    const keys = new Set(group.objects.flatMap(({ site }) => (site.parent ? site.key : [])));
    if (tagKey === undefined || keys.size === 0 || name === "Child") return false;
    // `features` names one of the kinds, not all of them.
    return [...keys].every((key) => soleTagUnder(key, group.objects, tagKey) === undefined);
  }

  /** The name of the subclass that an object became. */
  #variantOf(object: SampleObject | undefined): string | undefined {
    const hierarchy = object && this.#classes.get(this.grouping.groupOf(object))?.hierarchy;
    const tag = hierarchy && object.entries.get(hierarchy.tagKey);
    return hierarchy?.members.find((member) => member.tag?.value === tag)?.name;
  }

  #fill(declaration: ClassDeclaration, group: Group): void {
    const { objects } = group;
    const { tagKey } = this.grouping.layoutOf(group);
    const fields = (within: readonly SampleObject[], keys: string[], taken: string[]): Field[] => {
      const isFractional = fractionalKeys(within, objects);
      return propertyNames(keys, taken).map((name, index): Field => {
        const key = keys[index];
        const values = valuesAt(within, key);
        const type = this.#type(values, key, isFractional(key));
        return { name, key, type: values.length < within.length ? { kind: "optional", item: type } : type };
      });
    };
    this.#declarations.push(declaration);
    if (tagKey === undefined) {
      declaration.fields = fields(objects, orderedKeys(objects), []);
      declaration.version = latest(objects, "version");
      return;
    }

    const variants = byTag(objects, tagKey) as Map<Tag, SampleObject[]>;
    const common = this.#commonKeys([...variants.values()]);
    const shared: Field[] = [];
    const hierarchy: Hierarchy = {
      base: declaration,
      tagKey,
      shared,
      members: [],
      version: latest(objects, "baseVersion"),
      keepsUnknownTags: isOpenEnded([...variants.keys()]),
    };
    for (const value of variants.keys()) {
      const member = newClass(this.#names.claim(...subclassNames(value, declaration.name)));
      hierarchy.members.push({ ...member, hierarchy, parent: declaration, tag: { value } });
    }
    Object.assign(declaration, { isAbstract: true, fields: shared, hierarchy });
    const keysOf = (within: readonly SampleObject[], areCommon: boolean): string[] =>
      orderedKeys(within).filter((key) => key !== tagKey && common.has(key) === areCommon);
    shared.push(...fields(objects, keysOf(objects, true), [tagKey]));
    [...variants.values()].forEach((within, index) => {
      const member = hierarchy.members[index];
      const taken = [tagKey, ...shared.map(({ name }) => name)];
      member.fields = [...shared, ...fields(within, keysOf(within, false), taken)];
      member.version = latest(within, "version");
      this.#declarations.push(member);
    });
  }

  /** The keys that every variant has, or that several sometimes have, with a type that one already needs. */
  #commonKeys(variants: readonly SampleObject[][]): Set<string> {
    const profiles = variants.map(profileOf);
    const isCommon = (key: string): boolean => {
      const all = profiles.flatMap(({ keys }) => keys.get(key) ?? []);
      const occasional = profiles.filter(({ keys, count }) => (keys.get(key)?.count ?? count) < count);
      const kinds = new Set(all.flatMap((each) => [...each.kinds]));
      const groups = new Set(all.flatMap(({ child }) => (child ? this.grouping.groupOf(child) : [])));
      const isWidespread = all.length === profiles.length || occasional.length > 1;
      return isWidespread && groups.size <= 1 && all.some((each) => each.kinds.size === kinds.size);
    };
    return new Set([...new Set(profiles.flatMap(({ keys }) => [...keys.keys()]))].filter(isCommon));
  }
}

function latest(objects: readonly SampleObject[], marker: "version" | "baseVersion"): Version {
  return { current: objects.reduce((highest, object) => Math.max(highest, object[marker]), 1) };
}
