import { knownToAllCopies } from "./copies.js";

/** Why an operation was refused. Codes are stable; messages may improve. */
export type ErrorCode =
  | "invalid_definition"
  | "invalid_argument"
  | "wrong_type"
  | "invalid_value"
  | "missing_field"
  | "unknown_field"
  | "missing_tag"
  | "unknown_tag"
  | "tag_mismatch"
  | "unregistered_class"
  | "ambiguous_union"
  | "duplicate_id"
  | "dangling_ref"
  | "wrong_ref"
  | "cycle"
  | "newer_version"
  | "callback_failed"
  | "data_loss"
  | "limit_exceeded"
  | "empty_input"
  | "bad_encoding"
  | "not_json"
  | "truncated"
  | "syntax"
  | "double_encoded"
  | "bad_gzip"
  | "not_found"
  | "conflict"
  | "storage_full"
  | "storage_failed";

export type PathKey = string | number;

export interface ErrorDetails {
  readonly path?: readonly PathKey[] | undefined;
  readonly file?: string | undefined;
  readonly line?: number | undefined;
  readonly column?: number | undefined;
  readonly cause?: unknown;
}

/**
 * The error that every operation throws. Its one-line message gives place, cause and fix.
 *
 * @example
 * if (error instanceof TagwireError && error.code === "not_found") startNewGame();
 */
export class TagwireError extends Error {
  override readonly name = "TagwireError";
  /** The kind of fault. Branch on this, and not on the message. */
  readonly code: ErrorCode;
  /** Keys and indexes from the root of the document to the fault. */
  readonly path: readonly PathKey[];
  /** The message without its place. */
  readonly reason: string;
  /** The file or save slot, when one is involved. */
  readonly file: string | undefined;
  /** Counted from 1. Set for faults in the text itself, and for every fault in a file's content. */
  readonly line: number | undefined;
  /** Counted from 1, and set whenever `line` is. */
  readonly column: number | undefined;

  constructor(code: ErrorCode, reason: string, details: ErrorDetails = {}) {
    const { path = [], file, line, column, cause } = details;
    const position = line && (file ? `${file}:${line}:${column}` : `line ${line}, column ${column}`);
    const parts = [position || file, formatPath(path), reason].filter(Boolean);
    super(parts.join(": ").replace(/[\r\n\u2028\u2029]+/g, " "), cause === undefined ? {} : { cause });
    this.code = code;
    this.path = path;
    this.reason = reason;
    this.file = file;
    this.line = line;
    this.column = column;
  }
}
knownToAllCopies(TagwireError, "TagwireError");

const PATH_ENDS_SHOWN = 6;

export function formatPath(path: readonly PathKey[]): string {
  const hidden = path.length - 2 * PATH_ENDS_SHOWN;
  if (hidden > 1) {
    const [head, tail] = [path.slice(0, PATH_ENDS_SHOWN), path.slice(-PATH_ENDS_SHOWN)];
    return `${formatPath(head)} …${hidden} more… ${formatPath(tail)}`;
  }
  const step = (key: PathKey): string =>
    typeof key === "string" && /^[a-z_$][\w$]{0,39}$/i.test(key) ? `.${key}` : `[${quote(key)}]`;
  return path.map(step).join("").replace(/^\./, "");
}

/** A key, tag or other primitive as messages show it: quoted, on one line, and short. */
export function quote(value: unknown): string {
  return typeof value === "string" ? JSON.stringify(shorten(value, 40)) : shorten(String(value), 40);
}

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

export function invalidDefinition(reason: string): never {
  throw new TagwireError("invalid_definition", reason);
}
