import type { Settings } from "../engine/leaves/leaf.js";
import type { Field, Plan, StructPlan } from "../engine/plan/plan.js";
import { plainJson } from "../engine/reference/encode.js";
import type { Json, JsonObject } from "../json/value.js";
import { type Def, peel } from "../schema/def.js";
import type { EDITOR_HINT, ID } from "../schema/wire.js";
import type { Definitions } from "./definitions.js";
import { anyOf, having, object, type Property } from "./keywords.js";

/** The format's own keys that an object may carry where it stands. Each holds a string. */
export type Extras = readonly (typeof ID | typeof EDITOR_HINT)[];

/** What the parts of one export share. */
export interface Context {
  readonly definitions: Definitions;
  readonly settings: Settings;
  /** Set once JSON without a schema is allowed somewhere. Objects from it can end up in `$objects`. */
  allowsForeign: boolean;
  describe(plan: Plan, extras?: Extras): JsonObject;
}

export function extraProperties(extras: Extras): Property[] {
  return extras.map((key) => [key, { type: "string" }]);
}

function isRequired(field: Field): boolean {
  return !field.optional && !field.fallback;
}

export function mayBeEmpty({ fields, markers }: StructPlan): boolean {
  return markers.length === 0 && !fields.some(isRequired);
}

/** Only the current version is described: what a migration takes is known to its code alone. */
export function describeStruct(context: Context, plan: StructPlan, extras: Extras): JsonObject {
  const { def, fields, markers, inlineTagKey } = plan;
  if (def.methods && def.tag === undefined && markers.length === 0) return { not: { type: "null" } };
  const keepsForeign = plan.unknownFields !== "error";
  context.allowsForeign ||= keepsForeign;

  const properties: Property[] = [
    ...extraProperties(extras),
    // The registry's schema has checked the tag before it leads here.
    ...(inlineTagKey === undefined ? [] : [[inlineTagKey, true] as const]),
    ...markers.map(([key, version]): Property => [key, { const: version }]),
    ...fields.flatMap((field, index) => fieldProperties(context, field, def.fields[index].def)),
  ];
  const required = [
    ...markers.map(([key]) => key),
    ...fields.filter((field) => isRequired(field) && field.aliases.length === 0).map((field) => field.key),
  ];
  const renamed = fields.filter((field) => field.aliases.length > 0);
  return {
    ...object(properties, required, keepsForeign || def.methods !== undefined),
    ...(renamed.length > 0 && { allOf: renamed.map(underOneKey) }),
  };
}

function fieldProperties(context: Context, field: Field, def: Def): Property[] {
  const annotated = (note: JsonObject): JsonObject => Object.assign(context.describe(field.plan), note);
  const fallback = defaultJson(field, def, context.settings);
  return [
    [field.key, annotated(fallback === undefined ? {} : { default: fallback })],
    ...field.aliases.map((alias): Property => [alias, annotated({ deprecated: true })]),
  ];
}

/** A factory is not asked: it may have effects, and give another value each time. */
function defaultJson(field: Field, def: Def, settings: Settings): Json | undefined {
  const given = field.fallback && peel(def, true).modifiers.find(({ kind }) => kind === "default");
  if (given?.kind !== "default" || typeof given.value === "function") return undefined;
  return plainJson(field.plan, given.value, settings) as Json | undefined;
}

function underOneKey(field: Field): JsonObject {
  const present = (): JsonObject[] => [field.key, ...field.aliases].map((key) => having(key));
  return { oneOf: isRequired(field) ? present() : [...present(), { not: anyOf(present()) }] };
}
