import { singular } from "../text/words.js";
import { likeness, type Profile, profileOf } from "./profile.js";
import { eachLeaf, groupedBy, SampleObject } from "./sample.js";

/** Numbers, dates, coordinates, UUIDs and hashes, alone or after a prefix. */
const GENERATED_KEY =
  /^-?\d[\d.,:/T_ Z-]*$|[\da-f]{8}-[\da-f]{4}-|^(?=.*\d)[\da-f]{12,}$|^[a-z]+[_:-]?\d{3,}$/i;
/** Paths, addresses, file names and locales. */
const ADDRESS_KEY = /\/|\w[.@]\w|^[a-z]{2}[-_][A-Z]{2}$/;
const RECORD_NAME =
  /[a-z](By[A-Z]\w*|_by_\w+|Dict|Lookup)$|[dD]ependencies$|^(scripts|env|translations|\$defs|definitions)$/;
const MOST_FIELDS = 400;

/** Whether the keys of these objects are data, such as ids, rather than the names of fields. */
export function isRecord(objects: readonly SampleObject[], profile: Profile): boolean {
  const keys = [...profile.keys.keys()];
  if (keys.length === 0 || keys.length > MOST_FIELDS) return true;
  if (keys.every((key) => GENERATED_KEY.test(key))) return true;

  const kinds = new Set([...profile.keys.values()].flatMap((key) => [...key.kinds]));
  const isUniform = kinds.size === 1;
  if (keysVary(objects, profile, isUniform)) return true;
  const addresses = keys.filter((key) => ADDRESS_KEY.test(key) || GENERATED_KEY.test(key)).length;
  if (addresses > (isUniform ? keys.length / 2 : Math.max(2, keys.length * 0.75))) return true;
  const { key: name, nesting, parent } = objects[0].site;
  // JSON Schema lists an object's fields in this way.
  if (name === "properties" && nesting === 0 && parent?.entries.get("type") === "object") return true;
  if (!isUniform) return false;
  if (RECORD_NAME.test(name) && nesting === 0) return true;

  const isPlural = nesting === 0 && singular(name) !== name;
  if ([...kinds][0].startsWith("object")) return holdsOneShape(objects, keys.length, isPlural);
  return objects.length === 1 && keys.length >= (isPlural ? 16 : 40);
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

function holdsOneShape(objects: readonly SampleObject[], keyCount: number, isNamedSo: boolean): boolean {
  const entries: [string, SampleObject][] = [];
  for (const [key, value] of objects.flatMap((object) => [...object.entries])) {
    eachLeaf(value, (leaf) => leaf instanceof SampleObject && entries.push([key, leaf]));
  }
  const repeatsKey = ([key, value]: [string, SampleObject]): boolean =>
    ["id", "name", "key"].some((own) => value.entries.get(own) === key);
  if (entries.every(repeatsKey)) return true;
  if (keyCount < (isNamedSo ? 3 : 5)) return false;
  const shapes = [...groupedBy(entries, ([key]) => key).values()].map((held) =>
    profileOf(held.map(([, value]) => value)),
  );
  const alike = shapes.filter((shape, index) => likeness(shape, shapes[(index + 1) % shapes.length]) >= 0.5);
  return alike.length >= shapes.length * (isNamedSo ? 0.5 : 0.8);
}
