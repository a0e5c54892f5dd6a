// Reads the values that JSON has no form for, each under the one key that says what it is.
import type { Reader } from "../engine/reference/reader.js";
import { describe } from "../errors/describe.js";
import { type ErrorCode, quote } from "../errors/error.js";
import { fail, within, wrongType } from "../errors/fault.js";
import { suggest } from "../errors/suggest.js";
import type { Bag } from "../json/value.js";
import type { Tag } from "../schema/def.js";
import { UnknownVariant } from "../schema/unknown-variant.js";
import { ID, VALUE } from "../schema/wire.js";
import { BIGINT, CLASS, CONSTANT, NUMBER, UNDEFINED } from "./keys.js";
import type { Plans } from "./plans.js";

const NUMBERS: readonly unknown[] = ["NaN", "Infinity", "-Infinity", "-0"];
const KEYS: readonly string[] = [CONSTANT, UNDEFINED, NUMBER, BIGINT, CLASS, VALUE];

export function readDescribed(plans: Plans, reader: Reader, json: Bag, key: string): unknown {
  if (!KEYS.includes(key)) refuseKey(key);
  checkAlone(json, key);
  const given = json[key];
  if (key === VALUE) return readWrapped(plans, reader, given);
  try {
    if (key === UNDEFINED) return undefined;
    if (key === BIGINT) return reader.read(plans.bigint, given);
    if (key !== NUMBER) return readName(plans, reader, key, given as string);
    return NUMBERS.includes(given) ? Number(given) : wrongType(NUMBERS.map(quote).join(" or "), given);
  } catch (thrown) {
    throw within(thrown, key);
  }
}

function readWrapped(plans: Plans, reader: Reader, items: unknown): unknown {
  return reader.under(VALUE, () => reader.read(plans.items, items));
}

/** By load, the one placeholder for each unknown name, so that they compare as the real values would. */
const placeholders = new WeakMap<object, Map<string, UnknownVariant>>();

function readName({ catalog }: Plans, { load }: Reader, key: string, name: string): unknown {
  const { constants, variants, discovery } = catalog;
  const isClass = key === CLASS;
  if (!isClass && constants.values.has(name)) return constants.values.get(name);
  const isText = typeof name === "string";
  const found = isClass
    ? variants.byTag.get(name as Tag)?.ctor
    : isText && (constants.functionAt(name) ?? discovery?.functionNamed(name));
  if (found) return found;

  const cause = discovery?.explain(name);
  if (variants.unknownTags === "keep" && !cause && (isText || (isClass && Number.isFinite(name)))) {
    const known = placeholders.get(load) ?? new Map<string, UnknownVariant>();
    const id = `${key} ${typeof name} ${name}`;
    placeholders.set(load, known.set(id, known.get(id) ?? new UnknownVariant(name, { [key]: name })));
    return known.get(id);
  }
  const [code, what, choices, fix]: [ErrorCode, string, Iterable<unknown>, string] = isClass
    ? ["unknown_tag", "tag", variants.byTag.keys(), "register it"]
    : [
        "invalid_value",
        "constant",
        [...constants.values.keys(), ...constants.paths.values()],
        "list it in constants",
      ];
  const advice = cause ? `; ${cause}` : suggest(name, choices, `; ${fix}, or set unknownTags: "keep"`);
  return fail(code, `unknown ${what} ${describe(name)}${advice}`);
}

export function checkAlone(json: Bag, key: string): void {
  for (const stray of Object.keys(json))
    if (stray !== key && stray !== ID) fail("unknown_field", `only ${ID} may stand beside ${key}`, stray);
}

export function refuseKey(key: string): never {
  return fail(
    "unknown_field",
    `${quote(key)} has no meaning here; a property of that name is written as ${quote(`$${key}`)}`,
    key,
  );
}
