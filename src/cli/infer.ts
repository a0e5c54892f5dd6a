import { type InferOptions, infer, UNKNOWN_FIELDS } from "../codegen/commands/infer.js";
import { type Command, command, didYouMean, UsageError } from "./command.js";
import { say, sourcesOf } from "./terminal.js";

export const inferCommand: Command = command({
  summary: "Write classes and schemas for sample JSON or metadata files",
  usage: "[FILE...] [--name Root] [--out FILE]",
  flags: {
    name: { value: "NAME", help: "the root's type; default Root" },
    out: { value: "FILE", short: "o", help: "default: standard output" },
    tag: { value: "KEY", help: "take this key, and no other, as the tag" },
    "no-tag": { help: "find no tags: one class for each field" },
    "unknown-fields": { value: "keep|ignore", help: "accept keys that no sample has; default: refuse them" },
    constructors: { help: "give classes a constructor with named arguments" },
    "classes-only": { help: "leave the schemas out" },
    "always-key": { help: "write .key even where the names agree" },
    "blank-lines": { help: "put a blank line between fields" },
    overwrite: { help: "replace a file that was edited, or that this command did not write" },
  },
  examples: [
    "tagwire infer level1.json level2.json --name Level --out src/level.ts",
    "tagwire infer saves/ --unknown-fields keep --out src/save.ts",
    "cat events.json | tagwire infer --name Events --tag event",
    "tagwire infer metadata/sqdb_order.json --out src/order.ts",
  ],
  async run(paths, values) {
    const { name, out, tag, constructors, overwrite } = values;
    if (tag !== undefined && values["no-tag"]) throw new UsageError("give either --tag or --no-tag");
    const unknownFields = values["unknown-fields"] as InferOptions["unknownFields"];
    if (unknownFields !== undefined && !UNKNOWN_FIELDS.includes(unknownFields)) {
      throw new UsageError(
        `--unknown-fields takes keep, ignore or error${didYouMean(unknownFields, UNKNOWN_FIELDS)}`,
      );
    }
    const { code, warnings } = infer(await sourcesOf(paths), {
      name,
      out,
      tag: values["no-tag"] ? false : tag,
      unknownFields,
      constructors,
      classesOnly: values["classes-only"],
      alwaysKey: values["always-key"],
      blankLines: values["blank-lines"],
      overwrite,
    });
    for (const warning of warnings) say(`warning: ${warning}`);
    if (out === undefined) process.stdout.write(code);
    else say(`wrote ${out}`);
  },
});
