import { join } from "node:path";
import { type OutputOptions, writeGenerated } from "../files/output.js";
import { listOf, type Source } from "../files/source.js";
import { describeModel } from "../metadata/describe.js";
import { GENERATOR, type TypeMetadata } from "../metadata/format.js";
import { generatorOf } from "../metadata/read-file.js";
import type { ModelOptions } from "../source/model-options.js";
import { sourceModel } from "../source/source-model.js";

/** Options of `analyze`. */
export interface AnalyzeOptions extends OutputOptions, ModelOptions {}

/** Describes the types marked `@serializable`, by file name. `out` is a folder. It needs ts-morph. */
export function analyze(
  sources: Source | readonly Source[],
  options: AnalyzeOptions = {},
): Record<string, TypeMetadata> {
  const { out, overwrite } = options;
  const described = describeModel(sourceModel({ sources: listOf(sources) }, options).model);
  if (out !== undefined) {
    const files = new Map(
      [...described].map(([name, type]) => [join(out, name), `${JSON.stringify(type, null, 2)}\n`]),
    );
    writeGenerated(files, overwrite, (text) =>
      generatorOf(text) === GENERATOR ? undefined : "tagwire analyze did not write this file",
    );
  }
  return Object.fromEntries(described);
}
