import { VALUE } from "../../schema/wire.js";
import { singular } from "../text/words.js";
import { shareTagName } from "./find-tag.js";
import { isDictionaryName } from "./known-formats.js";
import { likeness, type Profile, profileOf, requiredKeys } from "./profile.js";
import { groupedBy, objectsIn, type SampleObject } from "./sample.js";

/** Numbers, dates, coordinates, UUIDs and hashes, alone or after a prefix. */
const GENERATED_KEY =
  /^-?\d[\d.,:/T_ Z-]*$|^\d+,|[\da-f]{8}-[\da-f]{4}-|^(?=.*\d)[\da-f]{12,}$|^[a-z]+[_:-]?\d{3,}$/i;
/** Paths, addresses, file names and locales. */
const ADDRESS_KEY = /\/|\w[.@]\w|^[a-z]{2}[-_][A-Z]{2}$/;
const RECORD_NAME =
  /[a-z](By[A-Z]\w*|_by_\w+|Dict|Lookup)$|[dD]ependencies$|^(scripts|env|translations|\$defs|definitions)$/;
const MOST_FIELDS = 400;

/** Whether a program made these keys, so that no class can have them as its fields. */
export function areGenerated(keys: readonly string[]): boolean {
  return keys.length > 0 && keys.every((key) => GENERATED_KEY.test(key));
}

/** Whether the keys of these objects are data, such as ids, rather than the names of fields. */
export function isRecord(objects: readonly SampleObject[], profile: Profile): boolean {
  const keys = [...profile.keys.keys()];
  if (keys.length === 0 || keys.length > MOST_FIELDS) return true;
  // No field can have the key $value.
  if (profile.keys.has(VALUE)) return true;
  // A serializer may add a key of its own, such as a counter.
  if (areGenerated(keys.filter((key) => !key.startsWith("@")))) return true;
  if (objects.some(({ pair }) => pair && isDictionaryName(pair[0]))) return true;

  const kinds = new Set([...profile.keys.values()].flatMap((key) => [...key.kinds]));
  const isUniform = kinds.size === 1;
  const holdsObjects = isUniform && [...kinds][0].startsWith("object");
  if (keysVary(objects, profile, isUniform) && !(holdsObjects && alikeShare(objects) < 0.5)) return true;
  const addresses = keys.filter((key) => ADDRESS_KEY.test(key) || GENERATED_KEY.test(key)).length;
  if (addresses > (isUniform ? keys.length / 2 : Math.max(2, keys.length * 0.75))) return true;
  const { key: name, nesting, parent } = objects[0].site;
  // JSON Schema lists an object's fields in this way.
  if (name === "properties" && nesting === 0 && parent?.entries.get("type") === "object") return true;
  if (!isUniform) return false;
  if (RECORD_NAME.test(name) && nesting === 0) return true;

  const isPlural = nesting === 0 && singular(name) !== name;
  if (!holdsObjects) return objects.length === 1 && keys.length >= (isPlural ? 16 : 40);
  if (heldBy(objects).every(repeatsKey)) return true;
  const keysRecur = objects.length > 2 && requiredKeys(profile).length * 2 > keys.length;
  return isPlural
    ? keys.length >= 3 && alikeShare(objects) >= 0.5
    : !keysRecur && keys.length >= 5 && alikeShare(objects) >= 0.8;
}

/** Instances of a class have most keys in common; records have few. */
function keysVary(objects: readonly SampleObject[], { keys }: Profile, isUniform: boolean): boolean {
  const filled = objects.filter(({ entries }) => entries.size > 0).length;
  const counts = [...keys.values()].map(({ count }) => count);
  const meanShare = counts.reduce((sum, count) => sum + count) / counts.length / filled;
  const hasCommonKey = counts.some((count) => count > filled * 0.7);
  if (isUniform)
    return keys.size >= 4 && (hasCommonKey ? keys.size >= 8 && meanShare < 0.3 : meanShare <= 0.5);
  return !hasCommonKey && keys.size >= 12 && meanShare < 0.2;
}

function heldBy(objects: readonly SampleObject[]): [string, SampleObject][] {
  return objects.flatMap(({ entries }) =>
    [...entries].flatMap(([key, value]) =>
      objectsIn([value]).map((held): [string, SampleObject] => [key, held]),
    ),
  );
}

function repeatsKey([key, value]: [string, SampleObject]): boolean {
  return ["id", "name", "key"].some((own) => value.entries.get(own) === key);
}

/** The share of the keys that hold the same sort of object as the next key does. */
function alikeShare(objects: readonly SampleObject[]): number {
  const shapes = [...groupedBy(heldBy(objects), ([key]) => key).values()].map((held) =>
    profileOf(held.map(([, value]) => value)),
  );
  const alike = shapes.filter((shape, index) => {
    const next = shapes[(index + 1) % shapes.length];
    return likeness(shape, next) >= 0.5 || (objects.length > 1 && shareTagName(shape, next));
  });
  return alike.length / shapes.length;
}
