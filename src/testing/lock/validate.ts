import * as t from "../../builders/t.js";
import { TagwireError } from "../../errors/error.js";
import { decode } from "../../mapper/operations.js";
import type { Schema } from "../../schema/schema.js";
import { refuseLock, WRAPPER_KINDS } from "./shape.js";

/** A lock is a file that people merge by hand, and a part that is misread could hide a break. */
function shapeSchema(): Schema<unknown> {
  const shape: Schema<unknown> = t.lazy(() => anyShape);
  const names = t.array(t.string);
  const flag = t.literal(true).optional();
  const text = t.string.optional();
  const versions = t.record(t.int).optional();
  const unknownTags = t.enum(["keep", "replace"]).optional();
  const properties = t.object({ always: names, sometimes: names.optional() }).optional();
  const field = t.object({
    type: shape,
    property: text,
    aliases: names.optional(),
    missing: t.enum(["optional", "default"]).optional(),
    omitted: text,
    acyclic: flag,
  });
  const fields = t.record(t.union([t.string, field, shape]));
  const object = t.object({
    class: flag,
    handWritten: flag,
    aliases: names.optional(),
    versions,
    unknownFields: t.enum(["ignore", "keep"]).optional(),
    fields,
  });
  const anyShape = t.union([
    t.string,
    t.object({ ref: t.string, only: names.optional() }),
    object,
    ...WRAPPER_KINDS.map((kind) => t.object({ [kind]: shape })),
    t.object({ record: shape, keys: shape }),
    t.object({ enum: t.array(t.json) }),
    t.object({ constant: names, aliases: names.optional() }),
    t.object({ tuple: t.array(shape) }),
    t.object({ union: t.array(shape) }),
    t.object({ shared: shape, values: t.object({ type: text }).optional() }),
    t.object({
      class: flag,
      layout: t.enum(["internal", "adjacent", "external", "array"]),
      tag: text,
      content: text,
      unknownTags,
      defaultTag: text,
      retired: names.optional(),
      fields: fields.optional(),
      members: t.record(object),
    }),
    t.object({
      auto: t.literal(true),
      constants: names.optional(),
      paths: names.optional(),
      retired: names.optional(),
      unknownTags,
      members: t.record(
        t.object({
          versions,
          content: text,
          schema: shape.optional(),
          keep: names.optional(),
          overrides: names.optional(),
          properties,
        }),
      ),
      unsampled: names.optional(),
    }),
  ]);
  return shape;
}

const shape = shapeSchema();
const release = t.object({ root: shape, types: t.record(shape) });
const history = t.array(t.object({ accepted: t.array(t.string).optional(), before: t.record(t.json) }));

function check(schema: Schema<unknown>, json: unknown, part: string): void {
  try {
    decode(schema, json);
  } catch (error) {
    if (!(error instanceof TagwireError)) throw error;
    refuseLock(`${part} is damaged at ${error.path.join(".") || "the top"}`);
  }
}

export function checkRelease(json: unknown): void {
  check(release, json, "a release");
}

export function checkHistory(json: unknown): void {
  check(history, json, "the list of earlier releases");
}
