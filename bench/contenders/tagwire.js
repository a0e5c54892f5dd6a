import { parse, registry, t, toBytes } from "../../dist/index.js";
import { mapFields, TAG, translator } from "../models/types.js";

const schemaOf = translator({
  int: () => t.int,
  float: () => t.number,
  string: () => t.string,
  boolean: () => t.boolean,
  properties: () => t.record(t.json),
  oneOf: ({ values }) => t.enum(values),
  nullable: ({ inner }) => schemaOf(inner).nullable(),
  array: ({ inner, isGrid }) => (isGrid ? t.grid(schemaOf(inner.inner)) : t.array(schemaOf(inner))),
  list: ({ inner }) => t.linkedList(schemaOf(inner)),
  class: ({ Class, args, fields }) => t.class(Class, { args, fields: mapFields(fields, schemaOf) }),
  family({ Class, args, fields, members }) {
    const classes = registry(Class, { tag: TAG, args, fields: mapFields(fields, schemaOf) });
    for (const member of members) {
      classes.register(member.tag, member.Class, { fields: mapFields(member.ownFields, schemaOf) });
    }
    return classes;
  },
});

export function createCodec(root, { forbidsCodegen }) {
  const schema = schemaOf(root);
  const options = forbidsCodegen ? { compile: false } : undefined;
  return {
    write: (value) => toBytes(schema, value, options),
    read: (bytes) => parse(schema, bytes, options),
  };
}
