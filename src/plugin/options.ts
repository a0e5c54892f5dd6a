import { describe } from "../errors/describe.js";
import { invalidDefinition, quote } from "../errors/error.js";
import { suggest } from "../errors/suggest.js";
import { isPlain } from "../json/value.js";

/** A pattern is a glob, a file or a folder, from the project's root, or the name of an installed package. */
export interface PluginOptions {
  /** The files whose classes and functions `discovered` knows. The default is `"src"`. */
  readonly include?: string | readonly string[];
  readonly exclude?: string | readonly string[];
  /** For a pattern, the text before each name in its files, as in `{ "src/ui": "ui." }`. The first match counts. */
  readonly prefix?: Readonly<Record<string, string>>;
  /** Leaves out the list of the variables that the game reassigns. */
  readonly quiet?: boolean;
}

export interface Settings {
  readonly include: readonly string[];
  readonly exclude: readonly string[];
  readonly prefix: Readonly<Record<string, string>>;
  readonly quiet: boolean;
}

const KNOWN = ["include", "exclude", "prefix", "quiet"];

export function settingsOf(options: PluginOptions = {}): Settings {
  if (!isPlain(options))
    invalidDefinition(`the plugin takes options such as { include: "src" }, got ${describe(options)}`);
  for (const key of Object.keys(options)) {
    if (!KNOWN.includes(key))
      invalidDefinition(`the plugin has no option ${quote(key)}${suggest(key, KNOWN, "")}`);
  }
  const { include = "src", exclude = [], prefix = {}, quiet = false } = options as PluginOptions;
  if (!isPlain(prefix) || Object.values(prefix).some((text) => typeof text !== "string"))
    invalidDefinition(`prefix gives a text for each pattern, as in { "src/ui": "ui." }`);
  const included = patternsOf("include", include);
  const negated = included.filter((pattern) => pattern[0] === "!");
  return {
    include: included.filter((pattern) => !negated.includes(pattern)),
    exclude: [...patternsOf("exclude", exclude), ...negated.map((pattern) => pattern.slice(1))],
    prefix,
    quiet,
  };
}

function patternsOf(option: string, given: unknown): string[] {
  return [given].flat().map((pattern) => {
    if (typeof pattern === "string" && pattern !== "") return pattern;
    return invalidDefinition(`${option} takes patterns such as "src/model/**", got ${describe(pattern)}`);
  });
}
