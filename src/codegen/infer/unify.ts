import { singular } from "../text/words.js";
import { isTagName } from "./find-tag.js";
import type { Group, Grouping } from "./grouping.js";
import { isAttributeBag } from "./known-formats.js";
import { kindsConflict, likeness, type Profile, sharedKeys } from "./profile.js";
import { groupedBy, type SampleObject, valuesAt } from "./sample.js";

/** Fields that usually hold more of what their owner is. */
const SELF_LINK = /^(children|child|parent|next|prev|previous|left|right|replies|sub[A-Z_-]?\w+s)$/;
const ANCESTORS_COMPARED = 4;
/** Bounds the comparisons among groups of one name that are all different. */
const RIVALS_COMPARED = 32;

type Pair = [SampleObject, SampleObject];

/** Merges groups that are one type in several places, which also finds recursion. */
export function unify(grouping: Grouping): void {
  for (;;) {
    const likes = new Likes(grouping);
    const groups = [...grouping.groups].filter((group) => !grouping.layoutOf(group).isRecord);
    const keySet = (group: Group): string => JSON.stringify([...likes.profile(group).keys.keys()].sort());
    const pairs = [
      ...matches(groups, keySet, (a, b) => likes.agree(a, b) && !likes.meetByChance(a, b)),
      ...matches(
        groups,
        ({ objects }) => singular(objects[0].site.key),
        (a, b) => likes.areNamesakes(a, b) && !likes.meetByChance(a, b),
      ),
      ...groups.flatMap((group) => likes.recursions(group)),
      ...matches(
        [...grouping.groups],
        ({ objects }) => objects[0].site.key,
        (a, b) => likes.isEmptyCase(a, b),
      ),
    ];
    if (pairs.length === 0) return;
    for (const pair of pairs) grouping.merge(...pair);
    grouping.settle();
  }
}

function matches(
  groups: Group[],
  bucketOf: (group: Group) => string,
  match: (a: Group, b: Group) => boolean,
): Pair[] {
  const pairs: Pair[] = [];
  for (const bucket of groupedBy(groups, bucketOf).values()) {
    const rivals: Group[] = [];
    for (const group of bucket) {
      const twin = rivals.slice(-RIVALS_COMPARED).find((rival) => match(rival, group));
      if (twin) pairs.push([twin.objects[0], group.objects[0]]);
      else rivals.push(group);
    }
  }
  return pairs;
}

/** The ways in which two groups can be the same type. */
class Likes {
  constructor(readonly grouping: Grouping) {}

  profile(group: Group): Profile {
    return this.grouping.layoutOf(group).profile;
  }

  /** Whether the keys that both have hold the same kinds of value. */
  agree(a: Group, b: Group): boolean {
    const [first, second] = [this.profile(a), this.profile(b)];
    const childrenAgree = (key: string): boolean => {
      const children = [first, second].flatMap(({ keys }) => keys.get(key)?.child ?? []);
      const [x, y] = children.map((child) => this.grouping.layoutOf(this.grouping.groupOf(child)));
      if (!y || x.profile.keys.size === 0 || y.profile.keys.size === 0 || (x.isRecord && y.isRecord))
        return true;
      return overlap(x.profile, y.profile) >= 0.5 && !kindsConflict(x.profile, y.profile);
    };
    return !kindsConflict(first, second) && sharedKeys(first, second).every(childrenAgree);
  }

  /** A lone key such as `name` turns up among the free attributes of unrelated classes. */
  meetByChance(a: Group, b: Group): boolean {
    const areBags = isAttributeBag(a.objects[0]) && isAttributeBag(b.objects[0]);
    return areBags && !this.#areSiblings(a, b) && sharedKeys(this.profile(a), this.profile(b)).length < 2;
  }

  /** For groups that are held by fields of the same name. */
  areNamesakes(a: Group, b: Group): boolean {
    const [first, second] = [this.profile(a), this.profile(b)];
    const shared = sharedKeys(first, second);
    if (this.#shareTag(a, b) && overlap(first, second) >= 0.5) return true;
    const isClose = likeness(first, second) > 0.5 || (shared.length > 1 && overlap(first, second) === 1);
    // Under a tag, or among the items of lists, one key may well hold different kinds.
    const areListed = likeness(first, second) === 1 && shared.length > 1 && a.objects[0].site.nesting > 0;
    return isClose && (areListed || shared.some(isTagName) || this.agree(a, b));
  }

  /** Whether one is what a field holds under some tags, where the other tags have left it empty. */
  isEmptyCase(a: Group, b: Group): boolean {
    return this.#areSiblings(a, b) && [a, b].some((group) => this.profile(group).keys.size === 0);
  }

  #areSiblings(a: Group, b: Group): boolean {
    const [first, second] = [a, b].map(
      ({ objects: [{ site }] }) => site.parent && this.grouping.groupOf(site.parent),
    );
    return first !== undefined && first === second;
  }

  recursions(group: Group): Pair[] {
    const [object] = group.objects;
    let link = object;
    for (let level = 0; level < ANCESTORS_COMPARED && link.site.parent; level++) {
      const above = this.grouping.groupOf(link.site.parent);
      if (above === group) break;
      const isClass = !this.grouping.layoutOf(above).isRecord;
      if (isClass && this.#recurs(above, link.site.key, group, level === 0))
        return [[link.site.parent, object]];
      link = link.site.parent;
    }
    return [];
  }

  /** `key` is the field of `outer` under which `inner` lies. */
  #recurs(outer: Group, key: string, inner: Group, isDirect: boolean): boolean {
    const [above, below] = [this.profile(outer), this.profile(inner)];
    const hasSameName = singular(outer.objects[0].site.key) === singular(inner.objects[0].site.key);
    const hasTagName = sharedKeys(above, below).some(isTagName);
    if (hasSameName && hasTagName && overlap(above, below) >= 0.5) return true;
    if (this.#shareTag(outer, inner) && overlap(above, below) >= 0.5) return true;
    if (!this.agree(outer, inner)) return false;
    if (below.keys.has(key)) return likeness(above, below) > 0.5;
    return (
      isDirect &&
      (hasSameName || SELF_LINK.test(key)) &&
      overlap(above, below) === 1 &&
      likeness(above, below) > 0.3
    );
  }

  /** Whether one is a hierarchy, and the other has some of its tags. */
  #shareTag(a: Group, b: Group): boolean {
    const key = this.grouping.layoutOf(a).tagKey ?? this.grouping.layoutOf(b).tagKey;
    if (key === undefined) return false;
    const [first, second] = [a, b].map(({ objects }) => valuesAt(objects, key));
    const tags = new Set(first);
    return (
      first.length + second.length === a.objects.length + b.objects.length &&
      second.some((tag) => tags.has(tag))
    );
  }
}

/** The share of the smaller one's keys that the other has too. */
function overlap(a: Profile, b: Profile): number {
  return sharedKeys(a, b).length / Math.min(a.keys.size, b.keys.size);
}
