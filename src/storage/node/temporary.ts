import fs from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { codeOf } from "../failure.js";
import { attempt } from "./io.js";

const HOUR = 3_600_000;

const thisHost = (): string => hostname().replace(/\W/g, "").slice(0, 32);

/** The name says who wrote the file and when, so that a later save can tell whether it is abandoned. */
export function temporaryPath(folder: string): string {
  return join(folder, `.tagwire-${thisHost()}-${process.pid}-${Date.now()}-${Math.random()}.tmp`);
}

export function discard(path: string): void {
  attempt(() => fs.unlinkSync(path));
}

/** Removes what killed processes left behind, and nothing that a running one is writing. */
export function sweep(folder: string, names: string[]): void {
  for (const name of names) {
    const [, host, pid, made] = /^\.tagwire-(\w*)-(\d+)-(\d+)-.+\.tmp$/.exec(name) ?? [];
    const age = Date.now() - Number(made);
    if (age > HOUR || (pid && host === thisHost() && hasEnded(Number(pid), age))) discard(join(folder, name));
  }
}

function hasEnded(pid: number, age: number): boolean {
  try {
    // Signal 0 only asks whether the process exists.
    process.kill(pid, 0);
    // A container's program gets the same id at every start.
    return pid === process.pid && age > process.uptime() * 1000;
  } catch (error) {
    return codeOf(error) === "ESRCH";
  }
}
