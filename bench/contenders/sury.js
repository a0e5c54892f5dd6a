import * as S from "sury";
import { LinkedList } from "../library.js";
import { mapFields, TAG, translator } from "../models/types.js";
import { throughText } from "./text.js";

function schemaTranslator(finishClass) {
  const schemaOf = translator({
    int: () => S.int32,
    float: () => S.number,
    string: () => S.string,
    boolean: () => S.boolean,
    properties: () => S.record(S.json),
    oneOf: ({ values }) => S.union(values),
    nullable: ({ inner }) => S.union([schemaOf(inner), null]),
    array: ({ inner }) => S.array(schemaOf(inner)),
    list: ({ inner }) =>
      S.array(schemaOf(inner)).with(S.to, S.instance(LinkedList), {
        decode: (items) => new LinkedList(items),
        encode: (list) => [...list],
      }),
    class: (type) =>
      finishClass(
        S.schema({ ...(type.tag && { [TAG]: type.tag }), ...mapFields(type.fields, schemaOf) }),
        type,
      ),
    family: ({ members }) => S.union(members.map(schemaOf)),
  });
  return schemaOf;
}

const readingSchemaOf = schemaTranslator((fields, { Class, fromFields, toFields }) =>
  fields.with(S.to, S.instance(Class), { decode: fromFields, encode: toFields }),
);

/** An instance already has the shape of its JSON, and sury is faster when it is not copied first. */
const writingSchemaOf = schemaTranslator((fields) => fields);

// On large documents this is faster than the `jsonString` pipeline that sury's documentation advises.
export function createCodec(root) {
  const encode = S.encodeOrThrow(writingSchemaOf(root));
  const parse = S.parseOrThrow(readingSchemaOf(root));
  return throughText(
    (value) => JSON.stringify(encode(value)),
    (text) => parse(JSON.parse(text)),
  );
}
