import { call } from "../../errors/fault.js";
import { isObject } from "../../json/value.js";
import type { Settings } from "../leaves/leaf.js";
import { isAlike } from "../plan/alike.js";
import { type Fallback, type Field, type Plan, unwrapLazy } from "../plan/plan.js";
import { encode, plainJson } from "./encode.js";
import { copyOf } from "./engine.js";
import { stringifyExactly } from "./text.js";

/** A function is a factory, unless it is one of the field's constants. */
function isFactory(plan: Plan, given: unknown): given is () => unknown {
  if (typeof given !== "function") return false;
  const inner = unwrapLazy(plan);
  if (inner.kind === "nullable" || inner.kind === "refine") return isFactory(inner.inner, given);
  return inner.kind !== "leaf" || inner.def.kind !== "constant" || !inner.leaf.mayFit(given);
}

/** What a field with a fallback loads as when it is missing. */
export function defaultOf({ plan, fallback }: Field, settings: Settings): unknown {
  const known = fallback as Fallback;
  const { given } = known;
  if (isFactory(plan, given)) return call("the default factory", given);
  if (isObject(given)) return copyOf(plan, given, settings);
  if (!known.fits) encode(plan, given, settings);
  known.fits = true;
  return given;
}

/** For each default that is an object, a sample of it and its text; no text if it is never left out. */
const samples = new WeakMap<Fallback, [sample: unknown, text: string | undefined]>();

/** Whether saving leaves this value out, as loading would give the same. */
export function isOmitted({ plan, fallback }: Field, value: unknown, settings: Settings): boolean {
  if (!fallback?.isOmitted) return false;
  const { given } = fallback;
  const makes = isFactory(plan, given);
  if (!makes && !isObject(given)) return value === given;
  const textOf = (each: unknown): string | undefined => {
    const json = plainJson(plan, each, settings);
    return json === undefined ? json : stringifyExactly(json);
  };
  if (!samples.has(fallback)) {
    const sample = makes ? call("the default factory", given) : given;
    const text = textOf(sample);
    // A factory may give another value next time, so only its null or empty container is trusted.
    samples.set(fallback, [
      sample,
      makes && !["[]", "{}", "null"].includes(text as string) ? undefined : text,
    ]);
  }
  const [sample, text] = samples.get(fallback) as [unknown, string | undefined];
  return text !== undefined && isAlike(value, sample) && textOf(value) === text;
}
