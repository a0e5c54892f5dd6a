import { VALUE } from "../../schema/wire.js";
import { decidedFields } from "./decided-fields.js";
import { isRecord } from "./find-record.js";
import { allHaveTag, byTag, findTag, isTagName, tagOf } from "./find-tag.js";
import { type Profile, profileOf } from "./profile.js";
import { contentOf, eachLeaf, formId, type Sample, SampleObject } from "./sample.js";

/** Objects that will have one type: a class, a hierarchy, a record or a list under `$values`. */
export interface Group {
  readonly objects: SampleObject[];
  layout?: Layout;
  /** Whether objects have joined since the layout was chosen. */
  hasGrown: boolean;
  /** An object from each of its fields. The others in that field join that object's group. */
  readonly slots: Map<string, SampleObject>;
}

export interface Layout {
  readonly profile: Profile;
  /** Its objects are records or lists, and become no class. */
  readonly isContainer: boolean;
  /** A few of its objects may lack the tag. They get a group of their own the next time. */
  readonly tagKey: string | undefined;
  /** The fields whose keys the tag decides, once that has been asked. */
  decided?: ReadonlyMap<string, unknown>;
}

/**
 * Sorts objects into groups, keeping one rule: all objects of one form in one field of one class are in one group.
 * Groups only ever merge, so it ends; the smaller one moves, so long chains stay cheap.
 */
export class Grouping {
  readonly groups = new Set<Group>();
  /** Whether some object's children were placed before its tag was known. */
  hasLateTag = false;
  readonly #placedBy = new Map<SampleObject, string | undefined>();
  readonly #groupOf = new Map<SampleObject, Group>();
  #queue: SampleObject[] = [];

  /** `tag` is the only key that may be a tag, or false for none. */
  constructor(
    roots: Sample[],
    readonly tag: string | false | undefined,
  ) {
    const slots = new Map<string, SampleObject>();
    for (const root of roots) {
      eachLeaf(root, (leaf, nesting) => {
        if (!(leaf instanceof SampleObject)) return;
        leaf.site = { parent: undefined, key: "", nesting };
        this.#fill(slots, formId(leaf), leaf);
      });
    }
    this.settle();
  }

  groupOf(object: SampleObject): Group {
    return this.#groupOf.get(object) as Group;
  }

  layoutOf(group: Group): Layout {
    if (!group.layout) {
      group.objects.sort((a, b) => a.order - b.order);
      group.layout = this.#chooseLayout(group.objects);
      group.hasGrown = false;
    }
    return group.layout;
  }

  /** Whether the tag of the object that holds this one decides which keys it has. */
  isDecidedByOwner({ site: { parent, key } }: SampleObject): boolean {
    if (!parent) return false;
    const owners = this.groupOf(parent);
    const layout = this.layoutOf(owners);
    if (layout.tagKey === undefined) return false;
    layout.decided ??= decidedFields(byTag(owners.objects, layout.tagKey));
    return layout.decided.has(key);
  }

  merge(a: SampleObject, b: SampleObject): void {
    const [kept, moved] = [this.groupOf(a), this.groupOf(b)].sort(
      (x, y) => y.objects.length - x.objects.length,
    );
    if (kept === moved) return;
    this.groups.delete(moved);
    for (const object of moved.objects) this.#join(kept, object);
  }

  /** Restores the rule after merges, which may also have brought a tag to light. */
  settle(): void {
    // Layouts go first: placing children as the entries of a record, say, could not be undone.
    for (this.#renewLayouts(); this.#queue.length > 0; this.#renewLayouts()) {
      for (const object of this.#queue) this.#placeChildren(object);
      this.#queue = [];
    }
  }

  #renewLayouts(): void {
    for (const group of this.groups) {
      const before = group.layout;
      if (!group.hasGrown) continue;
      group.layout = undefined;
      const after = this.layoutOf(group);
      if (!before || (after.isContainer === before.isContainer && after.tagKey === before.tagKey)) continue;
      group.slots.clear();
      for (const object of group.objects) this.#queue.push(object);
    }
  }

  #chooseLayout(objects: readonly SampleObject[]): Layout {
    const profile = profileOf(objects);
    const { form } = objects[0];
    if (form.kind === "tagged") return { profile, tagKey: form.tagKey, isContainer: false };
    if (form.kind !== "plain") return { profile, tagKey: undefined, isContainer: true };
    const tagKey = profile.keys.has(VALUE) ? undefined : this.#chooseTag(objects, profile);
    const isVersioned = objects.some((object) => object.isVersioned);
    return {
      profile,
      tagKey,
      isContainer: tagKey === undefined && !isVersioned && isRecord(objects, profile),
    };
  }

  #chooseTag(objects: readonly SampleObject[], profile: Profile): string | undefined {
    const { tag } = this;
    const known = typeof tag === "string" ? tag : objects.find((each) => each.knownTagKey)?.knownTagKey;
    if (known !== undefined && allHaveTag(objects, known)) return known;
    const found =
      tag === undefined ? findTag(objects, profile, (each) => decidedFields(each).values()) : undefined;
    if (found !== undefined || objects.every(({ baseVersion }) => baseVersion === 1)) return found;
    // Only registries write $baseVersion, and they write the tag first.
    const keys = [...objects[0].entries.keys()].filter((key) => allHaveTag(objects, key));
    return keys.find(isTagName) ?? keys[0];
  }

  #placeChildren(parent: SampleObject): void {
    const group = this.groupOf(parent);
    const { isContainer, tagKey } = this.layoutOf(group);
    const tag = tagKey === undefined ? "" : JSON.stringify(tagOf(parent, tagKey));
    this.hasLateTag ||= this.#placedBy.has(parent) && this.#placedBy.get(parent) !== tagKey;
    this.#placedBy.set(parent, tagKey);
    const met = new Set<SampleObject>();
    for (const [key, value] of contentOf(parent)) {
      // A serializer's own key, such as $values, stands for the field that holds its object.
      const isList =
        parent.form.kind === "values" || (/^[$@]/.test(key) && Array.isArray(value) && tagKey === undefined);
      const levels = isList ? 0 : 1;
      eachLeaf(value, (child, nesting) => {
        if (!(child instanceof SampleObject)) return;
        // An object that its parent holds twice is named for the first place.
        if (!this.#groupOf.has(child) || (child.site.parent === parent && !met.has(child))) {
          met.add(child);
          child.site =
            isContainer || isList
              ? { parent, key: parent.site.key, nesting: parent.site.nesting + nesting + levels }
              : { parent, key, nesting };
        }
        this.#fill(group.slots, formId(child) + (isContainer ? "" : tag + JSON.stringify(key)), child);
      });
    }
  }

  #fill(slots: Map<string, SampleObject>, slot: string, object: SampleObject): void {
    const first = slots.get(slot) ?? object;
    slots.set(slot, first);
    if (this.#groupOf.has(object)) {
      this.merge(first, object);
      return;
    }
    const group = this.#groupOf.get(first) ?? { objects: [], hasGrown: true, slots: new Map() };
    this.groups.add(group);
    this.#join(group, object);
  }

  #join(group: Group, object: SampleObject): void {
    group.objects.push(object);
    group.hasGrown = true;
    this.#groupOf.set(object, group);
    this.#queue.push(object);
  }
}
