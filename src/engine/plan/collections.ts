import { describe } from "../../errors/describe.js";
import { fail, refuseSubclass, wrongType } from "../../errors/fault.js";
import { type Bag, setOwn } from "../../json/value.js";
import { LinkedList } from "../../schema/linked-list.js";
import type { Recipe } from "../graph/pending.js";
import type { ListPlan } from "./plan.js";

type Collection = Pick<ListPlan, "items" | "recipe">;

export function asArray(value: unknown): unknown[] {
  if (!Array.isArray(value)) return wrongType("an array", value);
  // `Array.prototype` is an array itself in every realm, and a subclass's prototype is not.
  const isExact = value.constructor === Array || Array.isArray(Object.getPrototypeOf(value));
  return isExact ? value : refuseSubclass(value);
}

export function asTuple(value: unknown, length: number): unknown[] {
  const items = asArray(value);
  return items.length === length
    ? items
    : fail("invalid_value", `expected ${length} items, got ${items.length}`);
}

function asGrid(value: unknown): unknown[] {
  const rows = asArray(value);
  const lengthOf = (row: unknown): number | undefined => (Array.isArray(row) ? row.length : undefined);
  const width = lengthOf(rows[0]);
  const ragged = width === undefined ? -1 : rows.findIndex((row) => (lengthOf(row) ?? width) !== width);
  if (ragged < 0) return rows;
  const reason = `ragged grid: this row has ${lengthOf(rows[ragged])} cells and the first has ${width}`;
  return fail("invalid_value", `${reason}; make the rows equally long`, ragged);
}

const keyOf = (index: number): number => index;

/** The list of parts becomes the array, unless that is handed out before its parts exist. */
export const arrayRecipe: Recipe = {
  keyOf,
  make: (parts, _, pending) => (pending?.missing ? [] : parts),
  finish(array, parts) {
    if (array !== parts) for (const part of parts) (array as unknown[]).push(part);
  },
};

const gridRecipe: Recipe = {
  ...arrayRecipe,
  finish: (array, rows, site) => arrayRecipe.finish?.(array, asGrid(rows), site),
};

function iterable<C extends Iterable<unknown> & { size: number }>(
  label: string,
  ctor: new () => C,
  add: (collection: C, item: unknown) => unknown,
): Collection {
  return {
    items: (value) =>
      value instanceof ctor
        ? value.constructor === ctor
          ? [...value]
          : refuseSubclass(value)
        : wrongType(label, value),
    recipe: {
      keyOf,
      make: () => new ctor(),
      finish(collection, parts) {
        for (let index = 0; index < parts.length; index++) {
          add(collection as C, parts[index]);
          if ((collection as C).size > index) continue;
          const repeated = collection instanceof Map ? (parts[index] as unknown[])[0] : parts[index];
          fail("invalid_value", `${describe(repeated)} is in ${label} twice; remove one`, index);
        }
      },
    },
  };
}

export const COLLECTIONS: Record<ListPlan["collection"], Collection> = {
  array: { items: asArray, recipe: arrayRecipe },
  grid: { items: asGrid, recipe: gridRecipe },
  set: iterable("a Set", Set, (set, item) => set.add(item)),
  map: iterable("a Map", Map, (map, pair) => map.set(...(pair as [unknown, unknown]))),
  linkedList: iterable("a LinkedList", LinkedList, (list, item) => list.push(item)),
};

export function recordRecipe(keys: readonly string[]): Recipe {
  return {
    keyOf: (index) => keys[index],
    make: () => ({}),
    finish(record, parts) {
      for (let index = 0; index < keys.length; index++) setOwn(record as Bag, keys[index], parts[index]);
    },
  };
}
