// Marks that `generate` cannot act on, and why.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { TagwireError } from "../../errors/error.js";
import { positionAt } from "../../json/position.js";
import { foldersIn, shownPath } from "../files/source.js";
import type { Problems } from "../model/problems.js";

export const CLASS_MARKS: readonly string[] = ["concrete", "entity"];
export const MARKS: readonly string[] = ["serializable", ...CLASS_MARKS];
const MARK = new RegExp(String.raw`(?<![^\s*/])@(${MARKS.join("|")})\b`);

export const SCRIPT: RegExp = /\.([cm]?js|jsx)$/;
export const SCRIPT_FIX: string =
  "JavaScript declares no types to write schemas from, so save its classes with auto(), which needs none, or convert them to TypeScript";

interface File {
  readonly fileName: string;
  readonly text: string;
}

export function scriptsIn(folder: string): string[] {
  return foldersIn(folder).flatMap((each) =>
    readdirSync(each, { withFileTypes: true })
      .filter((entry) => entry.isFile() && SCRIPT.test(entry.name))
      .map(({ name }) => join(each, name)),
  );
}

/** `scripts` are the JavaScript files among the sources, and `files` those that were read. */
export function checkMarks(
  { files, scripts }: { readonly files: readonly File[]; readonly scripts: readonly string[] },
  isAnyMarked: boolean,
  problems: Problems,
): void {
  const stem = (file: string): string => basename(file).replace(/\.\w+$/, "");
  // A compiler's output keeps the comments of its source.
  const read = new Set(files.map(({ fileName }) => stem(fileName)));
  const unread = scripts
    .filter((fileName) => !isAnyMarked || !read.has(stem(fileName)))
    .map((fileName) => ({ fileName, text: readFileSync(fileName, "utf8") }))
    .filter(({ text }) => MARK.test(text));
  const placeIn = ({ fileName, text }: File) => ({
    file: shownPath(fileName),
    ...positionAt(text, text.search(MARK)),
  });
  const inScript = `this mark is in a JavaScript file, which was not read; ${SCRIPT_FIX}`;
  if (isAnyMarked) {
    for (const file of unread) problems.warn(inScript, placeIn(file));
    return;
  }
  problems.throwIfAny();
  const stray = files.find(({ text }) => MARK.test(text));
  if (!stray && unread.length > 0) throw new TagwireError("not_found", inScript, placeIn(unread[0]));
  const where = stray
    ? ", in a comment with two stars, right above a top-level `class Name`"
    : " above a class";
  const reason = `nothing in the sources is marked; put /** @serializable */${where}`;
  throw new TagwireError("not_found", reason, stray && placeIn(stray));
}
