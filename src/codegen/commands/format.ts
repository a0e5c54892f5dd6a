import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { utf8 } from "../../json/encoding.js";
import type { FormatOptions } from "../../json/format.js";
import { format } from "../../mapper/format.js";
import { writeDocumentSync } from "../../storage/node/write.js";
import { type OutputOptions, refuseToReplace } from "../files/output.js";
import { readSource, type Source } from "../files/source.js";

/** Options of `formatFile`. */
export interface FormatFileOptions extends FormatOptions, OutputOptions {}

/**
 * Lays out a JSON file or save, gzipped or not, and changes no value. It indents by 2 unless told.
 * `out` is gzipped if its name ends in .gz, or if it is the source and that was.
 */
export function formatFile(source: Source, options: FormatFileOptions = {}): string {
  const { out, overwrite, indent = 2, colonPadding, sortKeys, layout } = options;
  const { name, text, gzipped } = readSource(source);
  const formatted = `${format(text, { indent, colonPadding, sortKeys, layout, file: name })}\n`;
  if (out !== undefined) {
    // JSON has no room for a mark that says who wrote it.
    if (!overwrite && existsSync(out)) refuseToReplace(out, "this file exists");
    const gzip = resolve(out) === resolve(name) ? gzipped : out.endsWith(".gz");
    writeDocumentSync(out, utf8.encode(formatted), { gzip });
  }
  return formatted;
}
