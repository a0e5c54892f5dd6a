export { type Auto, auto } from "./auto/auto.js";
export { registry } from "./builders/registry.js";
export type { Registry, SealedRegistry } from "./builders/registry-types.js";
/** The schemas: `t.int`, `t.array(…)`, `t.class(…)` and the rest. */
export * as t from "./builders/t.js";
export { type ErrorCode, TagwireError } from "./errors/error.js";
export type { OnLoss } from "./errors/losses.js";
export type { FormatOptions } from "./json/format.js";
export type { Limits } from "./json/limits.js";
export type { Json, JsonObject } from "./json/value.js";
export { type JsonNode, openDocument } from "./mapper/document.js";
export { format } from "./mapper/format.js";
export { createMapper } from "./mapper/mapper.js";
export { clone, decode, encode, parse, safeParse, stringify, toBytes } from "./mapper/operations.js";
export type { Mapper, MapperOptions, ParseResult, ReadOptions, WriteOptions } from "./mapper/options.js";
export { LinkedList, type ListNode } from "./schema/linked-list.js";
export type { Infer, Schema } from "./schema/schema.js";
export { UnknownVariant } from "./schema/unknown-variant.js";
