import { analyze } from "../codegen/commands/analyze.js";
import { type Command, command, OVERWRITE, TSCONFIG, UsageError } from "./command.js";
import { say } from "./terminal.js";

export const analyzeCommand: Command = command({
  summary: "Describe the marked classes as metadata for other languages",
  usage: "[SRC...] --out DIR",
  flags: {
    out: { value: "DIR", short: "o", help: "the folder for the sqdb_*.json files" },
    tsconfig: TSCONFIG,
    overwrite: OVERWRITE,
  },
  examples: ["tagwire analyze src --out metadata", "tagwire analyze src/order.ts --out ../app/metadata"],
  run(paths, options) {
    if (options.out === undefined) throw new UsageError("say where to write with --out DIR");
    const count = Object.keys(analyze(paths, options)).length;
    say(`described ${count} ${count === 1 ? "type" : "types"} in ${options.out}`);
  },
});
