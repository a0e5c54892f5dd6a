import { describe } from "../../errors/describe.js";
import { quote } from "../../errors/error.js";
import { call, fail, wrongType } from "../../errors/fault.js";
import { getOwn, isPlain, type Json, without } from "../../json/value.js";
import { RESERVED_KEYS } from "../../schema/wire.js";
import { isBuiltIn } from "../leaves/built-in.js";
import type { StructPlan } from "./plan.js";

/** `JSON.stringify` would write these as null or {} without a word. */
function refuseLoss(key: string, value: unknown): unknown {
  if (
    isBuiltIn(value, Map) ||
    isBuiltIn(value, Set) ||
    (typeof value === "number" && !Number.isFinite(value))
  ) {
    throw new TypeError(`JSON cannot hold ${describe(value)} under ${quote(key)}`);
  }
  return value;
}

/** A tag or a version needs an object to stand in. */
export function mayBeAnyJson({ def, markers }: StructPlan): boolean {
  return def.methods !== undefined && def.tag === undefined && markers.length === 0;
}

/** What a class's own `toJSON` gives, as `JSON.stringify` sees it, without the tag. */
export function handWrittenJson(plan: StructPlan, instance: object): Json {
  const { def, inlineTagKey } = plan;
  const [method] = def.methods as readonly string[];
  const role = `${method} of ${def.label}`;
  const text = call(role, () =>
    JSON.stringify((instance as Record<string, () => unknown>)[method](), refuseLoss),
  );
  const json: Json | undefined = text === undefined ? text : JSON.parse(text);
  if (!isPlain(json)) {
    // null is refused because a nullable field would load it as null.
    return !mayBeAnyJson(plan) || json === undefined || json === null
      ? wrongType(`an object from ${role}`, json)
      : json;
  }
  const reserved = RESERVED_KEYS.find((key) => key in json);
  if (reserved) fail("invalid_value", `${role} gives a key that the format reserves; rename it`, reserved);
  if (inlineTagKey === undefined) return json;
  const held = getOwn(json, inlineTagKey);
  if (held !== undefined && held !== def.tag) {
    fail(
      "tag_mismatch",
      `${role} gives ${describe(held)}, not ${quote(def.tag)}; make them agree`,
      inlineTagKey,
    );
  }
  return without(json, inlineTagKey);
}
