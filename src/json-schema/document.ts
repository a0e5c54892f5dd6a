import { type Plan, unwrapLazy } from "../engine/plan/plan.js";
import { isEnvelope } from "../engine/reference/engine.js";
import { toError } from "../errors/fault.js";
import type { JsonObject } from "../json/value.js";
import { setupOf } from "../mapper/mapper.js";
import type { Mapper } from "../mapper/options.js";
import type { Schema } from "../schema/schema.js";
import { Describer } from "./describer.js";
import { anyOf, having, object, when } from "./keywords.js";
import { extraProperties } from "./struct.js";

export interface JsonSchemaOptions {
  /** The mapper whose naming, converters and other settings shape the documents. */
  readonly mapper?: Mapper;
}

/** A JSON Schema 2020-12 for the documents of `schema`, with the classes that are registered by now. */
export function toJsonSchema(schema: Schema<unknown>, options: JsonSchemaOptions = {}): JsonObject {
  try {
    const setup = setupOf(options.mapper);
    const describer = new Describer(setup.rules(undefined));
    const body = describeDocument(describer, setup.plan(schema));
    const $defs = describer.definitions.finish();
    return {
      $schema: "https://json-schema.org/draft/2020-12/schema",
      ...body,
      ...(Object.keys($defs).length > 0 && { $defs }),
    };
  } catch (thrown) {
    throw toError(thrown);
  }
}

function describeDocument(describer: Describer, plan: Plan): JsonObject {
  const root = describer.describe(plan, ["$schema"]);
  describer.definitions.describeAll();
  if (!mayBeEnveloped(describer, plan)) return root;

  const entry = object(extraProperties(["$id"]), ["$id"], true);
  const known = describer.allowsForeign
    ? []
    : [anyOf([...describer.shared].map((each) => describer.describe(each)))];
  const envelope = object(
    [
      ...extraProperties(["$schema"]),
      ["$root", describer.describe(plan, ["$schema"])],
      ["$objects", { type: "array", items: { allOf: [entry, ...known] } }],
    ],
    [],
    false,
  );
  return when(having("$root", "$objects"), envelope, root);
}

/** The envelope is written for objects that moved, and around a root whose own keys look like one. */
function mayBeEnveloped({ shared, allowsForeign }: Describer, plan: Plan): boolean {
  const hasFixedKeys = ["list", "tuple", "struct", "variants"].includes(keysOf(plan).kind);
  return (
    isEnvelope(plan, { $root: null, $objects: [] }) && (shared.size > 0 || allowsForeign || !hasFixedKeys)
  );
}

/** The plan that decides the keys of the root. */
function keysOf(given: Plan): Plan {
  const plan = unwrapLazy(given);
  return plan.kind === "shared" ? plan.inner : plan;
}
