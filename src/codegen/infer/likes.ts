import type { Tag } from "../../schema/def.js";
import { singular } from "../text/words.js";
import { areApart } from "./decided-fields.js";
import { allHaveTag, byTag, isMarker, isTagName, shareTagName } from "./find-tag.js";
import type { Group, Grouping } from "./grouping.js";
import { holdsUsersText, isAttributeBag } from "./known-formats.js";
import {
  kindsConflict,
  likeness,
  overlap,
  ownKeys,
  type Profile,
  profileOf,
  requiredKeys,
  sharedKeys,
} from "./profile.js";
import { contentOf, eachLeaf, formId, kindOf, objectsIn, PLAIN, SampleObject } from "./sample.js";
import { qualifiedName } from "./tag-names.js";

/** Fields that usually hold more of what their owner is. */
const SELF_LINK = /^(children|child|parent|next|prev|previous|left|right|replies|sub[A-Z_-]?\w+s)$/;
const ANCESTORS_COMPARED = 4;
/** With fewer kinds than this, fields that all of them have may be chance. */
const FEWEST_NODE_KINDS = 3;

/** The ways in which two groups can be the same type. */
export class Likes {
  readonly #variants = new Map<Group, Map<string, Map<Tag, Profile>>>();
  readonly #parents = new Map<Group, Set<Group>>();

  constructor(readonly grouping: Grouping) {}

  /** What the objects of each tag look like. Empty unless all of them have a tag under the key. */
  variants(group: Group, key: string): ReadonlyMap<Tag, Profile> {
    const known = this.#variants.get(group) ?? new Map<string, Map<Tag, Profile>>();
    this.#variants.set(group, known);
    if (!known.has(key)) {
      const variants = allHaveTag(group.objects, key) ? [...byTag(group.objects, key)] : [];
      known.set(key, new Map(variants.map(([tag, objects]) => [tag, profileOf(objects)])));
    }
    return known.get(key) as Map<Tag, Profile>;
  }

  /** Whether merging would keep each one's form and tag, and most of its required fields. */
  mayMerge(a: Group, b: Group): boolean {
    if (!this.#keepTags(a, b) || this.#isStubOf(a, b) || this.#isStubOf(b, a)) return false;
    return !this.#meetByChance(a, b) && !this.#areToldApart(a, b);
  }

  /** What one field holds under two tags stays two classes, however many keys they share. */
  #areToldApart(a: Group, b: Group): boolean {
    const [first, second] = [a.objects[0], b.objects[0]];
    const fillOneField = first.site.key === second.site.key && this.#areSiblings(a, b);
    return (
      fillOneField && areApart(this.profile(a), this.profile(b)) && this.grouping.isDecidedByOwner(first)
    );
  }

