import { quote, TagwireError } from "../../errors/error.js";
import { RESERVED_KEYS, VALUE } from "../../schema/wire.js";
import type { SourceText } from "../files/source.js";
import type { Model } from "../model/model.js";
import { canBeTagKey } from "./find-tag.js";
import { dropForm, learnTags, readForms } from "./forms.js";
import { Grouping } from "./grouping.js";
import { eachLeaf, type Sample, SampleObject, SampleReader } from "./sample.js";
import { SampleModeller } from "./sample-model.js";
import { escapeMarkers, followMarkers, hasOwnMarkers } from "./saves.js";
import { unify } from "./unify.js";
import { unwrapTags } from "./wrappings.js";

export interface Inference {
  readonly model: Model;
  /** Whether objects in the samples have ids. */
  readonly hasLinks: boolean;
  readonly warnings: readonly string[];
}

/** The model of some samples. `tag` is the only key that may be a tag, or false for none. */
export function inferModel(
  samples: readonly SourceText[],
  name: string,
  tag: string | false | undefined,
  mayFollow = true,
): Inference {
  if (typeof tag === "string" && (!canBeTagKey(tag) || RESERVED_KEYS.includes(tag))) {
    throw new TagwireError("invalid_argument", `${quote(tag)} is reserved, and cannot be the tag`);
  }
  const warnings: string[] = [];
  const reader = new SampleReader(warnings);
  const documents = samples.map((sample) => reader.read(sample.text, sample.name));
  const isEscaped = !mayFollow || !documents.every(hasOwnMarkers);
  const roots = documents.map(isEscaped ? escapeMarkers : followMarkers);
  const objects = documents.flatMap((document) => document.objects);
  readForms(objects, tag);
  const { modeller, type } = settledModel(roots, name, tag, isEscaped);
  const { declarations, untyped, grouping } = modeller;

  // Plain JSON would keep its ids while all others are numbered afresh, and a shared record would unwrap $value.
  const unwraps = [...grouping.groups].some(
    (group) => grouping.layoutOf(group).profile.keys.has(VALUE) && group.objects.some(isShared),
  );
  if (unwraps || holds(untyped, isShared)) return inferModel(samples, name, tag, false);

  const classes = declarations.filter((each) => each.kind === "class");
  if (typeof tag === "string" && !classes.some(({ hierarchy }) => hierarchy)) {
    throw new TagwireError(
      "invalid_argument",
      `nowhere do all objects have a string or an integer under ${quote(tag)}; check the tag's spelling`,
    );
  }
  if (objects.some((object) => object.isVersioned)) {
    warnings.push(
      "the samples have versions, but cannot show how older ones differed; fill in the migrations",
    );
  }
  if (isEscaped)
    warnings.push("the samples use keys that tagwire reserves, such as $ref; they are read as plain data");
  if (holds(isEscaped ? roots : untyped, isRounded)) {
    warnings.push("an integer past 2^53 is read as plain JSON, which rounds it; put it in quotes to keep it");
  }
  return { model: { declarations, root: { name, type } }, hasLinks: objects.some(isShared), warnings };
}

/** Groups the objects until that shows nothing new. Each round only adds to what is known, so it ends. */
function settledModel(roots: Sample[], name: string, tag: string | false | undefined, isEscaped: boolean) {
  for (;;) {
    const grouping = new Grouping(roots, tag);
    unify(grouping);
    if (unwrapTags(grouping, roots) || learnTags(grouping)) continue;
    const modeller = new SampleModeller(grouping, name, isEscaped);
    const type = modeller.model(roots);
    if (modeller.ambiguous.size === 0) return { modeller, type };
    for (const { objects } of modeller.ambiguous) objects.forEach(dropForm);
  }
}

function isShared(value: Sample): boolean {
  return value instanceof SampleObject && value.isShared;
}

function isRounded(value: Sample): boolean {
  return typeof value === "bigint" && String(Number(value)) !== String(value);
}

/** Whether the test passes for anything in the values, at any depth. */
function holds(values: Sample[], test: (value: Sample) => boolean): boolean {
  const reached = new Set<Sample>();
  const add = (value: Sample): void => eachLeaf(value, (leaf) => reached.add(leaf));
  add(values);
  for (const value of reached) {
    if (test(value)) return true;
    if (value instanceof SampleObject) value.entries.forEach(add);
  }
  return false;
}
