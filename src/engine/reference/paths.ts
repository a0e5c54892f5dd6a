import type { PathKey } from "../../errors/error.js";
import { type Bag, eachContainer, isObject } from "../../json/value.js";
import { ID, VALUE, VALUES } from "../../schema/wire.js";

type Parents = Map<unknown, [container: Bag, key: PathKey]>;

/** For every array, object and long number inside `root`, where it stands. */
export function parentsIn(root: unknown): Parents {
  const parents: Parents = new Map();
  eachContainer(root, (container) => {
    const isArray = Array.isArray(container);
    for (const [key, part] of Object.entries(container)) {
      if (isObject(part)) parents.set(part, [container, isArray ? Number(key) : key]);
    }
  });
  return parents;
}

export function pathIn(parents: Parents, node: unknown): PathKey[] {
  const path: PathKey[] = [];
  for (let step = parents.get(node); step; step = parents.get(step[0])) path.push(step[1]);
  return path.reverse();
}

/** Finds places in what a save has written. A save that goes well asks for none, and so keeps no paths. */
export class Paths {
  /** Set when a place will be asked for after the objects with an `$id` were replaced by copies. */
  followsCopies = false;
  /** The `$value` and `$values` wrappers, whose keys are no part of the user's path. */
  readonly wrappers: unknown[] = [];
  #known: [parents: Parents, wrappers: Set<unknown>] | undefined;

  /** `origins` has, for each entry of the table, the reference that stands where it was first met. */
  constructor(
    private readonly top: Bag,
    private readonly table: readonly unknown[],
    private readonly origins: (index: number) => unknown,
  ) {}

  to(node: unknown): PathKey[] {
    const place = this.#search()[0].get(node);
    return place ? this.at(...place) : [];
  }

  at(start: Bag | undefined, startKey: PathKey): PathKey[] {
    const [parents, wrappers] = this.#search();
    const path: PathKey[] = [];
    for (let step = start && ([start, startKey] as const); step && step[0] !== this.top; ) {
      const [container, key] = step;
      const isTable = container === (this.table as unknown);
      const isHidden =
        isTable || ((key === VALUE || key === VALUES) && (wrappers.has(container) || ID in container));
      if (!isHidden) path.push(key);
      step = parents.get(isTable ? this.origins(key as number) : container);
    }
    return path.reverse();
  }

  #search(): [Parents, Set<unknown>] {
    this.#known ??= [parentsIn([this.top, this.table]), new Set(this.wrappers)];
    return this.#known;
  }
}
