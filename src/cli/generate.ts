import { type GenerateOptions, generateFrom } from "../codegen/commands/generate.js";
import { type Command, command, OVERWRITE, UsageError } from "./command.js";
import { MODEL_FLAGS, modelOptions } from "./model-flags.js";
import { say } from "./terminal.js";
import { watch } from "./watch.js";

export const generateCommand: Command = command({
  summary: "Write the schemas of the classes marked /** @serializable */",
  usage: "[SRC...] --out FILE",
  flags: {
    out: { value: "FILE", short: "o", help: "the module to write" },
    ...MODEL_FLAGS,
    watch: { short: "w", help: "write it again whenever a source changes" },
    check: { help: "write nothing, and fail if the module is stale" },
    overwrite: OVERWRITE,
  },
  examples: [
    "tagwire generate src --out src/tagwire.gen.ts",
    "tagwire generate src --out src/tagwire.gen.ts --tags class-name --no-constructors --context Display",
    "tagwire generate src --out src/tagwire.gen.ts --watch",
    "tagwire generate src --out src/tagwire.gen.ts --check",
  ],
  run(paths, { out, check, overwrite, watch: watches, ...flags }) {
    if (out === undefined) throw new UsageError("say which module to write with --out FILE");
    if (watches && check) throw new UsageError("give either --watch or --check");
    const options = { out, check, overwrite, ...modelOptions(flags) };
    if (watches) watch(paths, out, (onInput) => generateOnce(paths, options, onInput));
    else generateOnce(paths, options, undefined);
  },
});

function generateOnce(
  paths: string[],
  options: GenerateOptions,
  onInput: ((file: string) => void) | undefined,
): void {
  const { out, check } = options;
  const { changed } = generateFrom(paths, options, onInput);
  if (changed && check) throw new Error(`${out} is stale or missing; run the same command without --check`);
  say(changed ? `wrote ${out}` : `${out} is up to date`);
}
