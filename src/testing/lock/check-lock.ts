import type * as Fs from "node:fs";
import { json } from "../../builders/t.js";
import { describe } from "../../errors/describe.js";
import { formatPath, TagwireError } from "../../errors/error.js";
import { parse } from "../../mapper/operations.js";
import type { Schema } from "../../schema/schema.js";
import { hashOf } from "../../storage/hash.js";
import { type Entry, readLock } from "./history.js";
import { type LockOptions, review } from "./lock.js";

/** Most CI services set the first. Azure Pipelines and TeamCity set only their own. */
const CI_VARIABLES = ["CI", "TF_BUILD", "TEAMCITY_VERSION"];

/**
 * Throws if a save of any release in the lock file would break. Otherwise it creates the file, or records
 * the schema in it; under CI it never writes, and throws if the file is missing or out of date.
 *
 * @example
 * test("old saves still load", () => checkLock("saves.lock.json", world));
 */
export function checkLock(
  file: string | { readonly href: string },
  schema: Schema<unknown>,
  options: LockOptions = {},
): void {
  if (typeof file !== "string" && typeof file?.href !== "string") {
    throw new TagwireError(
      "invalid_argument",
      `checkLock takes the lock's path first, got ${describe(file)}`,
    );
  }
  const fs = builtIn("node:fs");
  const path = typeof file === "string" ? file : builtIn("node:url").fileURLToPath(file.href);
  const isCi = CI_VARIABLES.some((name) => !/^(false|0|)$/i.test(process.env[name] ?? ""));
  const entries = read(fs, path);
  const { breaks, ids, lock, lacksOnlyPaths } = review(entries ?? [], schema, options);
  // It stands for these very breaks, so a variable that stays set accepts no later one.
  const code = hashOf([...ids].sort().join("\n")).toString(36);
  if (breaks.length > 0 && (isCi || !process.env.TAGWIRE_ACCEPT?.split(",").includes(code))) {
    const lines = breaks.map(
      ({ path, message }) => `- ${path.length > 0 ? `${formatPath(path)}: ` : ""}${message}`,
    );
    const accept = `To give up those saves instead, run this test once outside CI with TAGWIRE_ACCEPT=${code}.`;
    throw new Error([`${path}: this schema would break old saves.`, ...lines, accept].join("\n"));
  }
  if (!lock || (isCi && lacksOnlyPaths)) return;
  if (isCi) {
    throw new Error(
      `${path} is ${entries ? "out of date" : "missing"}; run this test outside CI, and commit the file`,
    );
  }
  fs.mkdirSync(builtIn("node:path").dirname(path), { recursive: true });
  // A run that is stopped halfway must not cost the history.
  const temporary = `${path}.${Math.random().toString(36).slice(2)}.tmp`;
  fs.writeFileSync(temporary, `${JSON.stringify(lock, null, 2)}\n`);
  fs.renameSync(temporary, path);
}

function read(fs: typeof Fs, file: string): Entry[] | undefined {
  if (!fs.existsSync(file)) return undefined;
  try {
    return readLock(parse(json, fs.readFileSync(file), { file }));
  } catch (error) {
    if (!(error instanceof TagwireError)) throw error;
    const { code, reason, line, column } = error;
    const fix = code === "syntax" ? "; after a merge conflict, take the side that was released" : "";
    throw new TagwireError(code, reason + fix, { file, line, column });
  }
}

/** An import would keep the rest of `tagwire/testing` out of browsers. */
const builtIn: typeof process.getBuiltinModule = (name: string) => {
  if (typeof globalThis.process?.getBuiltinModule === "function")
    return process.getBuiltinModule(name) as never;
  throw new Error(
    "checkLock needs Node 20.16, 22.3 or later, or Bun or Deno; elsewhere, use breakingChanges",
  );
};
