import type { TagwireError } from "../errors/error.js";
import type { OnLoss } from "../errors/losses.js";
import type { Input } from "../json/encoding.js";
import type { FormatOptions } from "../json/format.js";
import type { Limits } from "../json/limits.js";
import type { Json } from "../json/value.js";
import type { FieldStyle } from "../schema/def.js";
import type { Schema } from "../schema/schema.js";

export interface EngineOptions {
  /** Bounds on size and nesting. */
  readonly limits?: Limits;
  /**
   * By default code is generated once a document is large or a schema is used often. `true` generates it at
   * once. `false` never does, and so never trips a Content-Security-Policy report.
   */
  readonly compile?: boolean;
  /** What happens when data would not come back: `"warn"` (default), `"error"`, `"ignore"` or a function. */
  readonly onLoss?: OnLoss;
}

/** Options of `stringify`, `toBytes` and the other ways to save. */
export interface WriteOptions extends EngineOptions, FormatOptions {
  /** Passed to converters. */
  readonly context?: unknown;
}

/** Options of `parse` and the other ways to load. */
export interface ReadOptions extends EngineOptions {
  /** Passed to converters, `create`, `afterLoad` and `unknownTags` functions. */
  readonly context?: unknown;
  /** Accepts wrong case, surrounding spaces and quoted numbers wherever just one reading fits. */
  readonly lenient?: boolean;
  /** Where the text came from. Errors then give this name, and line and column. */
  readonly file?: string;
}

/** Options of every call that loads, for a game that is already running. */
export interface IntoOptions<T> {
  /** The object that takes the save, and that the call gives back. What it holds through properties keeps its identity too. */
  readonly into?: T;
  /** With `into`: what the save lacks keeps its present value, at any depth. */
  readonly merge?: boolean;
}

/** Options of `createMapper`. A call's own options win. */
export interface MapperOptions extends EngineOptions, FieldStyle {
  /** Accepts wrong case, surrounding spaces and quoted numbers wherever just one reading fits. */
  readonly lenient?: boolean;
  /** `"all"` gives every plain object, container, date and typed array identity, as `t.shared` does. */
  readonly shared?: "all";
  /** Schemas, usually from `t.convert`, to use in place of every `t.date`, `t.boolean` and so on. */
  readonly converters?: {
    readonly string?: Schema<string>;
    readonly boolean?: Schema<boolean>;
    readonly int?: Schema<number>;
    readonly number?: Schema<number>;
    readonly bigint?: Schema<bigint>;
    readonly date?: Schema<Date>;
  };
}

/** What `safeParse` gives: the value, or the error that `parse` would throw. */
export type ParseResult<T> = { ok: true; value: T } | { ok: false; error: TagwireError };

/** The operations, with settings of their own. */
export interface Mapper {
  /** The value as JSON text. */
  stringify<T>(schema: Schema<T>, value: NoInfer<T>, options?: WriteOptions): string;
  /** The same text as `stringify` gives, in UTF-8. The array is the caller's own. */
  toBytes<T>(schema: Schema<T>, value: NoInfer<T>, options?: WriteOptions): Bytes;
  /** Restores a value, or throws a `TagwireError`. */
  parse<T>(schema: Schema<T>, input: Input, options?: ReadOptions & IntoOptions<NoInfer<T>>): T;
  /** Like `parse`, but returns the error. */
  safeParse<T>(
    schema: Schema<T>,
    input: Input,
    options?: ReadOptions & IntoOptions<NoInfer<T>>,
  ): ParseResult<T>;
  /** The value as plain JSON values. */
  encode<T>(
    schema: Schema<T>,
    value: NoInfer<T>,
    options?: Pick<WriteOptions, "limits" | "context" | "onLoss">,
  ): Json;
  /** Restores a value from plain JSON values, which it leaves unchanged. */
  decode<T>(
    schema: Schema<T>,
    json: unknown,
    options?: Omit<ReadOptions, "file" | "compile"> & IntoOptions<NoInfer<T>>,
  ): T;
  /** A deep copy with the same classes and sharing. */
  clone<T>(
    schema: Schema<T>,
    value: NoInfer<T>,
    options?: Pick<ReadOptions, "context" | "limits" | "onLoss">,
  ): T;
}

/** `Uint8Array<ArrayBuffer>`, which `Blob` and `fetch` take, spelled so that TypeScript 5.4 reads it. */
export type Bytes = ReturnType<Uint8Array["slice"]>;
