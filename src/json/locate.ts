import { type PathKey, TagwireError } from "../errors/error.js";
import { positionAt } from "./position.js";
import { scan } from "./scan.js";

/** The error with the file's name and, given the text that was read, the line and column of its path. */
export function inFile(error: TagwireError, file: string | undefined, text?: string): TagwireError {
  if (file === undefined) return error;
  const { code, reason, path, line, column, cause } = error;
  const position = text === undefined ? { line, column } : positionAt(text, offsetOf(text, path));
  return new TagwireError(code, reason, { path, file, cause, ...position });
}

/** Where the value at `path` starts, or else its nearest ancestor that exists. */
function offsetOf(text: string, path: readonly PathKey[]): number {
  // One entry for each open container: the key or index that is being read in it.
  const keys: PathKey[] = [];
  let matched = 0;
  let offset = 0;
  scan(text, Infinity, (token, start, end) => {
    const depth = keys.length;
    if (token === "close") keys.pop();
    else if (token === "key") keys[depth - 1] = JSON.parse(text.slice(start, end));
    else if (token !== "comment") {
      const key = keys[depth - 1];
      matched = Math.min(matched, depth);
      if (matched === depth && key === path[depth - 1]) {
        matched++;
        offset = start;
      }
      if (typeof key === "number") keys[depth - 1] = key + 1;
      if (token === "open") keys.push(0);
    }
  });
  return offset;
}
