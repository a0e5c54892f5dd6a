// A tag may leave an object's own keys alone and decide those one level down, as in { id, type, system: {…} }.
import { isRecord } from "./find-record.js";
import {
  allHaveTag,
  byTag,
  distinctShapes,
  excludeEachOther,
  keysDifferClearly,
  mayNameTag,
  predictedShare,
  type Variants,
} from "./find-tag.js";
import { type Profile, profileOf } from "./profile.js";
import { objectsIn, PLAIN, valuesAt } from "./sample.js";

/** The fields whose objects have other keys under each tag, with those objects. */
export function decidedFields(variants: Variants): Map<string, Variants> {
  const decided = new Map<string, Variants>();
  const owners = [...variants.values()].flat();
  for (const [key, { child }] of profileOf(owners).keys) {
    if (!child) continue;
    const held = [...variants].map(([tag, some]) => [tag, objectsIn(valuesAt(some, key))] as const);
    const parts = new Map(held.filter(([, some]) => some.length > 0));
    if (followTag(parts, owners.length > variants.size)) decided.set(key, parts);
  }
  return decided;
}

export function areApart(a: Profile, b: Profile): boolean {
  return keysDifferClearly(a, b) || excludeEachOther(a, b);
}

/** Whether the objects under each tag are a class, and not a record whose keys are data. */
export function haveFields(variants: Variants): boolean {
  return [...variants.values()].every((bodies) => {
    const profile = profileOf(bodies);
    return profile.keys.size === 0 || !isRecord(bodies, profile);
  });
}

function followTag(parts: Variants, tagsRepeat: boolean): boolean {
  const all = [...parts.values()].flat();
  if (parts.size < 2 || all.some(({ form }) => form !== PLAIN)) return false;
  const filled = [...parts.values()].map(profileOf).filter(({ keys }) => keys.size > 0);
  if (distinctShapes(filled, areApart) < 2) return false;
  const [profile, share] = [profileOf(all), predictedShare(parts)];
  const hasOwnTag = [...profile.keys.keys()].some(
    (key) => mayNameTag(key) && allHaveTag(all, key) && predictedShare(byTag(all, key)) >= share,
  );
  // Any two records differ, so it takes a tag that comes again with the same keys to show that these are none.
  return share >= 0.5 && !hasOwnTag && haveFields(parts) && (tagsRepeat || !isRecord(all, profile));
}
