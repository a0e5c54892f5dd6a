import { type ErrorCode, TagwireError } from "../errors/error.js";
import { inFile } from "../json/locate.js";

/** The system's code for an error, such as ENOENT. */
export function codeOf(thrown: unknown): string {
  return String((thrown as { code?: unknown } | undefined)?.code);
}

/** What the caller sees of anything thrown by a file system or a back end. */
export function storageError(thrown: unknown, file: string | undefined, outcome: string): TagwireError {
  if (thrown instanceof TagwireError) return inFile(thrown, thrown.file ?? file);
  // Node's codes, the browsers' exception, and the reply of a Redis server at its memory limit.
  const isFull = /^(ENOSPC|EDQUOT|EFBIG) |QuotaExceededError|OOM command/.test(`${codeOf(thrown)} ${thrown}`);
  const code: ErrorCode = isFull ? "storage_full" : "storage_failed";
  const cause = isFull ? "the storage is full; free some space" : (thrown as Error)?.message || thrown;
  return new TagwireError(code, `${outcome}: ${cause}`, { file, cause: thrown });
}
