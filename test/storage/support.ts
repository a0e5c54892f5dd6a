import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { TagwireError, t } from "tagwire";
import { loadFile, loadFileSync, saveFile, saveFileSync } from "tagwire/node";
import { expect, onTestFinished } from "vitest";

export const game = t.object({ turn: t.int, notes: t.string.optional() });

/** Each test of files runs on both pairs. */
export const TWINS = [
  { mode: "async", save: saveFile, load: loadFile },
  {
    mode: "Sync",
    save: (async (...given) => saveFileSync(...given)) as typeof saveFile,
    load: (async (...given) => loadFileSync(...given)) as typeof loadFile,
  },
];

/** An empty folder that lasts as long as the test, and a path in it. */
export function scratch(name = "save.json"): { folder: string; path: string } {
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "tagwire-")));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  return { folder, path: join(folder, name) };
}

/** Every file in a folder, with its text. */
export function contents(folder: string): Record<string, string> {
  return Object.fromEntries(
    fs.readdirSync(folder).map((name) => [name, fs.readFileSync(join(folder, name), "utf8")]),
  );
}

export async function refusal(pending: Promise<unknown>): Promise<TagwireError> {
  const error = await pending.then(
    () => "no error",
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(TagwireError);
  return error;
}

export function systemError(code: string): Error {
  return Object.assign(new Error(`${code}: refused by the test`), { code });
}

export function throwing(code: string): () => never {
  return () => {
    throw systemError(code);
  };
}
