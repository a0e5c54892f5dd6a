import * as z from "zod";
import { LinkedList } from "../library.js";
import { mapFields, TAG, translator } from "../models/types.js";
import { throughText } from "./text.js";

const schemaOf = translator({
  int: () => z.int(),
  float: () => z.number(),
  string: () => z.string(),
  boolean: () => z.boolean(),
  // What comes from JSON.parse needs no second proof of being JSON, and z.json() is slow.
  properties: () => z.record(z.string(), z.unknown()),
  oneOf: ({ values }) => z.enum(values),
  nullable: ({ inner }) => schemaOf(inner).nullable(),
  array: ({ inner }) => z.array(schemaOf(inner)),
  list: ({ inner }) =>
    z.codec(z.array(schemaOf(inner)), z.instanceof(LinkedList), {
      decode: (items) => new LinkedList(items),
      encode: (list) => [...list],
    }),
  class: ({ Class, tag, fields, fromFields, toFields }) =>
    z.codec(
      z.object({ ...(tag && { [TAG]: z.literal(tag) }), ...mapFields(fields, schemaOf) }),
      z.instanceof(Class),
      {
        decode: fromFields,
        encode: toFields,
      },
    ),
  family: ({ members }) => z.discriminatedUnion(TAG, members.map(schemaOf)),
});

export function createCodec(root) {
  // Strict, because a schema that cannot be compiled would otherwise run slowly without a word.
  const schema = z.compile(schemaOf(root), { strict: true });
  return throughText(
    (value) => JSON.stringify(schema.encode(value)),
    (text) => schema.parse(JSON.parse(text)),
  );
}
