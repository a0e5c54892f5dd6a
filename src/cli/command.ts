import { parseArgs } from "node:util";
import { nearest } from "../errors/suggest.js";

export interface Flag {
  /** What the help calls its value. A flag without one is a switch. */
  readonly value?: string;
  readonly short?: string;
  /** It may be given several times, and its values are then joined with commas. */
  readonly repeats?: boolean;
  readonly help: string;
}

export type Flags = Readonly<Record<string, Flag>>;
export type Values<F extends Flags> = {
  readonly [K in keyof F]?: F[K] extends { value: string } ? string : boolean;
};

export interface Command<F extends Flags = Flags> {
  readonly summary: string;
  /** What follows the command's name. */
  readonly usage: string;
  readonly flags: F;
  readonly examples: readonly string[];
  run(paths: string[], values: Values<F>): void | Promise<void>;
}

/** The command line itself is wrong, which exits with 2. */
export class UsageError extends Error {}

export const COMMON_FLAGS = {
  help: { short: "h", help: "show this help" },
  version: { short: "v", help: "show the version" },
} as const;

export const OVERWRITE = { help: "replace a file that this command did not write" } as const;
export function command<const F extends Flags>(definition: Command<F>): Command {
  return definition as Command;
}

export function didYouMean(given: string, choices: readonly string[], prefix = ""): string {
  const near = nearest(given, choices);
  return near === undefined ? "" : `; did you mean ${prefix}${near}?`;
}

export function parseFlags(args: string[], flags: Flags): { paths: string[]; values: Values<Flags> } {
  const options = Object.fromEntries(
    Object.entries(flags).map(([name, { value, short }]) => [
      name,
      { type: value ? ("string" as const) : ("boolean" as const), ...(short && { short }) },
    ]),
  );
  // Strict mode would do these checks, but its messages are several lines about Node's own parser.
  const { positionals, values, tokens } = parseArgs({ args, options, strict: false, tokens: true });
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value, inlineValue } = token;
    if (!Object.hasOwn(flags, name))
      throw new UsageError(`unknown option ${rawName}${didYouMean(name, Object.keys(flags), "--")}`);
    const wanted = flags[name].value;
    if (wanted && (!value || (!inlineValue && /^-./.test(value))))
      throw new UsageError(`${rawName} needs a value: ${rawName} ${wanted}`);
    if (!wanted && value !== undefined) throw new UsageError(`${rawName} takes no value`);
  }
  for (const name of Object.keys(values).filter((each) => flags[each].repeats)) {
    values[name] = tokens
      .flatMap((token) => (token.kind === "option" && token.name === name ? token.value : []))
      .join();
  }
  return { paths: positionals, values: values as Values<Flags> };
}
