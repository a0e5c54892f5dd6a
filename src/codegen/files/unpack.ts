import { gunzipSync } from "node:zlib";
import { TagwireError } from "../../errors/error.js";
import { resolveLimits } from "../../json/limits.js";

/** For gzip that arrives through a pipe, and so has not passed the file reader. */
export function unpack(bytes: Uint8Array): Uint8Array {
  try {
    return gunzipSync(bytes, { maxOutputLength: resolveLimits().decompressedBytes });
  } catch (cause) {
    throw new TagwireError("bad_gzip", "the gzip data is damaged, cut short or too large", { cause });
  }
}
