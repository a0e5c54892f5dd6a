import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { breakingChanges, checkLock, lockOf } from "tagwire/testing";
import { onTestFinished, vi } from "vitest";

/** The messages for a change from one schema to another, through a lock that was stored as text. */
export function breaks(before, after, mappers = []) {
  const lock = JSON.parse(JSON.stringify(lockOf(before, { mapper: mappers[0] })));
  return breakingChanges(lock, after, { mapper: mappers[1] }).map(({ message }) => message);
}

/** A lock file of one test's own, on a developer's machine. */
export function lockFile() {
  const folder = mkdtempSync(join(tmpdir(), "tagwire-lock-"));
  const path = join(folder, "locks", "saves.lock.json");
  for (const name of ["CI", "TF_BUILD", "TEAMCITY_VERSION", "TAGWIRE_ACCEPT"]) vi.stubEnv(name, "");
  onTestFinished(() => {
    vi.unstubAllEnvs();
    rmSync(folder, { recursive: true });
  });
  const failure = (schema, options) => {
    try {
      checkLock(path, schema, options);
      return "";
    } catch (error) {
      return error.message;
    }
  };
  return {
    path,
    failure,
    text: () => readFileSync(path, "utf8"),
    check: (schema, options) => checkLock(path, schema, options),
    accept(schema, options) {
      vi.stubEnv("TAGWIRE_ACCEPT", /TAGWIRE_ACCEPT=(\w+)/.exec(failure(schema, options))[1]);
      checkLock(path, schema, options);
    },
  };
}

export const version = (number) => ({
  version: number,
  migrations: Object.fromEntries(Array.from({ length: number - 1 }, (_, at) => [at + 1, (old) => old])),
});
