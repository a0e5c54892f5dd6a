import { existsSync, readFileSync } from "node:fs";
import { TagwireError } from "../../errors/error.js";
import { utf8 } from "../../json/encoding.js";
import { writeDocumentSync } from "../../storage/node/write.js";
import { isFolder } from "./source.js";

export interface OutputOptions {
  /** Where to write the result. Without it, nothing is written. */
  readonly out?: string | undefined;
  /** Allows replacing a file that this command did not write. */
  readonly overwrite?: boolean | undefined;
}

/** A file's text, with the line ends and byte-order mark that Git or an editor may have changed undone. */
export function currentText(file: string): string | undefined {
  if (isFolder(file)) throw new TagwireError("invalid_argument", "this is a folder; name a file", { file });
  if (!existsSync(file)) return undefined;
  return readFileSync(file, "utf8")
    .replace(/^\ufeff/, "")
    .replaceAll("\r\n", "\n");
}

export function refuseToReplace(file: string, why: string): never {
  throw new TagwireError("invalid_argument", `${why}; pass --overwrite to replace it`, { file });
}

/**
 * Writes all of the files, or none if one belongs to someone else. `objection` says why existing text
 * must stay. A file that is already right is left alone, so that watchers stay quiet.
 */
export function writeGenerated(
  files: ReadonlyMap<string, string>,
  overwrite: boolean | undefined,
  objection: (existing: string) => string | undefined,
): void {
  const changed = [...files].filter(([file, text]) => {
    const existing = currentText(file);
    const why = existing && existing !== text && !overwrite && objection(existing);
    return why ? refuseToReplace(file, why) : existing !== text;
  });
  for (const [file, text] of changed) writeDocumentSync(file, utf8.encode(text), {});
}
