// The path that sury's documentation advises: one pipeline between text and values.
import * as S from "sury";
import { readingSchemaOf, writingSchemaOf } from "./sury-schemas.js";
import { throughText } from "./text.js";

export function createCodec(root) {
  return throughText(
    S.encodeOrThrow(S.jsonString.with(S.to, writingSchemaOf(root))),
    S.decodeOrThrow(S.jsonString, readingSchemaOf(root)),
  );
}
