import type { PathKey } from "../../errors/error.js";
import { type Bag, eachContainer, isObject } from "../../json/value.js";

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
