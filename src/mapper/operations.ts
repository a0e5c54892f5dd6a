import { defaultMapper } from "./mapper.js";
import type { Mapper } from "./options.js";

/** The value as JSON text. Throws a `TagwireError` rather than write what would not load. */
export const stringify: Mapper["stringify"] = defaultMapper.stringify;
/** The same text as `stringify` gives, in UTF-8. The array is the caller's own. */
export const toBytes: Mapper["toBytes"] = defaultMapper.toBytes;
/** Restores a value from JSON text or bytes, or throws a `TagwireError`. */
export const parse: Mapper["parse"] = defaultMapper.parse;
/** Like `parse`, but returns the error. */
export const safeParse: Mapper["safeParse"] = defaultMapper.safeParse;
/** The value as plain JSON values. */
export const encode: Mapper["encode"] = defaultMapper.encode;
/** Restores a value from plain JSON values, which it leaves unchanged. */
export const decode: Mapper["decode"] = defaultMapper.decode;
/** A deep copy with the same classes and sharing. */
export const clone: Mapper["clone"] = defaultMapper.clone;
