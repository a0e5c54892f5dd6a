import { isEnvelope } from "../engine/plan/envelope.js";
import { type Plan, unwrapLazy } from "../engine/plan/plan.js";
import { toError } from "../errors/fault.js";
import type { JsonObject } from "../json/value.js";
import { setupOf } from "../mapper/mapper.js";
import type { Mapper } from "../mapper/options.js";
import type { Schema } from "../schema/schema.js";
import { EDITOR_HINT, ID, OBJECTS, ROOT } from "../schema/wire.js";
import { Describer } from "./describer.js";
import { anyOf, having, object, when } from "./keywords.js";
import { extraProperties } from "./struct.js";

/** Options of `toJsonSchema`. */
export interface JsonSchemaOptions {
  /** The mapper whose naming, converters and other settings shape the documents. */
  readonly mapper?: Mapper;
}

/**
 * A JSON Schema 2020-12 for the documents of `schema`, with the classes that are registered by now.
 *
 * @example
 * writeFileSync("level.schema.json", JSON.stringify(toJsonSchema(level)));
 */
export function toJsonSchema(schema: Schema<unknown>, options: JsonSchemaOptions = {}): JsonObject {
  try {
    const setup = setupOf(options.mapper);
    const describer = new Describer(setup.settings(undefined));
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
  const root = describer.describe(plan, [EDITOR_HINT]);
  describer.definitions.describeAll();
  if (!mayBeEnveloped(describer, plan)) return root;

  const entry = object(extraProperties([ID]), [ID], true);
  const known = describer.allowsForeign
    ? []
    : [anyOf([...describer.shared].map((each) => describer.describe(each)))];
  const envelope = object(
    [
      ...extraProperties([EDITOR_HINT]),
      [ROOT, describer.describe(plan, [EDITOR_HINT])],
      [OBJECTS, { type: "array", items: { allOf: [entry, ...known] } }],
    ],
    [],
    false,
  );
  return when(having(ROOT, OBJECTS), envelope, root);
}

/** The envelope is written for objects that moved, and around a root whose own keys look like one. */
function mayBeEnveloped({ shared, allowsForeign }: Describer, plan: Plan): boolean {
  const hasFixedKeys = ["list", "tuple", "struct", "variants"].includes(keysOf(plan).kind);
  return (
    isEnvelope({ [ROOT]: null, [OBJECTS]: [] }, plan) && (shared.size > 0 || allowsForeign || !hasFixedKeys)
  );
}

/** The plan that decides the keys of the root. */
function keysOf(given: Plan): Plan {
  const plan = unwrapLazy(given);
  return plan.kind === "shared" ? plan.inner : plan;
}
