import type { PathKey } from "../../errors/error.js";
import { isInstance, type Name } from "./reflect.js";

/** How a value got into the copy: by the schema, by a class's own JSON methods, not at all, or behind a getter. */
export type Route = "schema" | "methods" | "unsaved" | "getter";

/** One place in the original and in the copy. */
export class Pair {
  readonly depth: number;
  /** The property that answers for a difference here: the nearest one of an instance, or the one that is not saved. */
  readonly field: Pair;
  /** The property at which the present route began. */
  readonly start: Pair;
  /** The first getter on the way here. */
  getter: Pair | undefined;

  /** `again` is a second reading of the original. It differs where a getter makes its result afresh. */
  constructor(
    readonly original: unknown,
    readonly copy: unknown,
    readonly again: unknown = original,
    readonly up?: Pair,
    readonly key: PathKey | Name = "",
    readonly route: Route = up?.route ?? "schema",
  ) {
    this.depth = up ? up.depth + 1 : 0;
    this.getter = up?.getter;
    this.start = up?.route === route ? up.start : this;
    const inherits = up?.up && (up.route === "unsaved" || (!isInstance(up.original) && route === up.route));
    this.field = inherits ? up.field : this;
  }

  get path(): PathKey[] {
    const path = new Array<PathKey>(this.depth);
    for (let at: Pair = this; at.up; at = at.up)
      path[at.depth - 1] = typeof at.key === "symbol" ? String(at.key) : at.key;
    return path;
  }
}
