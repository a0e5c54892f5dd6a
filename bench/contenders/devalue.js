import { parse, stringify } from "devalue";
import { customTypesOf } from "./custom-types.js";
import { throughText } from "./text.js";

export function createCodec(root) {
  const reducers = {};
  const revivers = {};
  for (const { name, Class, toValues, fromValues } of customTypesOf(root)) {
    reducers[name] = (value) => value instanceof Class && toValues(value);
    revivers[name] = fromValues;
  }
  return throughText(
    (value) => stringify(value, reducers),
    (text) => parse(text, revivers),
  );
}
