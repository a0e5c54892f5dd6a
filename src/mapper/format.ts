import { toError } from "../errors/fault.js";
import { admit, type Input, toText } from "../json/encoding.js";
import { type FormatOptions, formatText } from "../json/format.js";
import { resolveLimits } from "../json/limits.js";
import { inFile } from "../json/locate.js";
import type { ReadOptions } from "./options.js";

/** Lays out any JSON text anew. Numbers and strings keep their spelling. With no options it compacts. */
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
