import type { Tag } from "../../schema/def.js";
import { holdsUsersText, isOpenEnded } from "./known-formats.js";
import { kindsConflict, ownKeys, type Profile, profileOf, sharedKeys } from "./profile.js";
import { FRACTIONAL, groupedBy, type SampleObject } from "./sample.js";
import { qualifiedName } from "./tag-names.js";

/** Keys that serializers add, and that people do not use for data. */
const MARKER = /^([$@_]+(t|type|typename|class|kind|tag)_*|@c?|@\w+\.type|runtimeType|ctor|discriminator)$/i;
const USUAL = /^(type|kind)$/i;
const POSSIBLE = /^(t|ty|tag|op|class|variant|event|action|cmd|command)$|(type|kind)$/i;
/** These tell objects apart, not kinds of object. */
const IDENTIFYING = /(name|id|identifier|key|label|title)$/i;
const TOKEN = /^\p{L}[\p{L}\p{N}_.:/-]{0,47}$/u;
const CONSTANT = /^[A-Z][A-Z\d_]{2,}$/;
const MOST_TAGS = 400;
/** Past this, subclasses that add no field are a list of values rather than a hierarchy. */
const MOST_EMPTY_SUBCLASSES = 12;

export type Variants = ReadonlyMap<Tag, readonly SampleObject[]>;

export function canBeTagKey(key: string): boolean {
  return !(key in Object.prototype);
}

export function isMarker(key: string): boolean {
  return MARKER.test(key);
}

export function isTagName(key: string): boolean {
  return MARKER.test(key) || USUAL.test(key);
}

export function mayNameTag(key: string): boolean {
  return MARKER.test(key) || POSSIBLE.test(key);
}

/** Whether both have text under a key that is named as tags are. */
export function shareTagName(a: Profile, b: Profile): boolean {
  return sharedKeys(a, b).some((key) => isTagName(key) && a.keys.get(key)?.kinds.has("string"));
}

/** The string or integer that the object has under the key. */
export function tagOf({ entries }: SampleObject, key: string): Tag | undefined {
  const value = entries.get(key);
  return typeof value === "string" || (typeof value === "number" && value !== FRACTIONAL) ? value : undefined;
}

export function allHaveTag(objects: readonly SampleObject[], key: string): boolean {
  return objects.every((object) => tagOf(object, key) !== undefined);
}

/** Leaves out the objects that have no tag. */
export function byTag(objects: readonly SampleObject[], key: string): Map<Tag, SampleObject[]> {
  const variants = groupedBy(objects, (object) => tagOf(object, key));
  variants.delete(undefined);
  return variants as Map<Tag, SampleObject[]>;
}

/**
 * The key whose value says what kind of object each one is, if there is one. `partsOf` gives, for each
 * field whose keys a tag would decide, the objects in it.
 */
export function findTag(
  objects: readonly SampleObject[],
  profile: Profile,
  partsOf: (variants: Variants) => Iterable<Variants>,
): string | undefined {
  const filled = objects.filter(({ entries }) => entries.size > 0);
  const keysVary = [...profile.keys.values()].some(({ count }) => count < filled.length);
  const hasParts = [...profile.keys.values()].some(({ child }) => child);
  const candidates = [...profile.keys].flatMap(([key, { count }]) => {
    const rank = [MARKER, USUAL, POSSIBLE, /^/].findIndex((name) => name.test(key));
    const isNamedSo = rank < 3;
    const mayBe = isNamedSo
      ? count > 1
      : (keysVary || hasParts) && count === filled.length && allHaveTag(filled, key);
    if (!mayBe || !canBeTagKey(key) || !fewLack(filled, key)) return [];
    const variants = byTag(filled, key);
    const isShownHere = (isNamedSo || keysVary) && actsAsTag(key, variants);
    const mayShowBelow = !isShownHere && (isNamedSo || filled.length >= 2 * variants.size);
    const witness = mayShowBelow
      ? [...partsOf(variants)].find((parts) => actsAsTag(key, variants, parts))
      : undefined;
    if (!isShownHere && !witness) return [];
    const namesClasses = isNamedSo && [...variants.keys()].every(qualifiedName);
    // Of two keys that are named alike, the one that decides the objects' own keys wins.
    const score = witness ? predictedShare(witness) - 2 : predictedShare(variants);
    return [{ key, rank: namesClasses ? 0 : rank, score, size: variants.size }];
  });
  return candidates.sort((a, b) => a.rank - b.rank || b.score - a.score || a.size - b.size)[0]?.key;
}

/** Whether the objects without the tag are rare, or another kind of thing altogether. */
function fewLack(objects: readonly SampleObject[], key: string): boolean {
  const strays = objects.filter((object) => tagOf(object, key) === undefined);
  if (strays.length * 10 <= objects.length) return true;
  const { keys } = profileOf(objects.filter((object) => tagOf(object, key) !== undefined));
  return (
    strays.length * 3 <= objects.length &&
    strays.every(({ entries }) => [...entries.keys()].every((each) => !keys.has(each)))
  );
}

