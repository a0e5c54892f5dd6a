// Small JSON Schemas. Each states its `type` and declares what it requires, as strict validators ask.
import type { Json, JsonObject } from "../json/value.js";

export type Property = readonly [key: string, schema: Json];

export function anyOf(options: JsonObject[]): JsonObject {
  return options.length > 1 ? { anyOf: options } : (options[0] ?? { not: {} });
}

export function among(values: readonly Json[]): JsonObject {
  const distinct = [...new Set(values)];
  return distinct.length > 1 ? { enum: distinct } : anyOf(distinct.map((value) => ({ const: value })));
}

/** Unlike a choice among options, this has a validator report only the errors of the branch that was meant. */
export function when(condition: JsonObject, then: JsonObject, otherwise?: JsonObject): JsonObject {
  return { if: condition, then, ...(otherwise && { else: otherwise }) };
}

/** Of two properties with one key the later counts. */
export function object(properties: readonly Property[], required: string[], isOpen: boolean): JsonObject {
  return {
    type: "object",
    // Entries, since assignment would not store a key named `__proto__`.
    properties: Object.fromEntries(properties),
    ...(required.length > 0 && { required }),
    ...(!isOpen && { additionalProperties: false }),
  };
}

export function having(...keys: string[]): JsonObject {
  return object(
    keys.map((key) => [key, true]),
    keys,
    true,
  );
}
