import { toError } from "../errors/fault.js";
import { admit, type Input, toText } from "../json/encoding.js";
import { type FormatOptions, formatText } from "../json/format.js";
import { resolveLimits } from "../json/limits.js";
import { inFile } from "../json/locate.js";
import type { ReadOptions } from "./options.js";

/**
 * Indents any JSON text or, with no options, compacts it. Numbers and strings keep their spelling.
 *
 * @example
 * format('{"a":1.0}', { indent: 2 });
 */
export function format(
  input: Input,
  options: FormatOptions & Pick<ReadOptions, "limits" | "file"> = {},
): string {
  try {
    const limits = resolveLimits(options.limits);
    return formatText(toText(admit(input, limits.bytes)), options, limits.depth);
  } catch (thrown) {
    throw inFile(toError(thrown), options.file);
  }
}