/**
 * Whether the values of `key` sort objects into classes. The less its name says so, the more the keys of
 * `judged` must: the objects themselves, or what they hold in one field.
 */
export function actsAsTag(key: string, variants: Variants, judged: Variants = variants): boolean {
  const tags = [...variants.keys()];
  if (tags.length < 2 || tags.length > MOST_TAGS || tags.includes("")) return false;
  const objects = [...variants.values()].flat();
  const areNumbers = tags.every((tag) => typeof tag === "number");
  const isWord = (tag: Tag): boolean => typeof tag === "string" && (TOKEN.test(tag) || !!qualifiedName(tag));
  const isMarked = MARKER.test(key) && !areNumbers;
  if (!isMarked && (!(areNumbers || tags.every(isWord)) || objects.some(holdsUsersText))) return false;
  // A number under `t` or `action` is more often a time or an index.
  const isNamedSo = isMarked || (areNumbers ? /^ty$|(type|kind)$/i : POSSIBLE).test(key);
  if (!isNamedSo) return !IDENTIFYING.test(key) && predictsKeys(key, judged, areNumbers);

  const profiles = [...judged.values()].map(profileOf);
  const shapes = distinctShapes(profiles, differ);
  const isFew = tags.length <= MOST_EMPTY_SUBCLASSES && !isOpenEnded(tags);
  if (isMarked) return shapes > 1 || isFew;
  if (shapes * 2 > tags.length && shapes > 1) return true;
  const differClearly = (a: Profile, b: Profile): boolean => kindsConflict(a, b) || keysDifferClearly(a, b);
  if (profiles.some((a, index) => profiles.slice(0, index).some((b) => differClearly(a, b)))) return true;
  const isDeliberate = tags.every((tag) => CONSTANT.test(String(tag))) || objects.some(isUsuallyTagged);
  return USUAL.test(key) && !areNumbers && isDeliberate && (isFew || shapes > 1);
}

/** An instance in a save, a cell in a grid, or a GeoJSON geometry. */
function isUsuallyTagged({ isShared, site, entries }: SampleObject): boolean {
  return isShared || site.nesting > 1 || entries.has("coordinates");
}

/** The test for a key whose name says nothing. */
function predictsKeys(key: string, variants: Variants, areNumbers: boolean): boolean {
  const objects = [...variants.values()].flat();
  const profiles = [...variants.values()].map(profileOf);
  const exclusive = distinctShapes(profiles, excludeEachOther);
  const repeats = objects.length >= 2 * variants.size;
  if (exclusive < variants.size) {
    const areMostlyApart = exclusive > 1 && distinctShapes(profiles, differ) * 2 > variants.size;
    return repeats && areMostlyApart && predictedShare(variants) >= 0.5;
  }
  if (repeats || areNumbers) return repeats;
  // Any unique value sets unlike objects apart, so the objects must be far apart, or the key look like no word.
  const { keys, count } = profileOf(objects);
  const varying = [...keys.values()].filter((each) => each.count < count).length;
  return varying * 3 >= keys.size || !/^[a-z]{4}/i.test(key);
}

/**
 * How much of the variation in which keys the objects have is explained by the tag: 1 for all, and 0 for
 * no more than as many random tags would. This is the adjusted R² of each key's presence.
 */
export function predictedShare(variants: Variants): number {
  const spread = (objects: readonly SampleObject[]): number =>
    [...profileOf(objects).keys.values()].reduce(
      (sum, { count }) => sum + count * (1 - count / objects.length),
      0,
    );
  const all = [...variants.values()].flat();
  const within = [...variants.values()].reduce((sum, objects) => sum + spread(objects), 0);
  return within === 0 ? 1 : 1 - within / (all.length - variants.size) / (spread(all) / (all.length - 1));
}

export function differ(a: Profile, b: Profile): boolean {
  return ownKeys(a, b).length > 0 || ownKeys(b, a).length > 0 || kindsConflict(a, b);
}

/** An object that is seen once differs from the rest by any optional key, so that proves little. */
export function keysDifferClearly(a: Profile, b: Profile): boolean {
  return ownKeys(a, b).length + ownKeys(b, a).length > (a.count > 1 && b.count > 1 ? 0 : 2);
}

export function excludeEachOther(a: Profile, b: Profile): boolean {
  return ownKeys(a, b).length > 0 && ownKeys(b, a).length > 0;
}

export function distinctShapes(
  variants: readonly Profile[],
  areDistinct: (a: Profile, b: Profile) => boolean,
): number {
  const shapes: Profile[] = [];
  for (const variant of variants)
    if (shapes.every((shape) => areDistinct(shape, variant))) shapes.push(variant);
  return shapes.length;
}
