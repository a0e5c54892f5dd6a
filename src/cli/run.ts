import { createRequire } from "node:module";
import { quote } from "../errors/error.js";
import { analyzeCommand } from "./analyze.js";
import { COMMON_FLAGS, didYouMean, parseFlags, UsageError } from "./command.js";
import { formatCommand } from "./format.js";
import { generateCommand } from "./generate.js";
import { commandHelp, generalHelp } from "./help.js";
import { inferCommand } from "./infer.js";
import { report, say } from "./terminal.js";

const COMMANDS = new Map([
  ["infer", inferCommand],
  ["generate", generateCommand],
  ["analyze", analyzeCommand],
  ["format", formatCommand],
]);

async function dispatch(args: string[]): Promise<number> {
  const [name = "", ...rest] = args[0] === "help" ? [...args.slice(1), "--help"] : args;
  const command = COMMANDS.get(name);
  if (!command && /^[^-]/.test(name)) {
    throw new UsageError(`unknown command ${quote(name)}${didYouMean(name, [...COMMANDS.keys()])}`);
  }
  const { paths, values } = parseFlags(command ? rest : [name, ...rest], {
    ...command?.flags,
    ...COMMON_FLAGS,
  });
  if (values.help) process.stdout.write(command ? commandHelp(name, command) : generalHelp(COMMANDS));
  else if (values.version)
    process.stdout.write(`${createRequire(import.meta.url)("../../package.json").version}\n`);
  else if (command) await command.run(paths, values);
  else {
    process.stderr.write(generalHelp(COMMANDS));
    return 2;
  }
  return 0;
}

/** Carries out a command line, and gives its exit code. */
export async function run(args: string[]): Promise<number> {
  try {
    return await dispatch(args);
  } catch (error) {
    report(error);
    const isUsage = error instanceof UsageError;
    if (isUsage) say(`see tagwire ${COMMANDS.has(args[0]) ? `${args[0]} ` : ""}--help`);
    return isUsage ? 2 : 1;
  }
}
