import { throughText } from "./text.js";

export function createCodec({ Class }) {
  return throughText(
    (value) => JSON.stringify(value.toJson()),
    (text) => Class.fromJson(JSON.parse(text)),
  );
}
