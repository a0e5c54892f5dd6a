import { basename } from "node:path";
import * as t from "../../builders/t.js";
import { parse, safeParse } from "../../mapper/operations.js";
import type { Schema } from "../../schema/schema.js";
import type { SourceText } from "../files/source.js";
import type { TypeMetadata } from "./format.js";

const strings = t.array(t.string).optional();
const flag = t.boolean.optional();
const text = t.string.optional();

const member = t.object(
  {
    name: t.string,
    type: t.string,
    nullable: t.boolean.default(false),
    key: text,
    aliases: strings,
    exactType: text,
  },
  { unknownFields: "ignore" },
);

const metadata: Schema<TypeMetadata> = t
  .object(
    {
      className: t.string.refine((name) => /^[^/\\:\0]+$/.test(name), "expected the name of a class"),
      members: t.array(member).optional(),
      values: strings,
      valuesJSON: strings,
      exactValues: t.array(t.union([t.string, t.number, t.boolean]).nullable()).optional(),
      typeParameters: strings,
      abstract: flag,
      extends: text,
      subclasses: strings,
      tagKey: text,
      tag: t.union([t.string, t.number]).optional(),
      tagAliases: strings,
      opaque: flag,
      generator: text,
    },
    { unknownFields: "ignore" },
  )
  .refine(
    ({ members, values }) => Boolean(members ?? values?.length),
    "expected members for a class, or values for an enum",
  );

export function isMetadata({ name, text }: SourceText): boolean {
  if (/^sqdb_.*\.json$/.test(basename(name))) return true;
  // Under another name it must be unmistakable: a school's class has a className and members too.
  const result = text.includes('"className"') ? safeParse(metadata, text) : undefined;
  return result?.ok === true && (result.value.valuesJSON !== undefined || text.includes('"nullable"'));
}

export function readMetadata({ name, text }: SourceText): TypeMetadata {
  return parse(metadata, text, { file: name });
}

export function generatorOf(text: string): string | undefined {
  const result = safeParse(metadata, text);
  return result.ok ? result.value.generator : undefined;
}
