import { tagwire } from "../library.js";
import { classesOf } from "../models/types.js";

const { auto, parse, toBytes } = tagwire;

export function createCodec(root) {
  const classes = Object.fromEntries(classesOf(root).map(({ name, Class }) => [name, Class]));
  const schema = auto(classes).of(root.Class);
  return { schema, write: (value) => toBytes(schema, value), read: (bytes) => parse(schema, bytes) };
}
