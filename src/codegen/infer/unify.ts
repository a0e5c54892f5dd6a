import { singular } from "../text/words.js";
import type { Group, Grouping } from "./grouping.js";
import { Likes } from "./likes.js";
import { formId, groupedBy } from "./sample.js";

/** Bounds the comparisons among groups of one name that are all different. */
const RIVALS_COMPARED = 32;

type Pair = [Group, Group];

/** Merges groups that are one type in several places, which also finds recursion. */
export function unify(grouping: Grouping): void {
  for (;;) {
    const likes = new Likes(grouping);
    const all = [...grouping.groups];
    const classes = all.filter((group) => !grouping.layoutOf(group).isContainer);
    // What the samples say outright goes first, so that likeness is judged on whole types.
    const certain = [
      ...sameTags(classes, likes),
      ...matches(
        all.filter(namesItsItems),
        ({ objects }) => formId(objects[0]),
        () => true,
      ),
    ];
    const pairs = certain.length > 0 ? certain : lookalikes(all, classes, likes);
    if (pairs.length === 0) return;
    for (const [a, b] of pairs.map((pair) => pair.map(({ objects }) => objects[0]))) grouping.merge(a, b);
    grouping.settle();
  }
}

function sameTags(classes: readonly Group[], likes: Likes): Pair[] {
  const isTagged = (group: Group): boolean => likes.grouping.layoutOf(group).tagKey !== undefined;
  const keys = new Set(classes.flatMap((group) => likes.grouping.layoutOf(group).tagKey ?? []));
  // Hierarchies go first, as the others are compared only with them.
  const ordered = [...classes.filter(isTagged), ...classes.filter((group) => !isTagged(group))];
  return [...keys].flatMap((key) => {
    const uses = ordered.flatMap((group) =>
      [...likes.variants(group, key).keys()].map((tag) => ({ group, tag })),
    );
    return [...groupedBy(uses, ({ tag }) => tag)].flatMap(([tag, some]) =>
      matches(
        some.map(({ group }) => group),
        () => "",
        (a, b) => likes.haveSameClass(a, b, key, tag),
      ),
    );
  });
}

/** A list or dictionary whose tag has the type of its items, such as ``List`1[[Game.Unit, Game]]``. */
function namesItsItems({ objects: [{ form }] }: Group): boolean {
  return "tag" in form && /\[/.test(form.tag ?? "") && !/System\.Object\b/.test(form.tag ?? "");
}

function lookalikes(all: readonly Group[], classes: readonly Group[], likes: Likes): Pair[] {
  const keySet = (group: Group): string => JSON.stringify([...likes.profile(group).keys.keys()].sort());
  const holder = ({ objects }: Group): string => objects[0].site.key;
  const isLikely = (a: Group, b: Group): boolean => likes.mayMerge(a, b) && !likes.agreeByDefault(a, b);
  // Two classes that the samples name differently are not one for having the same keys.
  const unnamed = classes.filter(({ objects }) => objects[0].form.kind === "plain");
  const nested = classes.flatMap((group) =>
    [...likes.parentsOf(group)].map((parent): Pair => [parent, group]),
  );
  return [
    ...matches(unnamed, keySet, (a, b) => likes.agree(a, b) && isLikely(a, b)),
    ...matches(
      classes,
      (group) => singular(holder(group)),
      (a, b) => likes.areNamesakes(a, b) && isLikely(a, b),
    ),
    ...classes.flatMap((group): Pair[] => {
      const above = likes.recursionOf(group);
      return above ? [[above, group]] : [];
    }),
    ...nested.filter(([a, b]) => a !== b && (likes.isNodeOf(a, b) || likes.isNodeOf(b, a))),
    ...matches(all, holder, (a, b) => likes.fillOneField(a, b)),
  ];
}

function matches(
  groups: readonly Group[],
  bucketOf: (group: Group) => string,
  match: (a: Group, b: Group) => boolean,
): Pair[] {
  const pairs: Pair[] = [];
  for (const bucket of groupedBy(groups, bucketOf).values()) {
    const rivals: Group[] = [];
    for (const group of bucket) {
      const twin = rivals.slice(-RIVALS_COMPARED).find((rival) => match(rival, group));
      if (twin) pairs.push([twin, group]);
      else rivals.push(group);
    }
  }
  return pairs;
}
