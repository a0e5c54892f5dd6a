import { createHash } from "node:crypto";
import { quote, TagwireError } from "../../errors/error.js";
import { RESERVED_KEYS } from "../../schema/wire.js";
import { emitModule } from "../emit/module.js";
import { type OutputOptions, writeGenerated } from "../files/output.js";
import { filesIn, isFolder, listOf, readSource, type Source, type SourceText } from "../files/source.js";
import { canBeTagKey } from "../infer/find-tag.js";
import { Grouping } from "../infer/grouping.js";
import { JSON_FILE } from "../infer/known-formats.js";
import { SampleReader } from "../infer/sample.js";
import { SampleModeller } from "../infer/sample-model.js";
import { resolveMarkers } from "../infer/saves.js";
import { unify } from "../infer/unify.js";
import { metadataModel } from "../metadata/metadata-model.js";
import { isMetadata } from "../metadata/read-file.js";
import type { Model } from "../model/model.js";
import { isRecursive, namedArguments } from "../model/types.js";
import { Names, typeName } from "../text/names.js";
import { isIdentifier } from "../text/quote.js";

export interface InferOptions extends OutputOptions {
  /** The name of the root's type. Default `"Root"`. */
  readonly name?: string | undefined;
  /** The only key that is a tag, or `false` for none. By default tags are found. */
  readonly tag?: string | false | undefined;
  /** Writes `.key` even where the property has the same name. */
  readonly alwaysKey?: boolean | undefined;
  /** Leaves the schemas out. */
  readonly classesOnly?: boolean | undefined;
  /** Puts a blank line between the fields of a class. */
  readonly blankLines?: boolean | undefined;
  /** Gives each class a constructor with named arguments. */
  readonly constructors?: boolean | undefined;
}

export interface InferResult {
  /** The TypeScript module. */
  readonly code: string;
  /** What the model cannot say about the samples. */
  readonly warnings: readonly string[];
}

/** Writes classes and schemas for sample JSON, or for metadata files. */
export function infer(sources: Source | readonly Source[], options: InferOptions = {}): InferResult {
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
  const warnings: string[] = [];
  const { model, hasLinks } =
    samples.length > 0
      ? sampleModel(samples, name ?? "Root", options.tag, warnings)
      : { model: metadataModel(texts, name), hasLinks: false };
  if (options.constructors) addConstructors(model, hasLinks);

  const code = stamped(emitModule(model, options));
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

function sampleModel(
  samples: readonly SourceText[],
  name: string,
  tag: InferOptions["tag"],
  warnings: string[],
): { model: Model; hasLinks: boolean } {
  if (typeof tag === "string" && (!canBeTagKey(tag) || RESERVED_KEYS.includes(tag))) {
    throw new TagwireError("invalid_argument", `${quote(tag)} is reserved, and cannot be the tag`);
  }
  const reader = new SampleReader(warnings);
  const documents = samples.map((sample) => reader.read(sample.text, sample.name));
  const { roots, isEscaped } = resolveMarkers(documents);
  const grouping = new Grouping(roots, tag);
  unify(grouping);
  const { declarations, type } = new SampleModeller(grouping, name).model(roots);
  if (typeof tag === "string" && !declarations.some(({ hierarchy }) => hierarchy)) {
    throw new TagwireError(
      "invalid_argument",
      `nowhere do all objects have a string or an integer under ${quote(tag)}; check the tag's spelling`,
    );
  }
  if (
    declarations.some(
      ({ version, hierarchy }) => Math.max(version?.current ?? 1, hierarchy?.version?.current ?? 1) > 1,
    )
  ) {
    warnings.push(
      "the samples have versions, but cannot show how older ones differed; fill in the migrations",
    );
  }
  if (isEscaped)
    warnings.push("the samples use keys that tagwire reserves, such as $ref; they are read as plain data");
  const hasLinks = documents.some(({ objects }) => objects.some(({ isShared }) => isShared));
  return {
    model: { declarations, root: { name, type: isEscaped ? { kind: "escaped", item: type } : type } },
    hasLinks,
  };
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

const HEADER = /^\/\/ Written by tagwire infer \(\w+\).*\n\n/;

/** The digest lets a later run tell an untouched file from one that its owner has worked on. */
function stamped(body: string): string {
  const digest = createHash("sha256").update(body).digest("hex").slice(0, 8);
  return `// Written by tagwire infer (${digest}). Edit freely: an edited file is not replaced.\n\n${body}`;
}

function objection(existing: string): string | undefined {
  if (!HEADER.test(existing)) return "tagwire infer did not write this file";
  return stamped(existing.replace(HEADER, "")) === existing
    ? undefined
    : "this file was edited after tagwire infer wrote it";
}
