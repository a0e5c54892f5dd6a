import { invalidDefinition, quote } from "../errors/error.js";
import { suggest } from "../errors/suggest.js";

export type Naming =
  "snake_case" | "kebab-case" | "PascalCase" | "SCREAMING_SNAKE_CASE" | ((property: string) => string);

// These are strings, since a literal with a Unicode property loads the runtime's tables on import.
/** Digits stay with the word before them, and a run of capitals is one word: `parseHTML5Text`. */
const WORD_BREAK = "[_-]|(?<=[\\p{Ll}\\d])(?=[\\p{Lu}])|(?<=[\\p{Lu}])(?=[\\p{Lu}][\\p{Ll}])";
const FIRST_LETTER = "(?:^|(?<=[^_])_)([\\p{L}])";

const IN_ASCII: Record<string, string> = { L: "a-zA-Z", Ll: "a-z", Lu: "A-Z" };

/** Older Hermes knows no Unicode properties, and most names need none. */
function patternFor(name: string, source: string, flags: string): RegExp {
  const isAscii = /^[ -~]*$/.test(name);
  return new RegExp(isAscii ? source.replace(/\\p\{(\w+)}/g, (_, kind) => IN_ASCII[kind]) : source, flags);
}

function words(name: string): string[] {
  return name.split(patternFor(name, WORD_BREAK, "u"));
}

const CONVENTIONS = new Map<unknown, (name: string) => string>([
  ["snake_case", (name) => words(name).join("_").toLowerCase()],
  ["kebab-case", (name) => words(name).join("-").toLowerCase()],
  ["SCREAMING_SNAKE_CASE", (name) => words(name).join("_").toUpperCase()],
  [
    "PascalCase",
    (name) => name.replace(patternFor(name, FIRST_LETTER, "gu"), (_, first) => first.toUpperCase()),
  ],
]);

export function applyNaming(naming: Naming | undefined, name: string): string {
  if (naming === undefined) return name;
  const rename = typeof naming === "function" ? naming : CONVENTIONS.get(naming);
  return rename
    ? rename(name)
    : invalidDefinition(`unknown naming ${quote(naming)}${suggest(naming, CONVENTIONS.keys())}`);
}
