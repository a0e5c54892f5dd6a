import { buffer } from "node:stream/consumers";
import type { Source } from "../codegen/files/source.js";
import { UsageError } from "./command.js";

/** Messages go to standard error, which leaves standard output to the result. */
export function say(message: string): void {
  // A file's name or content may hold control characters, which a terminal would obey.
  process.stderr.write(`tagwire: ${message.replace(/\p{Cc}/gu, " ")}\n`);
}

export function report(error: unknown): void {
  const all = error instanceof Error && error.cause instanceof AggregateError ? error.cause.errors : [error];
  for (const each of all) say(each instanceof Error ? each.message : String(each));
}

/** The files that were named, with standard input for "-" or for none. */
export async function sourcesOf(paths: readonly string[]): Promise<Source[]> {
  if (paths.length === 0 && process.stdin.isTTY) throw new UsageError("name a file, or pipe JSON in");
  const named = paths.length > 0 ? paths : ["-"];
  const text = named.includes("-") ? await buffer(process.stdin) : "";
  return named.map((path) => (path === "-" ? { name: "standard input", text } : path));
}
