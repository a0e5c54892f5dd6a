import { type Bag, isPlain } from "../json/value.js";

// The keys that the wire format gives a meaning.
export const ID = "$id";
export const REF = "$ref";
export const VALUE = "$value";
export const VERSION = "$version";
export const BASE_VERSION = "$baseVersion";
export const ROOT = "$root";
export const OBJECTS = "$objects";
/** The tag of `auto`, and the type name in .NET's collections. */
export const TYPE = "$type";
/** The items of `t.values`. */
export const VALUES = "$values";
/** Editors look for this key in a document's outermost object. */
export const EDITOR_HINT = "$schema";

/** No field may use these. */
export const RESERVED_KEYS: readonly string[] = [ID, REF, VALUE, VERSION, BASE_VERSION, ROOT, OBJECTS];

export function branchVersionKey(name: string): string {
  return `${VERSION}.${name}`;
}

export function isVersionKey(key: string): boolean {
  return key === VERSION || key === BASE_VERSION || key.startsWith(branchVersionKey(""));
}

export function idOf(object: Bag): string | undefined {
  const id = object[ID];
  return typeof id === "string" ? id : undefined;
}

/** The id that an object refers to, if it is a reference and nothing else. */
export function refOf(object: Bag): string | undefined {
  const id = object[REF];
  if (typeof id !== "string") return undefined;
  for (const key in object) if (key !== REF && Object.hasOwn(object, key)) return undefined;
  return id;
}

export function withId(json: unknown, id: string): Bag {
  return isPlain(json) ? { [ID]: id, ...json } : { [ID]: id, [VALUE]: json };
}

/**
 * An object with identity that would nest deeper than this moves to `$objects`. It is below the depth
 * at which common readers stop, and leaves room for the plain data inside the deepest object.
 */
export const HOIST_DEPTH = 100;
