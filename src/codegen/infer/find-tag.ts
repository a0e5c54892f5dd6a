import { holdsUsersText, isOpenEnded } from "./known-formats.js";
import { hasOwnKey, kindsConflict, type Profile, profileOf } from "./profile.js";
import { FRACTIONAL, groupedBy, type Sample, type SampleObject, valuesAt } from "./sample.js";

/** Keys that serializers add, and that people do not use for data. */
const MARKER = /^([$@_]+(t|type|typename|class|kind|tag)_*|runtimeType|ctor|discriminator)$/i;
const USUAL = /^(type|kind)$/i;
const POSSIBLE = /^(t|tag|op|class|variant|event|action|cmd|command)$|(type|kind)$/i;
/** These tell objects apart, not kinds of object. */
const IDENTIFYING = /(name|id|identifier|key|label|title)$/i;
const TOKEN = /^\p{L}[\p{L}\p{N}_.:/-]{0,47}$/u;
const CONSTANT = /^[A-Z][A-Z\d_]{2,}$/;
const MOST_TAGS = 200;
/** Past this, subclasses that add no field are a list of values rather than a hierarchy. */
const MOST_EMPTY_SUBCLASSES = 12;

export function canBeTagKey(key: string): boolean {
  return !(key in Object.prototype);
}

/** Whether each object has a string or an integer under the key. */
export function allHaveTag(objects: readonly SampleObject[], key: string): boolean {
  return objects.every(({ entries }) => {
    const value = entries.get(key);
    return typeof value === "string" || (typeof value === "number" && value !== FRACTIONAL);
  });
}

export function byTag(
  objects: readonly SampleObject[],
  key: string,
): Map<Sample | undefined, SampleObject[]> {
  return groupedBy(objects, ({ entries }) => entries.get(key));
}

export function isTagName(key: string): boolean {
  return MARKER.test(key) || USUAL.test(key);
}

/** The key whose value says what kind of object each one is, if there is one. */
export function findTag(objects: readonly SampleObject[]): string | undefined {
  const rank = (key: string): number => [MARKER, USUAL, POSSIBLE, /^/].findIndex((name) => name.test(key));
  return [...objects[0].entries.keys()]
    .filter((key) => canBeTagKey(key) && objects.every(({ entries }) => typeof entries.get(key) === "string"))
    .sort((a, b) => rank(a) - rank(b))
    .find((key) => actsAsTag(objects, key));
}

function actsAsTag(objects: readonly SampleObject[], key: string): boolean {
  const tags = [...new Set(valuesAt(objects, key) as string[])];
  if (tags.length < 2 || tags.length > MOST_TAGS || tags.includes("")) return false;
  const isMarker = MARKER.test(key);
  if (!isMarker && (!tags.every((tag) => TOKEN.test(tag)) || objects.some(holdsUsersText))) return false;
  const repeats = objects.length >= 2 * tags.length;
  const isNamedSo = isMarker || POSSIBLE.test(key);
  if (!isNamedSo && (!repeats || IDENTIFYING.test(key))) return false;

  const variants = [...byTag(objects, key).values()].map(profileOf);
  if (!isNamedSo) return distinctShapes(variants, excludeEachOther) === variants.length;
  const shapes = distinctShapes(variants, differ);
  const isFew = tags.length <= MOST_EMPTY_SUBCLASSES && !isOpenEnded(tags);
  if (isMarker) return shapes > 1 || isFew;

  // An object that is seen once differs from the rest by any optional key, so that proves little.
  const wellSeen = variants.filter(({ count }) => count > 1);
  if (shapes * 2 > tags.length && shapes > 1) return true;
  if (distinctShapes(wellSeen, differ) > 1 || distinctShapes(variants, kindsConflict) > 1) return true;
  const isDeliberate = tags.every((tag) => CONSTANT.test(tag)) || objects.some(isUsuallyTagged);
  return USUAL.test(key) && isDeliberate && (isFew || shapes > 1);
}

/** An instance in a save, a cell in a grid, or a GeoJSON geometry. */
function isUsuallyTagged({ isShared, site, entries }: SampleObject): boolean {
  return isShared || site.nesting > 1 || entries.has("coordinates");
}

function differ(a: Profile, b: Profile): boolean {
  return hasOwnKey(a, b) || hasOwnKey(b, a) || kindsConflict(a, b);
}

function excludeEachOther(a: Profile, b: Profile): boolean {
  return hasOwnKey(a, b) && hasOwnKey(b, a);
}

function distinctShapes(
  variants: readonly Profile[],
  areDistinct: (a: Profile, b: Profile) => boolean,
): number {
  const shapes: Profile[] = [];
  for (const variant of variants)
    if (shapes.every((shape) => areDistinct(shape, variant))) shapes.push(variant);
  return shapes.length;
}
