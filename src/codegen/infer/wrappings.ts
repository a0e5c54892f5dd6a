import type { Tag } from "../../schema/def.js";
import { ID, VALUE } from "../../schema/wire.js";
import { haveFields } from "./decided-fields.js";
import { actsAsTag, canBeTagKey, differ, distinctShapes, tagOf, type Variants } from "./find-tag.js";
import type { Grouping } from "./grouping.js";
import { isDictionaryName } from "./known-formats.js";
import { profileOf } from "./profile.js";
import { groupedBy, PLAIN, replaceValues, type Sample, SampleObject, type Wrapping } from "./sample.js";
import { isCapitalised, qualifiedName } from "./tag-names.js";

/** Keys that say nothing without the class that holds them. */
export const PAYLOAD: RegExp = /^(data|value|payload|content|params|body)$/i;

/** The entry for a tag that stood outside the fields. No field has this key, as it is followed or escaped. */
const OUTER_TAG = ID;

/** An object of a class, the tag that stands outside its fields, and the object that has those. */
interface Part {
  readonly object: SampleObject;
  readonly tag: Tag;
  readonly body: SampleObject;
}

interface Wrapped {
  readonly wrapping: Wrapping;
  readonly parts: readonly Part[];
}

/** Moves each tag that stands outside its fields in among them. Tells whether there was one. */
export function unwrapTags({ groups, tag: onlyKey }: Grouping, roots: Sample[]): boolean {
  if (onlyKey === false) return false;
  const found = [...groups].flatMap(({ objects }) => {
    const unnamed = onlyKey === undefined ? (inArrays(objects) ?? underTags(objects)) : undefined;
    return unnamed ?? besideTags(objects, onlyKey) ?? [];
  });
  // An object cannot be both a class of its own and the fields of another.
  const bodies = new Set(
    found.flatMap(({ parts }) => parts.flatMap(({ object, body }) => (body === object ? [] : body))),
  );
  const outermost = found.filter(({ parts }) => !parts.some(({ object }) => bodies.has(object)));
  if (outermost.length === 0) return false;

  const byPair = new Map<Sample | undefined, SampleObject>();
  for (const { wrapping, parts } of outermost) {
    for (const { object, tag, body } of parts) {
      object.entries = new Map([[OUTER_TAG, tag], ...body.entries]);
      object.version = body.version;
      object.baseVersion = body.baseVersion;
      object.form = { kind: "tagged", tagKey: OUTER_TAG, wrapping };
      if (body === object) byPair.set(object.pair, object);
    }
  }
  const objects = [...groups].flatMap((group) => group.objects);
  replaceValues(roots, objects, (value) => byPair.get(value) ?? value);
  return true;
}

/** `["Cat",{…}]` */
function inArrays(objects: readonly SampleObject[]): Wrapped | undefined {
  const parts = objects.flatMap((object) => {
    const tag = object.pair?.[0];
    return tag === undefined || isDictionaryName(tag) ? [] : { object, tag, body: object };
  });
  if (parts.length === 0 || !parts.every(({ body }) => isBody(body))) return undefined;
  const variants = variantsOf(parts);
  const tags = [...variants.keys()];
  // The entries of a map look the same, but they come in a list, and no key comes twice.
  const repeatsInList = (bodies: readonly SampleObject[]): boolean =>
    bodies.some(({ site }, index) => {
      const next = bodies[index + 1]?.site;
      return site.parent && site.parent === next?.parent && site.key === next.key;
    });
  const isNoMap =
    parts.every(({ body }) => body.site.nesting === 1) || [...variants.values()].some(repeatsInList);
  const areNames = isNoMap && tags.every(isCapitalised);
  const fits = tags.every(qualifiedName) || (haveFields(variants) && (areNames || areClasses(variants)));
  return fits ? { wrapping: { layout: "array" }, parts } : undefined;
}

/** `{"Cat":{…}}` */
function underTags(objects: readonly SampleObject[]): Wrapped | undefined {
  const parts = partsOf(objects, 1, ({ entries }) => [...entries][0]);
  const variants = variantsOf(parts ?? []);
  // Keys in lower case that are each seen once are more likely optional fields.
  const areTags = [...variants.keys()].every(isCapitalised) || objects.length >= 2 * variants.size;
  const fits = parts && objects[0].form === PLAIN && areTags && areClasses(variants) && haveFields(variants);
  return fits ? { wrapping: { layout: "external" }, parts } : undefined;
}

/** `{"type":"Cat","data":{…}}` */
function besideTags(objects: readonly SampleObject[], onlyKey: string | undefined): Wrapped | undefined {
  const [{ form, entries }] = objects;
  const keys = [...entries.keys()];
  const [tagKey, content] = entries.get(keys[0]) instanceof SampleObject ? keys.reverse() : keys;
  const isMarked = form.kind === "tagged" && !form.wrapping;
  if ((form !== PLAIN && !isMarked) || tagKey !== (onlyKey ?? tagKey) || !canBeTagKey(tagKey))
    return undefined;
  const parts = partsOf(objects, 2, (object) => [tagOf(object, tagKey), object.entries.get(content)]);
  if (!parts) return undefined;
  const variants = variantsOf(parts);
  const filled = [...variants.values()].map(profileOf).filter(({ keys }) => keys.size > 0);
  // Otherwise the key is a field that all the classes have.
  const isContent =
    distinctShapes(filled, differ) > 1 || (PAYLOAD.test(content) && !qualifiedName(parts[0].tag));
  const fits =
    isContent && (isMarked || onlyKey !== undefined || actsAsTag(tagKey, variants)) && haveFields(variants);
  return fits ? { wrapping: { tagKey, content }, parts } : undefined;
}

/** Nothing unless each object has `size` keys, a tag and a body. */
function partsOf(
  objects: readonly SampleObject[],
  size: number,
  split: (object: SampleObject) => [tag: Tag | undefined, body: Sample | undefined],
): Part[] | undefined {
  const parts: Part[] = [];
  for (const object of objects) {
    const [tag, body] = object.entries.size === size && !object.isVersioned ? split(object) : [];
    if (tag === undefined || !isBody(body)) return undefined;
    parts.push({ object, tag, body });
  }
  return parts;
}

/** Only the outermost JSON of an instance can have its `$id`. */
function isBody(value: Sample | undefined): value is SampleObject {
  return (
    value instanceof SampleObject && value.form === PLAIN && !value.isShared && !value.entries.has(VALUE)
  );
}

function variantsOf(parts: readonly Part[]): Variants {
  const byTag = groupedBy(parts, ({ tag }) => tag);
  return new Map([...byTag].map(([tag, some]) => [tag, some.map(({ body }) => body)]));
}

/** For tags with no key to go by. Names of classes need as little proof as a key such as `variant` does. */
function areClasses(variants: Variants): boolean {
  return actsAsTag([...variants.keys()].every(isCapitalised) ? "variant" : "", variants);
}
