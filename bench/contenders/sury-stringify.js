// On large documents sury writes faster when it leaves the text to JSON.stringify, so it runs both ways.
import * as S from "sury";
import { readingSchemaOf, writingSchemaOf } from "./sury-schemas.js";
import { throughText } from "./text.js";

export function createCodec(root) {
  const encode = S.encodeOrThrow(writingSchemaOf(root));
  const parse = S.parseOrThrow(readingSchemaOf(root));
  return throughText(
    (value) => JSON.stringify(encode(value)),
    (text) => parse(JSON.parse(text)),
  );
}
