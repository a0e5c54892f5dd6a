import serializr from "serializr";
import { LinkedList } from "../../dist/schema/linked-list.js";
import { mapFields, TAG, translator } from "../models/types.js";
import { throughText } from "./text.js";

const { createModelSchema, custom, deserialize, list, object, primitive, raw, serialize, subSchema } =
  serializr;

const propertyOf = translator({
  int: () => primitive(),
  float: () => primitive(),
  string: () => primitive(),
  boolean: () => primitive(),
  properties: () => raw(),
  oneOf: () => primitive(),
  nullable: ({ inner }) => propertyOf(inner),
  array: ({ inner }) => list(propertyOf(inner)),
  list({ inner }) {
    const items = list(propertyOf(inner));
    return custom(
      (value) => items.serializer([...value]),
      (json, context, _old, done) =>
        items.deserializer(json, (error, values) => done(error, values && new LinkedList(values)), context),
    );
  },
  class: ({ Class, fields }) => object(createModelSchema(Class, mapFields(fields, propertyOf))),
  family({ Class, fields, members }) {
    createModelSchema(Class, mapFields(fields, propertyOf));
    for (const { Class: Subclass, tag, ownFields } of members) {
      createModelSchema(Subclass, mapFields(ownFields, propertyOf));
      subSchema(
        {
          isActualType: (json) => json[TAG] === tag,
          storeDiscriminator(json) {
            json[TAG] = tag;
          },
        },
        Class,
      )(Subclass);
    }
    // `object` alone would write the base class's fields only.
    return { ...object(Class), serializer: (value) => value && serialize(value) };
  },
});

export function createCodec(root) {
  // Translating a class is what declares its model schema.
  propertyOf(root);
  return throughText(
    (value) => JSON.stringify(serialize(value)),
    (text) => deserialize(root.Class, JSON.parse(text)),
  );
}
