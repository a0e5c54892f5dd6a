import { analyze } from "../codegen/commands/analyze.js";
import { type Command, command, OVERWRITE, UsageError } from "./command.js";
import { MODEL_FLAGS, modelOptions } from "./model-flags.js";
import { say } from "./terminal.js";

export const analyzeCommand: Command = command({
  summary: "Describe the marked classes as metadata for other languages",
  usage: "[SRC...] --out DIR",
  flags: {
    out: { value: "DIR", short: "o", help: "the folder for the sqdb_*.json files" },
    ...MODEL_FLAGS,
    overwrite: OVERWRITE,
  },
  examples: ["tagwire analyze src --out metadata", "tagwire analyze src/order.ts --out ../app/metadata"],
  run(paths, { out, overwrite, ...flags }) {
    if (out === undefined) throw new UsageError("say where to write with --out DIR");
    const count = Object.keys(analyze(paths, { out, overwrite, ...modelOptions(flags) })).length;
    say(`described ${count} ${count === 1 ? "type" : "types"} in ${out}`);
  },
});
