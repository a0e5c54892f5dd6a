import type { Into } from "../engine/graph/pending.js";
import { constantsOf } from "../engine/plan/constants.js";
import type { Plan } from "../engine/plan/plan.js";
import { undoAll } from "../engine/plan/undo.js";
import { describe } from "../errors/describe.js";
import { TagwireError } from "../errors/error.js";
import { isObject } from "../json/value.js";
import type { IntoOptions } from "./options.js";

/** The option of a caller that may yet refuse the value. It is asked while the load can still be undone. */
export const ACCEPT = Symbol.for("tagwire.accept");

/** Runs a load as `into` and `merge` ask. If it fails, the live objects are put back as they were. */
export function withInto(
  plan: Plan,
  { into: target, merge, [ACCEPT]: accept }: IntoOptions<unknown> & { [ACCEPT]?(value: unknown): void } = {},
  load: (into: Into | undefined) => unknown,
): unknown {
  if (target === undefined && !merge) return load(undefined);
  if (!isObject(target)) {
    const subject = merge ? "merge needs into, which" : "into";
    throw new TagwireError(
      "invalid_argument",
      `${subject} is the object that takes the save, got ${describe(target)}`,
    );
  }
  const into: Into = { target, merges: Boolean(merge), constants: constantsOf(plan, target), undo: [] };
  try {
    const value = load(into);
    accept?.(value);
    return value;
  } catch (thrown) {
    undoAll(into.undo);
    throw thrown;
  }
}
