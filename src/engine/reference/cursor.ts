import type { PathKey } from "../../errors/error.js";
import { fail, limitReason } from "../../errors/fault.js";
import { type Bag, setOwn } from "../../json/value.js";

/** An array or object that is being written. */
export interface Frame {
  readonly up: Frame | undefined;
  /** Its key in `up`, whose own `key` moves on. */
  readonly upKey: PathKey | undefined;
  readonly source: unknown;
  readonly out: Bag;
  readonly depth: number;
  /** The key being written; undefined before the first. */
  key: PathKey | undefined;
  /** Its keys are the format's own and no part of the user's path. */
  readonly hidden: boolean;
}

/** The values whose converters' output is being written, innermost first. */
export interface Conversion {
  readonly plan: unknown;
  readonly value: unknown;
  readonly up: Conversion | undefined;
}

/** Where a value was written. */
export interface Place {
  readonly frame: Frame;
  readonly key: PathKey;
}

export function put({ frame, key }: Place, json: unknown): void {
  setOwn(frame.out, key as string, json);
}

export function pathOf(start: Frame, startKey = start.key): PathKey[] {
  const path: PathKey[] = [];
  let key = startKey;
  for (let frame: Frame | undefined = start; frame; key = frame.upKey, frame = frame.up) {
    if (key !== undefined && !frame.hidden) path.push(key);
  }
  return path.reverse();
}

/** The writer's place in its output. An object that moves to the table keeps the path it was found at. */
export class Cursor {
  frame: Frame;
  deepest = 0;
  converting: Conversion | undefined;

  constructor(
    readonly maxDepth: number,
    depth: number,
  ) {
    this.frame = {
      up: undefined,
      upKey: undefined,
      source: undefined,
      out: {},
      depth,
      key: "json",
      hidden: true,
    };
  }

  get place(): Place {
    return { frame: this.frame, key: this.frame.key as PathKey };
  }

  enter(out: object, source?: unknown, hidden = false): Frame {
    const up = this.frame;
    this.reach(1, source);
    this.frame = { up, upKey: up.key, source, out: out as Bag, depth: up.depth + 1, key: undefined, hidden };
    return this.frame;
  }

  leave<T>(out: T): T {
    this.frame = this.frame.up as Frame;
    return out;
  }

  /** Continues in a slot of `$objects`, as if still at `from`. */
  moveToTable(table: unknown[], index: number, from: Place): void {
    const out = table as unknown as Bag;
    this.frame = {
      up: from.frame,
      upKey: from.key,
      source: undefined,
      out,
      depth: 2,
      key: index,
      hidden: true,
    };
  }

  returnTo({ frame, key }: Place): void {
    this.frame = frame;
    frame.key = key;
  }

  /** Checks that the output may nest `levels` deeper than here. */
  reach(levels: number, source?: unknown): void {
    const depth = this.frame.depth + levels;
    if (depth > this.deepest) this.deepest = depth;
    if (depth > this.maxDepth) this.refuseDepth(source);
  }

  /** A converter that makes new instances round a cycle never nests too deep, as they move to the table. */
  checkConversions(): void {
    const seen = new Map<unknown, Set<unknown>>();
    for (let at = this.converting; at; at = at.up) {
      const values = seen.get(at.plan) ?? new Set();
      if (values.has(at.value)) refuseCycle();
      seen.set(at.plan, values.add(at.value));
    }
  }

  refuseDepth(source?: unknown): never {
    const frames: Frame[] = [];
    for (let frame = this.frame; frame.up && frames.length < this.frame.depth; frame = frame.up)
      frames.push(frame);
    const seen = new Set<unknown>();
    const repeat = frames
      .reverse()
      .find((frame) => frame.source && seen.size === seen.add(frame.source).size);
    if (repeat || seen.has(source)) {
      if (repeat) this.returnTo({ frame: repeat.up as Frame, key: repeat.upKey as PathKey });
      refuseCycle();
    }
    return fail(
      "limit_exceeded",
      `${limitReason("nesting", "depth", this.maxDepth)}, or use t.shared for the links of a chain`,
    );
  }
}

export function refuseCycle(): never {
  return fail("cycle", "this value contains itself, and has no identity to refer back to; use t.shared");
}
