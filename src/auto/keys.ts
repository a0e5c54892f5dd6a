// The keys by which a save of `auto` describes its own values. Those of containers are in contents.ts.

export const UNDEFINED = "$undefined";
export const NUMBER = "$number";
export const BIGINT = "$bigint";
export const CONSTANT = "$constant";
export const CLASS = "$class";
/** What a class's explicit schema wrote. */
export const FIELDS = "$fields";
/** The own properties of an error that are not enumerable, each under its name with a `$` before it. */
export const ERROR_PROPERTIES: readonly string[] = ["message", "stack", "cause", "errors"];

/** A property that starts with `$` gets a second one, so that it cannot be taken for a key of the format. */
export function keyOf(name: string): string {
  return name[0] === "$" ? `$${name}` : name;
}

/** The property that a key stands for, unless it is a key of the format. */
export function nameOf(key: string): string | undefined {
  return key[0] !== "$" ? key : key[1] === "$" ? key.slice(1) : undefined;
}
