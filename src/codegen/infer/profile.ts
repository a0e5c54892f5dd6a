import { VALUES } from "../../schema/wire.js";
import { eachLeaf, kindOf, type Sample, SampleObject } from "./sample.js";

/** What some objects have under one key. */
export interface KeyProfile {
  count: number;
  /** Such as "number" or "object[][]". Null and empty arrays fit anything, and add nothing. */
  readonly kinds: Set<string>;
  /** The first object found there. */
  child?: SampleObject;
}

export interface Profile {
  readonly count: number;
  readonly keys: ReadonlyMap<string, KeyProfile>;
}

export function profileOf(objects: readonly SampleObject[]): Profile {
  const keys = new Map<string, KeyProfile>();
  for (const { entries } of objects) {
    for (const [key, value] of entries) {
      const profile = keys.get(key) ?? { count: 0, kinds: new Set() };
      keys.set(key, profile);
      profile.count++;
      addKinds(profile, value);
    }
  }
  return { count: objects.length, keys };
}

function addKinds(profile: KeyProfile, value: Sample): void {
  const isList = value instanceof SampleObject && value.form.kind === "values";
  eachLeaf(isList ? (value.entries.get(VALUES) as Sample) : value, (leaf, nesting) => {
    if (leaf !== null) profile.kinds.add(kindOf(leaf) + "[]".repeat(nesting));
    if (leaf instanceof SampleObject) profile.child ??= leaf;
  });
}

export function sharedKeys(a: Profile, b: Profile): string[] {
  return [...a.keys.keys()].filter((key) => b.keys.has(key));
}

/** The share of all their keys that both have. */
export function likeness(a: Profile, b: Profile): number {
  const shared = sharedKeys(a, b).length;
  return shared / (a.keys.size + b.keys.size - shared || 1);
}

/** The share of the smaller one's keys that the other has too. */
export function overlap(a: Profile, b: Profile): number {
  return sharedKeys(a, b).length / Math.min(a.keys.size, b.keys.size);
}

/** The keys that every one of the objects has. */
export function requiredKeys({ keys, count }: Profile): string[] {
  return [...keys].flatMap(([key, profile]) => (profile.count === count ? [key] : []));
}

/** Whether some key holds one kind of value in the first, and only other kinds in the second. */
export function kindsConflict(a: Profile, b: Profile): boolean {
  return [...a.keys].some(([key, { kinds }]) => {
    const others = b.keys.get(key)?.kinds;
    return kinds.size > 0 && others?.size && ![...kinds].some((kind) => others.has(kind));
  });
}

/** The keys that the first always has and the second never has. Any kind of object may be given `properties`. */
export function ownKeys(a: Profile, b: Profile): string[] {
  return requiredKeys(a).filter((key) => key !== "properties" && !b.keys.has(key));
}

/** Every key, each after the one that it followed where it first appeared. Sorted keys stay sorted. */
export function orderedKeys(objects: readonly SampleObject[]): string[] {
  const order: string[] = [];
  const known = new Set<string>();
  for (const { entries } of objects) {
    const keys = [...entries.keys()];
    keys.forEach((key, index) => {
      if (known.has(key)) return;
      const next = keys.slice(index).find((later) => known.has(later));
      const afterPrevious = index > 0 ? order.indexOf(keys[index - 1]) + 1 : 0;
      order.splice(next === undefined ? order.length : afterPrevious, 0, key);
      known.add(key);
    });
  }
  const isSorted = (keys: string[]): boolean =>
    keys.every((key, index) => index === 0 || keys[index - 1] < key);
  return objects.every(({ entries }) => isSorted([...entries.keys()])) ? order.sort() : order;
}
