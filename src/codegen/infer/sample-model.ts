import type { Tag } from "../../schema/def.js";
import type { ClassDeclaration, Declaration, Field, Hierarchy, Type, Version } from "../model/model.js";
import { JSON_TYPE, named, newClass, typesWithin } from "../model/types.js";
import { propertyNames } from "../text/names.js";
import { soleTagUnder } from "./class-names.js";
import { byTag } from "./find-tag.js";
import { fractionalKeys } from "./fractions.js";
import type { Group, Grouping } from "./grouping.js";
import { isOpenEnded } from "./known-formats.js";
import { Namer } from "./namer.js";
import { orderedKeys, profileOf, requiredKeys } from "./profile.js";
import {
  contentOf,
  formId,
  groupedBy,
  objectsIn,
  PLAIN,
  type Sample,
  type SampleObject,
  valuesAt,
} from "./sample.js";
import { DEEPEST_TYPE, valueType } from "./value-type.js";

/** A union takes the first option that fits, so those that check the most come first. */
const FORM_ORDER = ["tagged", "values", "dictionary", "plain"];

/** Turns settled groups into classes, from the root outwards. */
export class SampleModeller {
  readonly declarations: Declaration[] = [];
  /** Lists and dictionaries that would be saved as another option of their union. */
  readonly ambiguous = new Set<Group>();
  /** The values that the model has as plain JSON. */
  readonly untyped: Sample[] = [];
  readonly #classes = new Map<Group, ClassDeclaration>();
  readonly #containers = new Map<Group, Type>();
  readonly #namer: Namer;

  constructor(
    readonly grouping: Grouping,
    rootName: string,
    readonly isEscaped: boolean,
  ) {
    this.#namer = new Namer(grouping, rootName, this.#classes);
  }

  /** Fills `declarations`, and gives the type of the roots. */
  model(roots: readonly Sample[]): Type {
    const type = this.#fieldType(roots, "", false);
    // Filling a class adds the classes of its fields to the end of the map.
    for (const [group, declaration] of this.#classes) this.#fill(declaration, group);
    return this.isEscaped ? { kind: "escaped", item: type } : type;
  }

  #fieldType(values: readonly Sample[], key: string, isFractional: boolean): Type {
    const type = this.#type(values, key, isFractional, 0);
    const showsKeys = typesWithin(type).some(({ kind }) => ["record", "taggedRecord", "json"].includes(kind));
    return this.isEscaped && showsKeys ? { kind: "unescaped", item: type } : type;
  }

