import { RESERVED_KEYS } from "../../schema/wire.js";
import type { Scope } from "./scope.js";

const WORDS = RESERVED_KEYS.map((key) => key.slice(1)).join("|");
const RESERVED_OR_ESCAPED = new RegExp(`^\\$+(${WORDS})$`);

/** The key by which a field reads `key` inside `withReservedKeys`. */
export function escapeKey(key: string): string {
  return RESERVED_OR_ESCAPED.test(key) ? `$${key}` : key;
}

/** The functions that let classes describe foreign JSON with keys such as `$ref`. */
export function reservedKeysStatement(scope: Scope): string {
  for (const name of ["decode", "encode", "t"]) scope.library(name);
  for (const name of ["Json", "Schema"]) scope.library(name, "type");
  return `/** tagwire reserves keys such as $ref, so inside this schema they are spelled with one more $. */
function withReservedKeys<T>(schema: Schema<T>): Schema<T> {
  const restore = (key: string): string => {
    if (key.startsWith("$$")) return key.slice(1);
    throw new Error("this JSON has no way to share an object; store a copy of it");
  };
  return t.convert(t.json, {
    encode: (value: T) => renameKeys(encode(schema, value), restore),
    decode: (json) => decode(schema, renameKeys(json, (key) => "$".concat(key))),
  });
}

function renameKeys(json: Json, rename: (key: string) => string): Json {
  if (typeof json !== "object" || json === null) return json;
  if (Array.isArray(json)) return json.map((item) => renameKeys(item, rename));
  const reserved = ${RESERVED_OR_ESCAPED};
  return Object.fromEntries(
    Object.entries(json).map(([key, value]) => [
      reserved.test(key) ? rename(key) : key,
      renameKeys(value, rename),
    ]),
  );
}`;
}
