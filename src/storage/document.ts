// Between a value and the document that a file or a slot holds.
import { TagwireError } from "../errors/error.js";
import { limitReason } from "../errors/fault.js";
import { isGzip } from "../json/encoding.js";
import type { ResolvedLimits } from "../json/limits.js";
import { ACCEPT } from "../mapper/into.js";
import { defaultMapper } from "../mapper/mapper.js";
import type { IntoOptions, Mapper, ReadOptions, WriteOptions } from "../mapper/options.js";
import type { Schema } from "../schema/schema.js";
import type { Content } from "./content.js";
import { codeOf, gzipError } from "./failure.js";
import { type Eventually, type Task, wait } from "./task.js";

/** gzip, from zlib or from the web platform. */
export interface Gzip {
  gzip(content: Content): Eventually<Uint8Array>;
  /** Gives nothing if the result would be larger than `maxBytes`. */
  gunzip(bytes: Uint8Array, maxBytes: number): Eventually<Uint8Array | undefined>;
}

/** No gzip data unpacks to more than this many times its size. */
export const DEFLATE_BEST_RATIO = 1032;

export type LoadOptions<T> = ReadOptions & IntoOptions<T> & { readonly mapper?: Mapper };

export function tooLarge(limits: ResolvedLimits, unpacked: boolean): TagwireError {
  const limit = unpacked ? "decompressedBytes" : "bytes";
  return new TagwireError("limit_exceeded", limitReason("the size", limit, limits[limit]));
}

/** The bytes as they are, or unpacked if they are gzipped. */
export function* unpack(
  codec: Pick<Gzip, "gunzip">,
  stored: Uint8Array,
  limits: ResolvedLimits,
): Task<Uint8Array> {
  if (!isGzip(stored)) return stored;
  try {
    const bytes = yield* wait(codec.gunzip(stored, limits.decompressedBytes));
    if (!bytes) throw tooLarge(limits, true);
    return bytes;
  } catch (error) {
    throw /^Z_(BUF|DATA)_ERROR$/.test(codeOf(error)) ? gzipError(error) : error;
  }
}

/** For a caller that applies the size limits itself, since they depend on gzip. */
export function ofAnySize<O extends WriteOptions | ReadOptions>(options: O): O {
  return { ...options, limits: { ...options.limits, bytes: Infinity } };
}

export function parseDocument<T>(
  document: Content,
  file: string | undefined,
  schema: Schema<T>,
  options: LoadOptions<T>,
): T {
  return (options.mapper ?? defaultMapper).parse(schema, document, { ...ofAnySize(options), file });
}

/** `parseDocument`, for a call that gives the value through a promise, which would call a `then` that it has. */
export function parseForPromise<T>(
  document: Content,
  file: string | undefined,
  schema: Schema<T>,
  options: LoadOptions<T>,
): T {
  function refuseThenable(value: unknown): void {
    if (!isThenable(value)) return;
    throw new TagwireError("invalid_value", `the loaded value ${THEN_ADVICE}`, { file, path: ["then"] });
  }
  const accepting = { ...options, [ACCEPT]: refuseThenable };
  const value = parseDocument(document, file, schema, accepting);
  refuseThenable(value);
  return value;
}

export const THEN_ADVICE =
  'has a function called "then", so no promise can give it; rename that, or save the value inside an object, as { game }';

/** A real promise is none: an asynchronous converter at the root gives one, and means it to be awaited. */
export function isThenable(value: unknown): boolean {
  const then = Object(value) === value && (value as { then?: unknown }).then;
  return typeof then === "function" && then !== Promise.prototype.then;
}
