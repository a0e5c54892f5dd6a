import { TYPE, VALUE, VALUES } from "../../schema/wire.js";
import { areGenerated } from "./find-record.js";
import { allHaveTag, byTag, isMarker, tagOf, type Variants } from "./find-tag.js";
import type { Grouping } from "./grouping.js";
import { isDictionaryName, isOpenEnded } from "./known-formats.js";
import { profileOf } from "./profile.js";
import { groupedBy, PLAIN, type Sample, SampleObject } from "./sample.js";
import { qualifiedName } from "./tag-names.js";

/** Sets the forms that objects show by themselves, through `$values` or a key such as `$type`. */
export function readForms(objects: readonly SampleObject[], onlyKey: string | false | undefined): void {
  const [tagKey, variants] = commonestMarker(objects);
  // Such tags may be mere values, which only their group can tell.
  for (const [tag, some] of isOpenEnded([...variants.keys()]) ? [] : variants) {
    const keys = [...profileOf(some).keys.keys()].filter((key) => key !== tagKey);
    const isDictionary = isDictionaryName(String(tag)) || (!!qualifiedName(tag) && areGenerated(keys));
    for (const object of some) {
      if (isDictionary) object.form = { kind: "dictionary", tagKey, tag: String(tag) };
      else if (onlyKey === undefined) object.form = { kind: "tagged", tagKey };
    }
  }
  for (const object of objects) {
    const { entries } = object;
    if (!Array.isArray(entries.get(VALUES)) || object.isVersioned) continue;
    // Such an array is a list, even if its items are a string and an object.
    for (const item of entries.get(VALUES) as Sample[])
      if (item instanceof SampleObject) item.pair = undefined;
    const tag = entries.get(TYPE);
    if (entries.size === 1) object.form = { kind: "values" };
    else if (entries.size === 2 && typeof tag === "string")
      object.form = { kind: "values", tagKey: TYPE, tag };
  }
}

/** A serializer has one key for its tags. Another that looks like one, such as `_type`, is a field. */
function commonestMarker(objects: readonly SampleObject[]): [key: string, variants: Variants] {
  const marks = objects.flatMap((object) =>
    [...object.entries].flatMap(([key, value]) => {
      const isMark =
        typeof value === "string" && value && (isMarker(key) || (key === "class" && qualifiedName(value)));
      return isMark && !object.entries.has(VALUE) ? { key, object } : [];
    }),
  );
  const weight = ([key, some]: [string, unknown[]]): number => (key === TYPE ? Infinity : some.length);
  const [key = "", some = []] =
    [...groupedBy(marks, (mark) => mark.key)].sort((a, b) => weight(b) - weight(a))[0] ?? [];
  return [
    key,
    byTag(
      some.map(({ object }) => object),
      key,
    ),
  ];
}

/** Makes a list or dictionary an object like any other, which shows its `$type` and `$values`. */
export function dropForm(object: SampleObject): void {
  const { form } = object;
  object.form = form.kind === "values" && form.tagKey ? { kind: "tagged", tagKey: form.tagKey } : PLAIN;
}

/**
 * Notes on the objects the tags of their groups, and tells whether they must be grouped again: to set apart
 * those without the tag, or because a tag that came to light late has let different classes' fields run together.
 */
export function learnTags(grouping: Grouping): boolean {
  const tagged = [...grouping.groups].map((group) => ({ ...group, ...grouping.layoutOf(group) }));
  const mixed = tagged.filter(({ objects, tagKey }) => tagKey !== undefined && !allHaveTag(objects, tagKey));
  let isNew = mixed.length > 0;
  for (const { objects, tagKey } of tagged) {
    if (tagKey === undefined || objects[0].form !== PLAIN) continue;
    const standsApart = mixed.some((group) => group.tagKey === tagKey);
    for (const object of objects) {
      if (tagOf(object, tagKey) === undefined) continue;
      if (standsApart) object.form = { kind: "tagged", tagKey };
      isNew ||= object.knownTagKey === undefined && grouping.hasLateTag;
      object.knownTagKey ??= tagKey;
    }
  }
  return isNew;
}
