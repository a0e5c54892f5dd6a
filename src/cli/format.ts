import { formatFile } from "../codegen/commands/format.js";
import { type Command, command, UsageError } from "./command.js";
import { say, sourcesOf } from "./terminal.js";

export const formatCommand: Command = command({
  summary: "Pretty-print or compact JSON or a save, gzipped too",
  usage: "[FILE] [--out FILE]",
  flags: {
    indent: { value: "N|tab", help: "default 2" },
    compact: { help: "no white space, and no comments" },
    layout: { value: "expanded|diff", help: "diff keeps each tile or row of numbers on one line" },
    "colon-padding": { value: "none|after|both", help: "spaces beside each colon" },
    "sort-keys": { help: "order the keys of every object" },
    out: { value: "FILE", short: "o", help: "default: standard output; gzipped if it ends in .gz" },
    overwrite: { help: "replace the --out file or, without one, FILE itself" },
  },
  examples: [
    "tagwire format slot1.json.gz",
    "tagwire format level.json --layout diff --overwrite",
    "tagwire format level.json --compact --out level.json.gz",
  ],
  async run(paths, values) {
    const { compact, indent, overwrite } = values;
    if (paths.length > 1) throw new UsageError("format takes one file");
    if (compact && (indent ?? values.layout))
      throw new UsageError("--compact leaves no room for --indent or --layout");
    if (indent !== undefined && !/^(\d\d?|tab)$/.test(indent))
      throw new UsageError("--indent takes a count of spaces, or tab");
    const options = {
      indent: compact ? 0 : indent === "tab" ? "\t" : Number(indent ?? 2),
      layout: choice("--layout", values.layout, ["expanded", "diff"]),
      colonPadding: choice("--colon-padding", values["colon-padding"], ["none", "after", "both"]),
      sortKeys: values["sort-keys"],
    };
    const [source] = await sourcesOf(paths);
    const out = values.out ?? (overwrite && typeof source === "string" ? source : undefined);
    const text = formatFile(source, { ...options, out, overwrite });
    if (out === undefined) process.stdout.write(text);
    else say(`wrote ${out}`);
  },
});

function choice<const T extends string>(
  flag: string,
  given: string | undefined,
  choices: readonly T[],
): T | undefined {
  const found = choices.find((each) => each === given);
  if (given !== found) throw new UsageError(`${flag} takes one of: ${choices.join(", ")}`);
  return found;
}
