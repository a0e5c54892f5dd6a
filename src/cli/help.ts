import { COMMON_FLAGS, type Command, type Flags } from "./command.js";

function table(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join("\n");
}

function page(
  summary: string,
  usage: string,
  sections: string[],
  flags: Flags,
  examples: readonly string[],
): string {
  const options = Object.entries<Flags[string]>({ ...flags, ...COMMON_FLAGS }).map(
    ([name, { value, short, help }]) =>
      [`${short ? `-${short},` : "   "} --${name}${value ? ` ${value}` : ""}`, help] as const,
  );
  const lines = examples.map((example) => `  ${example}`).join("\n");
  return `${[summary, `Usage: tagwire ${usage}`, ...sections, `Options:\n${table(options)}`, `Examples:\n${lines}`].join("\n\n")}\n`;
}

export function commandHelp(name: string, { summary, usage, flags, examples }: Command): string {
  return page(`${summary}.`, `${name} ${usage}`, [], flags, examples);
}

export function generalHelp(commands: ReadonlyMap<string, Command>): string {
  const list = `Commands:\n${table([...commands].map(([name, { summary }]) => [name, summary]))}`;
  const examples = [...[...commands.values()].map(({ examples: [first] }) => first), "tagwire infer --help"];
  return page("Classes from JSON, and schemas from classes.", "COMMAND [OPTIONS]", [list], {}, examples);
}
