import type { ModelOptions } from "../codegen/source/model-options.js";
import { UsageError, type Values } from "./command.js";
import { say } from "./terminal.js";

/** The flags of the commands that read classes. */
export const MODEL_FLAGS = {
  tags: { value: "class-name", help: "use a class's name as its tag where it has none" },
  "no-constructors": { help: "load without constructors, wherever a class can do without" },
  context: { value: "NAMES", repeats: true, help: "types or Class.property to take from the call's context" },
  ignore: { value: "NAMES", repeats: true, help: "types or Class.property not to save" },
  tsconfig: { value: "FILE", help: "default: the nearest tsconfig.json above the sources" },
} as const;

export function modelOptions(flags: Values<typeof MODEL_FLAGS>): ModelOptions {
  const { tags, tsconfig } = flags;
  if (tags !== undefined && tags !== "class-name") throw new UsageError("--tags takes class-name");
  const [context, ignore] = [flags.context, flags.ignore].map((names) => names?.match(/[^\s,]+/g) ?? []);
  const onWarning = (message: string): void => say(`warning: ${message}`);
  return { tags, constructors: !flags["no-constructors"], context, ignore, tsconfig, onWarning };
}
