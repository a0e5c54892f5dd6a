/** Keys that the wire format gives a meaning, and that no field may use. */
export const RESERVED_KEYS: readonly string[] = [
  "$id",
  "$ref",
  "$value",
  "$version",
  "$baseVersion",
  "$root",
  "$objects",
];

/**
 * An object with identity that would nest deeper than this moves to `$objects`. It is below the depth
 * at which common readers stop, and leaves room for the plain data inside the deepest object.
 */
export const HOIST_DEPTH = 100;
