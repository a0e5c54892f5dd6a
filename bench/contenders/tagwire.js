import { tagwire } from "../library.js";
import { mapFields, TAG, translator } from "../models/types.js";
import { usesText } from "./text.js";

const { parse, registry, t } = tagwire;
const save = usesText ? tagwire.stringify : tagwire.toBytes;

/** `shared` are options that every class gets. */
function define(root, shared) {
  const schemaOf = translator({
    int: () => t.int,
    float: () => t.number,
    string: () => t.string,
    boolean: () => t.boolean,
    properties: () => t.record(t.json),
    oneOf: ({ values }) => t.enum(values),
    lazy: ({ get }) => t.lazy(() => schemaOf(get())),
    nullable: ({ inner }) => schemaOf(inner).nullable(),
    array: ({ inner, isGrid }) => (isGrid ? t.grid(schemaOf(inner.inner)) : t.array(schemaOf(inner))),
    list: ({ inner }) => t.linkedList(schemaOf(inner)),
    class: ({ Class, args, fields }) =>
      t.class(Class, { ...shared, args, fields: mapFields(fields, schemaOf) }),
    family({ Class, args, fields, members }) {
      const classes = registry(Class, { tag: TAG, args, fields: mapFields(fields, schemaOf) });
      for (const member of members) {
        classes.register(member.tag, member.Class, {
          ...shared,
          fields: mapFields(member.ownFields, schemaOf),
        });
      }
      return classes;
    },
  });
  return schemaOf(root);
}

export function createCodec(root, { options, version, writesOldVersion }) {
  const schema = define(root, version && { version, migrations: { 1: (old) => ({ ...old }) } });
  return {
    schema,
    write: (value) => save(writesOldVersion ? define(root) : schema, value, options),
    read: (input) => parse(schema, input, options),
  };
}
