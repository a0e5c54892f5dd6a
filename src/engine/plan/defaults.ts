import { call } from "../../errors/fault.js";
import { isObject, type Json } from "../../json/value.js";
import type { Rules } from "../leaves/leaf.js";
import type { Field, Plan } from "./plan.js";

/** The part of the reference engine that defaults are copied and compared with. */
export interface Copier {
  encode(plan: Plan, value: unknown, rules: Rules): Json;
  decode(plan: Plan, json: unknown, rules: Rules): unknown;
  /** The JSON of a value, or undefined if anything in it has identity. */
  plainJson(plan: Plan, value: unknown, rules: Rules): Json | undefined;
}

export function defaultMaker(plan: Plan, given: unknown, copier: Copier): Field["fallback"] {
  if (typeof given === "function") return () => call("the default factory", given as () => unknown);
  if (isObject(given)) return (rules) => copier.decode(plan, copier.encode(plan, given, rules), rules);
  let fits = false;
  return (rules) => {
    if (!fits) copier.encode(plan, given, rules);
    fits = true;
    return given;
  };
}

/** A factory may give another value next time, so only its null or empty container is trusted. */
export function defaultMatcher(plan: Plan, given: unknown, copier: Copier): Field["omits"] {
  const isFactory = typeof given === "function";
  if (!isFactory && !isObject(given)) return (value) => value === given;
  let sample: unknown;
  let text: string | undefined;
  return (value, rules) => {
    if (text === undefined) {
      sample = isFactory ? call("the default factory", given as () => unknown) : given;
      text = JSON.stringify(copier.plainJson(plan, sample, rules)) ?? "";
      if (isFactory && !["[]", "{}", "null"].includes(text)) text = "";
    }
    return (
      text !== "" &&
      resembles(value, sample, 8) &&
      JSON.stringify(copier.plainJson(plan, value, rules)) === text
    );
  };
}

/** A look no deeper than the default goes, so that a value which leads to the whole world is not encoded. */
function resembles(value: unknown, sample: unknown, levels: number): boolean {
  if (!isObject(value) || !isObject(sample)) return Object.is(value, sample);
  const partsOf = (object: object): unknown[] =>
    Symbol.iterator in object
      ? [...(object as Iterable<unknown>)]
      : Object.entries(object)
          .sort(([a], [b]) => (a < b ? -1 : 1))
          .map(([, part]) => part);
  const [parts, wanted] = [partsOf(value), partsOf(sample)];
  return (
    levels > 0 &&
    parts.length === wanted.length &&
    parts.every((part, index) => resembles(part, wanted[index], levels - 1))
  );
}
