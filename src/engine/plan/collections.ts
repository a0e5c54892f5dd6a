import { describe } from "../../errors/describe.js";
import { fail, refuseSubclass, wrongType } from "../../errors/fault.js";
import { type Bag, isObject, isPlain, setOwn } from "../../json/value.js";
import { LinkedList } from "../../schema/linked-list.js";
import type { BuildSteps } from "../graph/pending.js";
import { isBuiltIn, isOfSubclass } from "../leaves/built-in.js";
import type { ListPlan } from "./plan.js";

type Collection = Pick<ListPlan, "items" | "steps">;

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
export const arraySteps: BuildSteps = {
  keyOf,
  reuse: (live) => Array.isArray(live) && Array.isArray(Object.getPrototypeOf(live)) && {},
  make: (parts, _, inCycle) => (inCycle?.missing ? [] : parts),
  finish(array, parts) {
    if (array !== parts) for (const part of parts) (array as unknown[]).push(part);
  },
};

const gridSteps: BuildSteps = {
  ...arraySteps,
  finish: (array, rows, load) => arraySteps.finish?.(array, asGrid(rows), load),
};

function iterable<C extends Iterable<unknown> & { size: number }>(
  label: string,
  ctor: new () => C,
  add: (collection: C, item: unknown) => unknown,
): Collection {
  return {
    items(value) {
      if (isBuiltIn(value, ctor)) return isOfSubclass(value, ctor) ? refuseSubclass(value) : [...value];
      // Such as MobX's observable maps and sets, which would come back as plain ones.
      const isLookalike = isObject(value) && "size" in value && Symbol.iterator in value;
      return wrongType(label, value, isLookalike ? `; use t.convert to turn it into ${label} and back` : "");
    },
    steps: {
      keyOf,
      reuse: (live) => isBuiltIn(live, ctor) && !isOfSubclass(live, ctor) && {},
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
  array: { items: asArray, steps: arraySteps },
  grid: { items: asGrid, steps: gridSteps },
  set: iterable("a Set", Set, (set, item) => set.add(item)),
  map: iterable("a Map", Map, (map, pair) => map.set(...(pair as [unknown, unknown]))),
  linkedList: iterable("a LinkedList", LinkedList, (list, item) => list.push(item)),
};

export function recordSteps(keys: readonly string[]): BuildSteps {
  return {
    keyOf: (index) => keys[index],
    reuse: (live) => isPlain(live) && { properties: keys },
    make: () => ({}),
    finish(record, parts) {
      for (let index = 0; index < keys.length; index++) setOwn(record as Bag, keys[index], parts[index]);
    },
  };
}
