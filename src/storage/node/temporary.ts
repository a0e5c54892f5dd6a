import fs from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { codeOf } from "../failure.js";
import { hashOf } from "../hash.js";
import { attempt } from "../task.js";

const HOUR = 3_600_000;

let knownHost: string | undefined;

/**
 * The same for processes that see each other's ids, and empty where the runtime does not tell. A host name is
 * not enough on Linux: containers share one, and each counts its processes from 1.
 */
function thisHost(): string {
  knownHost ??= attempt(() => {
    // Deno would ask the player for each of these permissions.
    if ("Deno" in globalThis) return "";
    const linux = (): string =>
      fs.readFileSync("/proc/sys/kernel/random/boot_id", "utf8") + fs.readlinkSync("/proc/self/ns/pid");
    return `h${hashOf(hostname() + (process.platform === "linux" ? linux() : ""))}`;
  });
  knownHost ??= "";
  return knownHost;
}

/**
 * The name says who wrote the file and when, so that a later save can tell whether it is abandoned. A
 * `guarded` name gives no host and a time a day ahead, so that no sweep can be wrong about it.
 */
export function temporaryPath(folder: string, guarded = false): string {
  const [host, time] = guarded ? ["", Date.now() + 24 * HOUR] : [thisHost(), Date.now()];
  return join(folder, `.tagwire-${host}-${process.pid}-${time}-${Math.random()}.tmp`);
}

export function discard(path: string): void {
  attempt(() => fs.unlinkSync(path));
}

/** Removes what killed processes left behind. */
export function sweep(folder: string, names: string[]): void {
  for (const name of names) {
    const [, host, pid, made] = /^\.tagwire-(\w*)-(\d+)-(\d+)-.+\.tmp$/.exec(name) ?? [];
    const age = Date.now() - Number(made);
    if (age > HOUR || (host && host === thisHost() && hasEnded(Number(pid), age)))
      discard(join(folder, name));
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