  #type(values: readonly Sample[], key: string, isFractional: boolean, depth: number): Type {
    const objectTypes = (objects: readonly SampleObject[], at: number, besideArrays: boolean): Type[] => {
      const rank = ([{ form }]: SampleObject[]): number => FORM_ORDER.indexOf(form.kind);
      const forms = [...groupedBy(objects, formId).values()].sort((a, b) => rank(a) - rank(b));
      this.#checkUnion(
        forms.map(([first]) => first),
        besideArrays,
      );
      return forms.map((some) => this.#objectType(some, key, at));
    };
    const giveUp = (some: readonly Sample[]): Type => {
      this.untyped.push([...some]);
      return JSON_TYPE;
    };
    return valueType(values, { key, isFractional, isEscaped: this.isEscaped, objectTypes, giveUp }, depth);
  }

  /** Once loaded, nothing shows which of two lists or records a value was. */
  #checkUnion(options: readonly SampleObject[], besideArrays: boolean): void {
    const having = (kind: string): SampleObject[] => options.filter(({ form }) => form.kind === kind);
    const rivals = { values: Number(besideArrays), dictionary: having("plain").length };
    for (const [kind, others] of Object.entries(rivals)) {
      if (having(kind).length + others < 2) continue;
      for (const object of having(kind)) this.ambiguous.add(this.grouping.groupOf(object));
    }
  }

  #objectType(objects: readonly SampleObject[], key: string, depth: number): Type {
    const group = this.grouping.groupOf(objects[0]);
    if (this.grouping.layoutOf(group).isContainer) return this.#containerType(group, depth);
    const declaration = this.#classes.get(group) ?? this.#declare(group);
    return named(this.#subclassFor(objects, key, group) ?? declaration);
  }

  /** A field that holds one subclass has that type, if it is named after it or the base would say nothing. */
  #subclassFor(objects: readonly SampleObject[], key: string, group: Group): ClassDeclaration | undefined {
    const { tagKey, profile } = this.grouping.layoutOf(group);
    const [tag, ...others] = tagKey === undefined ? [] : byTag(objects, tagKey).keys();
    if (tagKey === undefined || others.length > 0) return undefined;
    const members = this.#classes.get(group)?.hierarchy?.members ?? [];
    const member = members.find((each) => each.tag?.value === tag);
    const isMixedBag = objects[0].form !== PLAIN && members.length > 12 && requiredKeys(profile).length === 1;
    const isSure = isMixedBag && new Set(objects).size > 2;
    return isSure || soleTagUnder(key, group.objects, tagKey) === tag ? member : undefined;
  }

  #containerType(group: Group, depth: number): Type {
    const known = this.#containers.get(group);
    if (known || depth > DEEPEST_TYPE) return known ?? JSON_TYPE;
    // A container that holds itself, with no class between, has no type to name.
    this.#containers.set(group, JSON_TYPE);
    const { form } = group.objects[0];
    const isShared = group.objects.some((object) => object.isShared);
    const values = group.objects.flatMap((object) => [...contentOf(object)].map(([, value]) => value));
    const item = this.#type(
      form.kind === "values" ? (values as Sample[][]).flat() : values,
      "",
      false,
      depth,
    );
    let type: Type =
      form.kind === "values"
        ? { kind: "values", item: { kind: "array", item }, tag: form.tag, alwaysId: isShared }
        : form.kind === "dictionary"
          ? { kind: "taggedRecord", item, tagKey: form.tagKey, tag: form.tag }
          : { kind: "record", item };
    if (isShared && form.kind !== "values") type = { kind: "shared", item: type };
    const hasFunctions = typesWithin(type).some(({ kind }) => kind === "taggedRecord" || kind === "json");
    if (hasFunctions && group.objects.some((object) => object.isReferredTo)) {
      // Two fields can share a value only under equal schemas, and no two converters or refinements are equal.
      const alias = { kind: "alias", name: this.#namer.containerName(group), parameters: [], type } as const;
      this.declarations.push(alias);
      type = named(alias);
    }
    this.#containers.set(group, type);
    return type;
  }

  /** The class of a group, with its subclasses but without fields. A tag with one value needs no base. */
  #declare(group: Group): ClassDeclaration {
    const base = newClass(this.#namer.className(group));
    this.#classes.set(group, base);
    const { objects } = group;
    const { tagKey, profile } = this.grouping.layoutOf(group);
    if (tagKey === undefined) return base;
    const tags = [...byTag(objects, tagKey).keys()];
    const wrapping = objects[0].form.kind === "tagged" ? objects[0].form.wrapping : undefined;
    const hierarchy: Hierarchy = {
      base,
      tagKey: wrapping ? (["type", "kind"].find((key) => !profile.keys.has(key)) ?? "$tag") : tagKey,
      ...wrapping,
      shared: base.fields,
      members: [],
      version: latest(objects, "baseVersion"),
      keepsUnknownTags: isOpenEnded(tags),
    };
    Object.assign(base, { hierarchy, isAbstract: tags.length > 1 });
    for (const value of tags) {
      const member = base.isAbstract
        ? { ...newClass(this.#namer.subclassName(group, value)), parent: base }
        : base;
      hierarchy.members.push(Object.assign(member, { hierarchy, tag: { value } }));
    }
    return base;
  }

  #fill(declaration: ClassDeclaration, group: Group): void {
    const { objects } = group;
    const { tagKey } = this.grouping.layoutOf(group);
    const { hierarchy } = declaration;
    const variants = tagKey === undefined ? new Map<Tag, SampleObject[]>() : byTag(objects, tagKey);
    const common = declaration.isAbstract ? this.#commonKeys([...variants.values()]) : undefined;
    const fields = (within: readonly SampleObject[], areCommon: boolean): Field[] => {
      const keys = orderedKeys(within).filter(
        (key) => key !== tagKey && (common?.has(key) ?? true) === areCommon,
      );
      const taken = hierarchy ? [hierarchy.tagKey, ...declaration.fields.map(({ name }) => name)] : [];
      const isFractional = fractionalKeys(within, objects);
      return propertyNames(keys, taken).map((name, index): Field => {
        const key = keys[index];
        const values = valuesAt(within, key);
        const type = this.#fieldType(values, key, isFractional(key));
        return { name, key, type: values.length < within.length ? { kind: "optional", item: type } : type };
      });
    };
    this.declarations.push(declaration);
    declaration.fields.push(...fields(objects, true));
    if (!declaration.isAbstract) declaration.version = latest(objects, "version");
    else {
      [...variants.values()].forEach((within, index) => {
        const member = (hierarchy as Hierarchy).members[index];
        member.fields = [...declaration.fields, ...fields(within, false)];
        member.version = latest(within, "version");
        this.declarations.push(member);
      });
    }
  }

  /** The keys that every variant has, or that several sometimes have, with a type that one already needs. */
  #commonKeys(variants: readonly SampleObject[][]): Set<string> {
    const profiles = variants.map(profileOf);
    const objects = variants.flat();
    const isCommon = (key: string): boolean => {
      const all = profiles.flatMap(({ keys }) => keys.get(key) ?? []);
      const occasional = profiles.filter(({ keys, count }) => (keys.get(key)?.count ?? count) < count);
      const isWidespread =
        all.length === profiles.length || occasional.length > Math.max(1, profiles.length / 4);
      const kinds = new Set(all.flatMap((each) => [...each.kinds]));
      if (!isWidespread || !all.some((each) => each.kinds.size === kinds.size)) return false;
      const groupsIn = (within: readonly SampleObject[]): number =>
        new Set(objectsIn(valuesAt(within, key)).map((child) => this.grouping.groupOf(child))).size;
      const groups = groupsIn(objects);
      return variants.some((within) => groupsIn(within) === groups);
    };
    return new Set([...new Set(profiles.flatMap(({ keys }) => [...keys.keys()]))].filter(isCommon));
  }
}

function latest(objects: readonly SampleObject[], marker: "version" | "baseVersion"): Version {
  return { current: objects.reduce((highest, object) => Math.max(highest, object[marker]), 1) };
}
