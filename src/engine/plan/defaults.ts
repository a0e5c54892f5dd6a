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
  if (!isObject(given)) return () => given;
  return (rules) => copier.decode(plan, copier.encode(plan, given, rules), rules);
}

/** A factory may give another value next time, so only its null or empty container is trusted. */
export function defaultMatcher(plan: Plan, given: unknown, copier: Copier): Field["omits"] {
  const isFactory = typeof given === "function";
  if (!isFactory && !isObject(given)) return (value) => value === given;
  let text: string | undefined;
  return (value, rules) => {
    if (text === undefined) {
      const sample = isFactory ? call("the default factory", given as () => unknown) : given;
      text = JSON.stringify(copier.plainJson(plan, sample, rules)) ?? "";
      if (isFactory && !["[]", "{}", "null"].includes(text)) text = "";
    }
    return text !== "" && JSON.stringify(copier.plainJson(plan, value, rules)) === text;
  };
}
