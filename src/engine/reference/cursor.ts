import type { PathKey } from "../../errors/error.js";
import { fail, limitReason } from "../../errors/fault.js";
import { type Layout, layoutOf, type Output } from "./output.js";

/** An array or object that is being written. Frames are reused, one for each level. */
export interface Frame {
  source: unknown;
  /** The key being written; undefined before the first. */
  key: PathKey | undefined;
  /** Its keys are the format's own and no part of the user's path. */
  hidden: boolean;
}

/** The values whose converters' output is being written, innermost first. */
export interface Conversion {
  readonly plan: unknown;
  readonly value: unknown;
  readonly up: Conversion | undefined;
}

/** The writer's place in its output. A fault leaves it where it was, and so has its path. */
export class Cursor {
  frame: Frame = { source: undefined, key: undefined, hidden: true };
  deepest = 0;
  converting: Conversion | undefined = undefined;
  readonly #frames: Frame[] = [this.frame];
  #level = 0;

  /** `depth` counts the arrays and objects around the place. */
  constructor(
    readonly maxDepth: number,
    public depth: number,
    readonly output: Output,
  ) {}

  enter(layout: Layout, source?: unknown, length?: number): Frame {
    if (this.depth >= this.deepest) this.reach(1, source);
    this.depth++;
    const frames = this.#frames;
    if (++this.#level === frames.length) frames.push({ source, key: undefined, hidden: false });
    const frame = frames[this.#level];
    this.output.open(layout, length);
    frame.source = source;
    frame.key = undefined;
    frame.hidden = layout.isHidden;
    this.frame = frame;
    return frame;
  }

  leave(): void {
    this.output.close();
    this.depth--;
    this.frame = this.#frames[--this.#level];
  }

  /** Writes an object whose one value is a scalar. */
  addObject(layout: Layout, scalar: unknown): void {
    const { output } = this;
    this.reach(1);
    output.open(layout);
    output.add(scalar);
    output.close();
  }

  /** Gives the open object more keys. */
  extend(more: readonly string[]): void {
    const { keys, head } = this.output.layout;
    this.output.layout = layoutOf(keys.concat(more), head);
  }

  /** The keys from the root, or from the table entry that is being written. */
  keys(): PathKey[] {
    return this.#frames
      .slice(0, this.#level + 1)
      .flatMap(({ key, hidden }) => (key === undefined || hidden ? [] : [key]));
  }

  /** Checks that the output may nest `levels` deeper than here. */
  reach(levels: number, source?: unknown): void {
    const depth = this.depth + levels;
    if (depth > this.maxDepth) this.#refuseDepth(source);
    if (depth > this.deepest) this.deepest = depth;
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

  #refuseDepth(source: unknown): never {
    const sources = [...this.#frames.slice(0, this.#level + 1).map((frame) => frame.source), source];
    const repeat = sources.findIndex((each, level) => each && sources.indexOf(each) < level);
    if (repeat >= 0) {
      this.#level = repeat - 1;
      refuseCycle();
    }
    const reason = limitReason("nesting", "depth", this.maxDepth);
    return fail("limit_exceeded", `${reason}, or use t.shared for the links of a chain`);
  }
}

export function refuseCycle(): never {
  return fail("cycle", "this value contains itself, and has no identity to refer back to; use t.shared");
}
