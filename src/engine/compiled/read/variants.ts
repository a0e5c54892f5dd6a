import { utf8 } from "../../../json/encoding.js";
import type { Json } from "../../../json/value.js";
import type { StructDef, Tag } from "../../../schema/def.js";
import { memberForKey } from "../../../schema/variants.js";
import { admits } from "../../plan/members.js";
import type { StructPlan, VariantsPlan } from "../../plan/plan.js";
import { CLOSE_OBJECT, COLON, DOLLAR, OPEN_OBJECT, SPACE } from "../bytes/codes.js";
import { Pattern } from "../bytes/pattern.js";
import { readJson } from "../bytes/read-json.js";
import { readKey, readQuoted } from "../bytes/read-string.js";
import { decline } from "../decline.js";
import { Unit } from "../unit.js";
import { type Build, ID_SLOT, PIECE_MASK, type Scan, type Scanner } from "./scan.js";

/** Leaves a value to the reference engine. At the root that would gain nothing. */
export function scanForReference(input: Scanner, depth: number): Json {
  return depth === 0 ? decline() : readJson(input, depth);
}

const FOR_REFERENCE = new Unit<Scan>(() => scanForReference);

export function variantScanner(plan: VariantsPlan, bodyOf: (member: StructPlan) => Unit<Scan>): Scan {
  const { variants } = plan;
  const { layout, tagKey, byTag } = variants;
  const units = new Map<unknown, Unit<Scan>>();
  let revision = variants.revision;

  const find = (tag: unknown): Unit<Scan> => {
    const member = layout === "external" ? memberForKey(variants, tag as string) : byTag.get(tag as Tag);
    // Unknown tags are not remembered: a document could hold any number of them.
    if (!member) return variants.base ? FOR_REFERENCE : decline();
    const isCurrent = layout === "external" ? String(member.tag) === tag : member.tag === tag;
    let unit = FOR_REFERENCE;
    if (isCurrent && !member.methods && admits(plan, member)) {
      const body = bodyOf(plan.member(member));
      unit = layout === "internal" ? body : new Unit(() => outerScanner(plan, member, body));
    }
    units.set(tag, unit);
    return unit;
  };
  const tagText = utf8.encode(JSON.stringify(tagKey));
  const tagPattern = layout === "external" ? undefined : new Pattern().learn(tagText, 0, tagText.length);
  const tagOffset = "{:".length + tagText.length + 1;
  /** The member last seen with each hash of the bytes at which its tag would stand. */
  const guesses = new Array<Unit<Scan> | undefined>(256).fill(undefined);

  return (input, depth, hasIdentity) => {
    if (revision !== variants.revision) {
      revision = variants.revision;
      units.clear();
      guesses.fill(undefined);
    }
    input.peek();
    const { view, pos: start } = input;
    const at = start + tagOffset;
    const words =
      at + 8 > input.readable ? 0 : view.getInt32(at, true) + Math.imul(view.getInt32(at + 4, true), 31);
    const slot = Math.imul(words, 0x9e3779b1) >>> 24;
    const draft =
      guesses[slot]?.run(input, depth, hasIdentity, true) ??
      (hasIdentity ? scanRef(input, depth) : undefined);
    if (draft !== undefined) return draft;

    const tag = searchTag(input, depth, tagPattern);
    const unit = units.get(tag) ?? find(tag);
    if (layout === "internal" && unit !== FOR_REFERENCE && input.bytes[at - 2] === COLON)
      guesses[slot] = unit;
    input.pos = start;
    return unit.run(input, depth, hasIdentity, false);
  };
}

/** Looks ahead for the value under the tag's key or, without one, for the key that is the tag. */
function searchTag(input: Scanner, depth: number, tagKey: Pattern | undefined): unknown {
  for (let more = input.open(OPEN_OBJECT, depth); more; more = input.more(CLOSE_OBJECT)) {
    input.peek();
    const start = input.pos;
    if (!tagKey) {
      const key = readKey(input);
      if (key !== "$id") return key;
    } else if (tagKey.take(input)) {
      input.expect(COLON);
      return readJson(input, depth + 1);
    }
    input.skipValue(depth + 1);
    input.lookahead -= input.pos - start;
    if (input.lookahead < 0) break;
  }
  return decline();
}

/** The id, if the object here is a reference. */
export function scanRef(input: Scanner, depth: number): string | undefined {
  input.peek();
  const { bytes, pos: start } = input;
  if (bytes[start + 2] !== DOLLAR && bytes[start + 1] > SPACE) return undefined;
  if (input.open(OPEN_OBJECT, depth) && bytes[input.pos + 1] === DOLLAR && readKey(input) === "$ref") {
    const id = readQuoted(input);
    input.expect(CLOSE_OBJECT);
    return id;
  }
  input.pos = start;
  return undefined;
}

/** The outer object of the adjacent and external layouts. Its record holds the position of the inner one. */
function outerScanner({ variants }: VariantsPlan, { tag }: StructDef, body: Unit<Scan>): Scan {
  const { layout, tagKey, contentKey = String(tag) } = variants;
  const build = new Unit<Build>(
    () => (reader, tape, at) =>
      reader.under(contentKey, () => reader.record(tape[at + ID_SLOT + 1] as number)),
  );
  return (input, depth) => {
    let id: string | undefined;
    let content: unknown;
    for (let more = input.open(OPEN_OBJECT, depth); more; more = input.more(CLOSE_OBJECT)) {
      const key = readKey(input);
      if (key === "$id") id = readQuoted(input);
      else if (key === contentKey) content = body.run(input, depth + 1, false);
      else if (layout === "external" || key !== tagKey || readJson(input, depth + 1) !== tag) decline();
    }
    const position = input.reserve(3);
    const at = position & PIECE_MASK;
    input.tape[at] = build;
    input.tape[at + ID_SLOT] = id;
    input.tape[at + ID_SLOT + 1] = content ?? decline();
    return position;
  };
}
