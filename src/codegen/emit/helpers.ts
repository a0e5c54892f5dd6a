import { RESERVED_KEYS } from "../../schema/wire.js";
import { type Code, joined } from "../text/layout.js";
import type { Scope } from "./scope.js";

const WORDS = RESERVED_KEYS.map((key) => key.slice(1)).join("|");
const RESERVED_OR_ESCAPED = new RegExp(`^\\$+(${WORDS})$`);

/** The key by which a field reads `key` inside `withReservedKeys`. */
export function escapeKey(key: string): string {
  return RESERVED_OR_ESCAPED.test(key) ? `$${key}` : key;
}

/** Functions that a module defines for what no builder describes. */
const HELPERS = {
  jsonWithoutRefs: `/** For what the samples leave empty. Saving numbers ids afresh, so a $ref kept as plain JSON would go astray. */
function jsonWithoutRefs(): Schema<Json> {
  return t.json.refine(
    (json) => !JSON.stringify(json).includes('{"$ref":'),
    "the samples showed nothing here, and this holds a $ref; give the field a schema, or infer from this file too",
  );
}`,

  labelled: `/** Writes a name in front of a value that JSON could not tell from the union's other options. */
function labelled<T>(names: [string, ...string[]], schema: Schema<T>): Schema<T> {
  return t.convert(t.tuple([t.enum(names), schema]), {
    encode: (value: T): [string, T] => [names[0], value],
    decode: (pair) => pair[1] as T,
  });
}`,

  fromContext: `/** An object that is not saved: only its key in the call's context is. */
function fromContext(): Schema<unknown> {
  return t.convert(t.string, {
    encode: (value: unknown, context: unknown) => {
      const services: Record<string, unknown> = Object(context);
      for (const key in services) if (services[key] === value) return key;
      throw new Error("this object is not in the context; pass it as { context: { itsName } }");
    },
    decode: (key, context: unknown): unknown => {
      const services: Record<string, unknown> = Object(context);
      for (const other in services) if (other === key && services[key] !== undefined) return services[key];
      throw new Error("the context lacks an object; pass it as { context: { ".concat(key, " } }"));
    },
  });
}`,

  omitted: `/** An ignored property of a plain object. */
function omitted(): Schema<unknown> {
  return t.convert(t.literal(null), { encode: (_: unknown) => null, decode: (): unknown => undefined });
}`,

  onlyUndefined: `/** Where null and a missing key both mean something else. */
function onlyUndefined(): Schema<undefined> {
  return t.convert(t.object({ $undefined: t.literal(true) }), {
    encode: (value: undefined) => ({ $undefined: (value === undefined) as true }),
    decode: () => undefined,
  });
}`,

  openTuple: `/** A tuple whose rest element is written as an array of its own, at the index restAt. */
function openTuple(restAt: number, items: Schema<unknown>[]): Schema<unknown> {
  return t.convert(t.tuple(items), {
    encode: (list: unknown[]) => {
      const parts = list.slice();
      parts.splice(restAt, 0, parts.splice(restAt, list.length - items.length + 1));
      return parts;
    },
    decode: (parts) => parts.slice(0, restAt).concat(parts[restAt], parts.slice(restAt + 1)),
  });
}`,

  subclassesFrom: `/** Steps before the version \`from\` are not for subclasses, whose saves had no counter until then. */
function subclassesFrom(
  from: number,
  isOwn: (old: Record<string, unknown>) => boolean,
  steps: Record<number, (old: never) => object>,
): Record<number, (old: Record<string, unknown>) => object> {
  const result: ReturnType<typeof subclassesFrom> = {};
  for (const key in steps) {
    const step = steps[key] as (old: object) => object;
    result[key] = (old) => (Number(key) >= from || isOwn(old) ? step(old) : old);
  }
  return result;
}`,

  taggedRecord: `/** A dictionary whose JSON names its type among the entries. */
function taggedRecord<T>(key: string, tag: string, item: Schema<T>): Schema<Record<string, T>> {
  return t.convert(t.record(t.union([t.literal(tag), item])), {
    encode: (entries: Record<string, T>) => {
      if (Object.getPrototypeOf(entries) !== Object.prototype) throw new Error("expected a plain object");
      if (key in entries) throw new Error("an entry has the key of the dictionary's type");
      return { [key]: tag, ...entries };
    },
    decode: ({ [key]: found, ...entries }) => {
      if (found !== tag) throw new Error("expected a dictionary of the type ".concat(tag));
      return entries as Record<string, T>;
    },
  });
}`,

  withOriginalKeys: `/** Gives records and plain JSON their own keys back inside withReservedKeys. */
function withOriginalKeys<T>(schema: Schema<T>): Schema<T> {
  return t.convert(schema, {
    encode: (value: T) => renameKeys(value, (key) => "$".concat(key)),
    decode: (value) => renameKeys(value, (key) => key.slice(1)),
  });
}`,

  withReservedKeys: `/** tagwire reserves keys such as $ref, so inside this schema they are spelled with one more $. */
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

function renameKeys<T>(value: T, rename: (key: string) => string): T {
  if (Array.isArray(value)) return value.map((item) => renameKeys(item, rename)) as T;
  if (!value || Object.getPrototypeOf(value) !== Object.prototype) return value;
  const reserved = ${RESERVED_OR_ESCAPED};
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [
      reserved.test(key) ? rename(key) : key,
      renameKeys(item, rename),
    ]),
  ) as T;
}`,
};

/** A call of a helper, which the module then defines. */
export function helperCall(scope: Scope, name: keyof typeof HELPERS, ...args: Code[]): Code {
  scope.helpers.add(HELPERS[name]);
  if (name === "jsonWithoutRefs") scope.library("Json", "type");
  if (HELPERS[name].includes(" t.")) scope.library("t");
  if (HELPERS[name].includes("Schema<")) scope.library("Schema", "type");
  if (name === "withReservedKeys") for (const each of ["decode", "encode"]) scope.library(each);
  return [`${name}(`, joined(args, ", "), ")"];
}
