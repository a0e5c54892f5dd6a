// Between a value and the document that a file or a slot holds.
import { TagwireError } from "../errors/error.js";
import { limitReason } from "../errors/fault.js";
import { isGzip } from "../json/encoding.js";
import type { ResolvedLimits } from "../json/limits.js";
import { defaultMapper } from "../mapper/mapper.js";
import type { Mapper, ReadOptions, WriteOptions } from "../mapper/options.js";
import type { Schema } from "../schema/schema.js";
import type { Content } from "./content.js";
import { codeOf, gzipError } from "./failure.js";
import { type Eventually, type Task, wait } from "./task.js";

export type { Content };

/** gzip, from zlib or from the web platform. */
export interface Gzip {
  gzip(content: Content): Eventually<Uint8Array>;
  /** Gives nothing if the result would be larger than `maxBytes`. */
  gunzip(bytes: Uint8Array, maxBytes: number): Eventually<Uint8Array | undefined>;
}

/** No gzip data unpacks to more than this many times its size. */
export const DEFLATE_BEST_RATIO = 1032;

type Options = ReadOptions & { readonly mapper?: Mapper };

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

export function parseDocument<T>(document: Content, file: string, schema: Schema<T>, options: Options): T {
  return (options.mapper ?? defaultMapper).parse(schema, document, { ...ofAnySize(options), file });
}

/** `parseDocument`, for a call that gives the value through a promise. */
export function parseForPromise<T>(document: Content, file: string, schema: Schema<T>, options: Options): T {
  const value = parseDocument(document, file, schema, options);
  refuseThenable(value, file);
  return value;
}

/** A promise takes any value with a `then` method for another promise, and would call that method. */
export function refuseThenable(value: unknown, file?: string): void {
  if (!isThenable(value)) return;
  const reason =
    'the loaded value has a function called "then", so a promise cannot give it; rename that, or save the value inside an object, as { game }';
  throw new TagwireError("invalid_value", reason, { file, path: ["then"] });
}

/** A real promise is none: an asynchronous converter at the root gives one, and means it to be awaited. */
export function isThenable(value: unknown): boolean {
  if (Object(value) !== value) return false;
  const { then } = value as { then?: unknown };
  return typeof then === "function" && then !== Promise.prototype.then;
}
