import { createHash } from "node:crypto";
import { quote, TagwireError } from "../../errors/error.js";
import { suggest } from "../../errors/suggest.js";
import { emitModule } from "../emit/module.js";
import { type OutputOptions, writeGenerated } from "../files/output.js";
import { filesIn, isFolder, listOf, readSource, type Source } from "../files/source.js";
import { inferModel } from "../infer/infer-model.js";
import { JSON_FILE } from "../infer/known-formats.js";
import { metadataModel } from "../metadata/metadata-model.js";
import { isMetadata } from "../metadata/read-file.js";
import type { Model } from "../model/model.js";
import { isRecursive, namedArguments } from "../model/types.js";
import { Names, typeName } from "../text/names.js";
import { isIdentifier } from "../text/quote.js";

/** Options of `infer`. */
export interface InferOptions extends OutputOptions {
  /** The name of the root's type. Default `"Root"`. */
  readonly name?: string | undefined;
  /** The only key that is a tag, or `false` for none. By default tags are found. */
  readonly tag?: string | false | undefined;
  /** What the schemas do with a key that no sample has: refuse it (the default), drop it, or write it back. */
  readonly unknownFields?: "error" | "ignore" | "keep" | undefined;
  /** Writes `.key` even where the property has the same name. */
  readonly alwaysKey?: boolean | undefined;
  /** Leaves the schemas out. */
  readonly classesOnly?: boolean | undefined;
  /** Puts a blank line between the fields of a class. */
  readonly blankLines?: boolean | undefined;
  /** Gives each class a constructor with named arguments. */
  readonly constructors?: boolean | undefined;
}

/** What `infer` made of the samples. */
export interface InferResult {
  /** The TypeScript module. */
  readonly code: string;
  /** What the model cannot say about the samples. */
  readonly warnings: readonly string[];
}

export const UNKNOWN_FIELDS: readonly string[] = ["error", "ignore", "keep"];
const STRICT_NOTE =
  "// These schemas refuse keys that they do not list. To keep such keys, infer with --unknown-fields keep.\n";

/**
 * Writes classes and schemas for sample JSON, or for metadata files.
 *
 * @example
 * infer(["level1.json", "level2.json"], { name: "Level", out: "src/level.ts" });
 */
export function infer(sources: Source | readonly Source[], options: InferOptions = {}): InferResult {
  const { unknownFields = "error" } = options;
  if (!UNKNOWN_FIELDS.includes(unknownFields)) {
    const reason = `unknownFields cannot be ${quote(unknownFields)}${suggest(unknownFields, UNKNOWN_FIELDS)}`;
    throw new TagwireError("invalid_argument", reason);
  }
  const files = listOf(sources).flatMap<Source>((each) =>
    isFolder(each) ? filesIn(each, JSON_FILE, "JSON files") : each,
  );
  if (files.length === 0)
    throw new TagwireError("invalid_argument", "there is nothing to infer from; give at least one file");
  const texts = files.map(readSource);
  const samples = texts.filter((text) => !isMetadata(text));
  if (samples.length > 0 && samples.length < texts.length) {
    throw new TagwireError(
      "invalid_argument",
      "this sample is given along with metadata; pass one kind at a time",
      { file: samples[0].name },
    );
  }
  const name = options.name === undefined ? undefined : rootName(options.name);
  const { model, hasLinks, warnings } =
    samples.length > 0
      ? inferModel(samples, name ?? "Root", options.tag)
      : { model: metadataModel(texts, name), hasLinks: false, warnings: [] };
  if (options.constructors) addConstructors(model, hasLinks);

  const note = unknownFields === "error" && !options.classesOnly ? STRICT_NOTE : "";
  const code = stamped(`${note}\n${emitModule(model, { ...options, refusesRefs: hasLinks })}`);
  if (options.out !== undefined) writeGenerated(new Map([[options.out, code]]), options.overwrite, objection);
  return { code, warnings };
}

function rootName(given: string): string {
  const name = isIdentifier(given) && /^\p{Lu}/u.test(given) ? given : typeName(given, "");
  if (new Names().isFree(name)) return name;
  const example = `${name || "Root"}Data`;
  throw new TagwireError(
    "invalid_argument",
    `${quote(given)} cannot name the root's type; use a name such as ${example}`,
  );
}

/** Objects that point at each other cannot all be built from arguments, so their classes go without. */
function addConstructors({ declarations }: Model, hasLinks: boolean): void {
  for (const each of declarations) {
    if (each.kind !== "class" || each.fields.length === 0 || (hasLinks && isRecursive(each))) continue;
    // An opaque class would have nothing to pass to the constructor of its base.
    if (each.hierarchy?.members.some(({ isOpaque }) => isOpaque)) continue;
    each.construction = namedArguments(each.fields);
  }
}

const HEADER = /^\/\/ Written by tagwire infer \(\w+\).*\n/;

/** The digest lets a later run tell an untouched file from one that its owner has worked on. */
function stamped(body: string): string {
  const digest = createHash("sha256").update(body.replace(/^\n/, "")).digest("hex").slice(0, 8);
  return `// Written by tagwire infer (${digest}). Edit freely: an edited file is not replaced.\n${body}`;
}

function objection(existing: string): string | undefined {
  if (!HEADER.test(existing)) return "tagwire infer did not write this file";
  return stamped(existing.replace(HEADER, "")) === existing
    ? undefined
    : "this file was edited after tagwire infer wrote it";
}