  #keepTags(a: Group, b: Group): boolean {
    const keepsTag = (own: Group, other: Group): boolean => {
      const { tagKey } = this.grouping.layoutOf(own);
      if (tagKey === undefined) return true;
      const [first, second] = [own, other].map((group) => this.variants(group, tagKey).keys().next().value);
      return second !== undefined && typeof first === typeof second;
    };
    return formId(a.objects[0]) === formId(b.objects[0]) && keepsTag(a, b) && keepsTag(b, a);
  }

  /** Whether the first merely points at the second, with a few of its keys, as `{ id, type }` does. */
  #isStubOf(stub: Group, whole: Group): boolean {
    const key = this.#tagKey(stub, whole);
    const own = this.profile(stub);
    const alike =
      key === undefined
        ? []
        : this.#sharedTags(stub, whole, key).map((tag) => this.variants(whole, key).get(tag) as Profile);
    const lacksMost = (full: Profile): boolean => {
      const missing = ownKeys(full, own).length;
      return missing > 1 && missing * 2 >= requiredKeys(full).filter((each) => each !== key).length;
    };
    const isSmaller = own.keys.size > 0 && own.keys.size < this.profile(whole).keys.size;
    return isSmaller && (alike.length > 0 ? alike : [this.profile(whole)]).every(lacksMost);
  }

  /** Whether the objects with this tag are one class in both. */
  haveSameClass(a: Group, b: Group, key: string, tag: Tag): boolean {
    if (this.#tagKey(a, b) !== key || !this.#keepTags(a, b)) return false;
    const isMarked = a.objects[0].form !== PLAIN;
    if (isMarked && qualifiedName(tag)) return true;
    if ([a, b].some(({ objects }) => holdsUsersText(objects[0]))) return false;
    const [first, second] = [a, b].map((group) => this.variants(group, key).get(tag) as Profile);
    const fields = Math.min(first.keys.size, second.keys.size) - 1;
    const isAlike = fields === 0 ? isMarked : (sharedKeys(first, second).length - 1) * 2 >= fields;
    // An object outside the hierarchy joins it only if no field of the base would become optional.
    const joinsUnchanged =
      this.grouping.layoutOf(b).tagKey !== undefined ||
      requiredKeys(this.profile(a)).every((each) => second.keys.get(each)?.count === second.count);
    return isAlike && joinsUnchanged && this.mayMerge(a, b);
  }

  /** Whether the second, which holds the first or lies in it, is one more kind of node though they share no tag. */
  isNodeOf(tree: Group, other: Group): boolean {
    const { tagKey, profile } = this.grouping.layoutOf(tree);
    if (tagKey === undefined || isMarker(tagKey) || !this.#keepTags(tree, other)) return false;
    const [tags, others] = [tree, other].map((group) => [...this.variants(group, tagKey).keys()]);
    if (tags.length < FEWEST_NODE_KINDS || holdsUsersText(other.objects[0])) return false;
    const [common, own] = [profile, this.profile(other)].map(requiredKeys);
    const holdsTree = this.parentsOf(tree).has(other);
    const holdsList =
      holdsTree &&
      objectsIn([...other.objects[0].entries.values()].filter(Array.isArray)).some(
        (item) => this.grouping.groupOf(item) === tree,
      );
    // Unrelated classes may both have a `type`, but hardly a key of the format's own.
    if (others.length === 1 && holdsList && !isTagName(tagKey)) return true;
    if (!this.parentsOf(tree).has(tree)) return false;
    const hasCommonFields =
      common.length > (others.length === 1 ? 1 : 2) && common.every((key) => own.includes(key));
    const isBareRoot = holdsList && this.parentsOf(other).size === 0 && own.length <= 3;
    const liesBetween = holdsTree && this.parentsOf(other).has(tree);
    return hasCommonFields || (common.length === 1 && (isBareRoot || liesBetween));
  }

  parentsOf(group: Group): ReadonlySet<Group> {
    const parents =
      this.#parents.get(group) ??
      new Set(group.objects.flatMap(({ site }) => (site.parent ? this.grouping.groupOf(site.parent) : [])));
    this.#parents.set(group, parents);
    return parents;
  }

  profile(group: Group): Profile {
    return this.grouping.layoutOf(group).profile;
  }

  /** Whether the keys that both have hold the same kinds of value. */
  agree(a: Group, b: Group): boolean {
    const [first, second] = [this.profile(a), this.profile(b)];
    const childrenAgree = (key: string): boolean => {
      const children = [first, second].flatMap(({ keys }) => keys.get(key)?.child ?? []);
      const [x, y] = children.map((child) => this.grouping.layoutOf(this.grouping.groupOf(child)));
      if (!y || x.profile.keys.size === 0 || y.profile.keys.size === 0 || (x.isContainer && y.isContainer))
        return true;
      // A class's name says more than its keys do.
      const [p, q] = children.map((child) => this.grouping.groupOf(child));
      if (children[0].form.kind === "tagged" || children[1].form.kind === "tagged") return p === q;
      return overlap(x.profile, y.profile) >= 0.5 && !kindsConflict(x.profile, y.profile);
    };
    return !kindsConflict(first, second) && sharedKeys(first, second).every(childrenAgree);
  }

  /** Whether they agree only because one is null or empty in as many fields as say something. */
  agreeByDefault(a: Group, b: Group): boolean {
    const [first, second] = [this.profile(a), this.profile(b)];
    const filledIn = sharedKeys(first, second).map(
      (key) => [first, second].filter(({ keys }) => keys.get(key)?.kinds.size).length,
    );
    const [inOne, inBoth] = [1, 2].map((count) => filledIn.filter((each) => each === count).length);
    return (
      inOne > 0 &&
      inOne >= inBoth &&
      !(this.#areSiblings(a, b) && a.objects[0].site.key === b.objects[0].site.key)
    );
  }

  /** A lone key such as `name` turns up among the free attributes of unrelated classes. */
  #meetByChance(a: Group, b: Group): boolean {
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
    return isClose && (areListed || shareTagName(first, second) || this.agree(a, b));
  }

  /** Whether they are what one field holds under different tags, and either is empty or both hold the same. */
  fillOneField(a: Group, b: Group): boolean {
    if (!this.#areSiblings(a, b) || !this.#keepTags(a, b)) return false;
    const [first, second] = [a, b].map((group) => this.#itemsOf(group));
    if (first?.size === 0 || second?.size === 0) return true;
    if (!first || !second) return false;
    return [...first].every((item) => second.has(item)) || [...second].every((item) => first.has(item));
  }

  /** For a container, the groups and the kinds of value that it holds. */
  #itemsOf(group: Group): Set<Group | string> | undefined {
    if (!this.grouping.layoutOf(group).isContainer) return undefined;
    const items = new Set<Group | string>();
    for (const [, value] of group.objects.flatMap((object) => [...contentOf(object)])) {
      eachLeaf(
        value,
        (leaf) =>
          leaf !== null &&
          items.add(leaf instanceof SampleObject ? this.grouping.groupOf(leaf) : kindOf(leaf)),
      );
    }
    return items;
  }

  #areSiblings(a: Group, b: Group): boolean {
    return [...this.parentsOf(a)].some((parent) => this.parentsOf(b).has(parent));
  }

  /** The group above this one that it is more of, if any. */
  recursionOf(group: Group): Group | undefined {
    let [link] = group.objects;
    for (let level = 0; level < ANCESTORS_COMPARED && link.site.parent; level++) {
      const above = this.grouping.groupOf(link.site.parent);
      if (above === group) break;
      const isClass = !this.grouping.layoutOf(above).isContainer;
      const isDirect = level === 0 || (level === 1 && link.form.kind === "values");
      if (isClass && this.#recurs(above, link.site.key, group, isDirect) && this.mayMerge(above, group))
        return above;
      link = link.site.parent;
    }
    return undefined;
  }

  /** `key` is the field of `outer` under which `inner` lies. */
  #recurs(outer: Group, key: string, inner: Group, isDirect: boolean): boolean {
    const [above, below] = [this.profile(outer), this.profile(inner)];
    const hasSameName = singular(outer.objects[0].site.key) === singular(inner.objects[0].site.key);
    const hasTagName = shareTagName(above, below);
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
    const key = this.#tagKey(a, b);
    return key !== undefined && this.#sharedTags(a, b, key).length > 0;
  }

  #tagKey(a: Group, b: Group): string | undefined {
    return this.grouping.layoutOf(a).tagKey ?? this.grouping.layoutOf(b).tagKey;
  }

  #sharedTags(a: Group, b: Group, key: string): Tag[] {
    return [...this.variants(a, key).keys()].filter((tag) => this.variants(b, key).has(tag));
  }
}
