import SuperJSON from "superjson";
import { LinkedList } from "../library.js";
import { classesOf } from "../models/types.js";
import { throughText } from "./text.js";

export function createCodec(root) {
  for (const { Class, name } of classesOf(root)) SuperJSON.registerClass(Class, name);

  const listKeys = Object.keys(root.fields).filter((key) => root.fields[key].kind === "list");
  if (listKeys.length === 0) return throughText(SuperJSON.stringify, SuperJSON.parse);

  // superjson does not look inside a custom transformer's result, and it loses sharing when the root is
  // an instance. So a root that holds lists is handed over as a plain object of arrays.
  function convertLists(fields, convert) {
    for (const key of listKeys) fields[key] = convert(fields[key]);
    return fields;
  }
  return throughText(
    (value) => SuperJSON.stringify(convertLists(root.toFields(value), (list) => [...list])),
    (text) => root.fromFields(convertLists(SuperJSON.parse(text), (items) => new LinkedList(items))),
  );
}
