import { isRecord } from "./find-record.js";
import { allHaveTag, findTag, isTagName } from "./find-tag.js";
import { type Profile, profileOf } from "./profile.js";
import { eachLeaf, type Sample, SampleObject } from "./sample.js";

/** Objects that will have one type: a class, a hierarchy or a record. */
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
  readonly isRecord: boolean;
  readonly tagKey: string | undefined;
}

/**
 * Sorts objects into groups, keeping one rule: all objects in one field of one class are in one group.
 * Groups only ever merge, so it ends; the smaller one moves, so long chains stay cheap.
 */
export class Grouping {
  readonly groups = new Set<Group>();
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
        this.#fill(slots, "", leaf);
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
    while (this.#queue.length > 0) {
      for (const object of this.#queue) this.#placeChildren(object);
      this.#queue = [];
      for (const group of this.groups) {
        const before = group.layout;
        if (!group.hasGrown) continue;
        group.layout = undefined;
        const after = this.layoutOf(group);
        if (after.isRecord === before?.isRecord && after.tagKey === before.tagKey) continue;
        group.slots.clear();
        for (const object of group.objects) this.#queue.push(object);
      }
    }
  }

  #chooseLayout(objects: readonly SampleObject[]): Layout {
    const profile = profileOf(objects);
    const tagKey = this.#chooseTag(objects);
    const isVersioned = objects.some(({ version, baseVersion }) => version + baseVersion > 2);
    return { profile, tagKey, isRecord: tagKey === undefined && !isVersioned && isRecord(objects, profile) };
  }

  #chooseTag(objects: readonly SampleObject[]): string | undefined {
    const { tag } = this;
    if (typeof tag === "string" && allHaveTag(objects, tag)) return tag;
    const found = tag === undefined ? findTag(objects) : undefined;
    if (found !== undefined || objects.every(({ baseVersion }) => baseVersion === 1)) return found;
    // Only registries write $baseVersion, and they write the tag first.
    const keys = [...objects[0].entries.keys()].filter((key) => allHaveTag(objects, key));
    return keys.find(isTagName) ?? keys[0];
  }

  #placeChildren(parent: SampleObject): void {
    const group = this.groupOf(parent);
    const { isRecord, tagKey } = this.layoutOf(group);
    const tag = tagKey === undefined ? "" : String(parent.entries.get(tagKey));
    for (const [key, value] of parent.entries) {
      eachLeaf(value, (child, nesting) => {
        if (!(child instanceof SampleObject)) return;
        if (!this.#groupOf.has(child) || child.site.parent === parent) {
          child.site = isRecord
            ? { parent, key: parent.site.key, nesting: parent.site.nesting + nesting + 1 }
            : { parent, key, nesting };
        }
        this.#fill(group.slots, isRecord ? "" : JSON.stringify([tag, key]), child);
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
