import { defaultMapper } from "./mapper.js";
import type { Mapper } from "./options.js";

/**
 * The value as JSON text. Throws a `TagwireError` rather than write what would not load, and reports data
 * that would not come back to `onLoss`.
 *
 * @example
 * const text = stringify(world, map, { indent: 2 });
 */
export const stringify: Mapper["stringify"] = defaultMapper.stringify;
/** The same text as `stringify` gives, in UTF-8. The array is the caller's own. */
export const toBytes: Mapper["toBytes"] = defaultMapper.toBytes;
/**
 * Restores a value from JSON text or bytes, or throws a `TagwireError`.
 *
 * @example
 * const map = parse(world, text, { file: "slot1.json" });
 */
export const parse: Mapper["parse"] = defaultMapper.parse;
/**
 * Like `parse`, but returns the error.
 *
 * @example
 * const result = safeParse(world, text);
 * if (result.ok) play(result.value);
 * else console.error(result.error.message);
 */
export const safeParse: Mapper["safeParse"] = defaultMapper.safeParse;
/**
 * The value as plain JSON values, for an API that stringifies them itself. A long `t.int64` becomes a string.
 *
 * @example
 * response.json(encode(world, map));
 */
export const encode: Mapper["encode"] = defaultMapper.encode;
/**
 * Restores a value from plain JSON values, which it leaves unchanged. For text or bytes, use `parse`.
 *
 * @example
 * const map = decode(world, await response.json());
 */
export const decode: Mapper["decode"] = defaultMapper.decode;
/**
 * A deep copy with the same classes and sharing: what saving and loading would give.
 *
 * @example
 * undoStack.push(clone(world, map));
 */
export const clone: Mapper["clone"] = defaultMapper.clone;
