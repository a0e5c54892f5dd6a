import { TagwireError } from "../errors/error.js";
import { inFile } from "../json/locate.js";

/** The system's code for an error, such as ENOENT. */
export function codeOf(thrown: unknown): string {
  return String((thrown as { code?: unknown } | undefined)?.code);
}

export function isFull(thrown: unknown): boolean {
  // Node's codes, the browsers' exception, and the reply of a Redis server at its memory limit.
  return /^(ENOSPC|EDQUOT|EFBIG|storage_full) |QuotaExceededError|OOM command/.test(
    `${codeOf(thrown)} ${thrown}`,
  );
}

/** What the caller sees of anything thrown by a file system or a back end. */
export function storageError(thrown: unknown, file: string | undefined, outcome: string): TagwireError {
  if (thrown instanceof TagwireError) return inFile(thrown, thrown.file ?? file);
  const [code, cause] = isFull(thrown)
    ? (["storage_full", "the storage is full; free some space"] as const)
    : (["storage_failed", (thrown as Error)?.message || thrown] as const);
  return new TagwireError(code, `${outcome}: ${cause}`, { file, cause: thrown });
}

/** The refusal of gzip data, given what zlib or a browser threw. */
export function gzipError(cause: unknown): TagwireError {
  // The words of zlib, Chromium and Firefox for data that stops early.
  return /unexpected end|truncated|without reaching/i.test(`${cause} ${(cause as Error)?.cause}`)
    ? new TagwireError("truncated", "the gzip data is cut short; restore a backup", { cause })
    : new TagwireError("bad_gzip", "the gzip data is damaged; restore a backup", { cause });
}
