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
import { KeyFinder } from "./keys.js";
import { type Build, FIRST_FIELD_SLOT, PIECE_MASK, type Scan, type Scanner } from "./scan.js";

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
  const keys = new KeyFinder();
  const tagOffset = utf8.encode(`{${JSON.stringify(tagKey)}:`).length;
  /** By a hash of the bytes at a tag's place: the member last seen with them, and its tag as it was spelled. */
  const guesses = new Array<{ unit: Unit<Scan>; spelling: Pattern } | undefined>(256).fill(undefined);

  const readTag = (input: Scanner, depth: number): Unit<Scan> => {
    const start = input.pos;
    const slot = slotAt(input, start);
    const guess = guesses[slot];
    if (guess?.spelling.take(input)) return guess.unit;
    const tag = readJson(input, depth + 1);
    const unit = units.get(tag) ?? find(tag);
    // A number has no end mark, so its spelling could be the start of another.
    if (typeof tag === "string" && unit !== FOR_REFERENCE) {
      guesses[slot] = {
        unit,
        spelling: (guess?.spelling ?? new Pattern()).learn(input.bytes, start, input.pos),
      };
    }
    return unit;
  };

  return (input, depth, hasIdentity) => {
    if (revision !== variants.revision) {
      revision = variants.revision;
      units.clear();
      guesses.fill(undefined);
    }
    input.peek();
    const start = input.pos;
    if (layout === "internal" && input.bytes[start + tagOffset - 1] === COLON) {
      const draft = guesses[slotAt(input, start + tagOffset)]?.unit.run(input, depth, hasIdentity, true);
      if (draft !== undefined) return draft;
    }
    const key = keys.find(input, depth, layout === "external" ? undefined : tagKey);
    if (key === "$ref") return hasIdentity ? scanRefValue(input) : decline();
    const unit = layout === "external" ? (units.get(key) ?? find(key)) : readTag(input, depth);
    input.pos = start;
    return unit.run(input, depth, hasIdentity, false);
  };
}

function slotAt({ view, readable }: Scanner, at: number): number {
  const words = at + 8 > readable ? 0 : view.getInt32(at, true) + Math.imul(view.getInt32(at + 4, true), 31);
  return Math.imul(words, 0x9e3779b1) >>> 24;
}

function scanRefValue(input: Scanner): string {
  const id = readQuoted(input);
  input.expect(CLOSE_OBJECT);
  return id;
}

/** The id, if the object here is a reference. */
export function scanRef(input: Scanner, depth: number): string | undefined {
  input.peek();
  const { bytes, pos: start } = input;
  if (bytes[start + 2] !== DOLLAR && bytes[start + 1] > SPACE) return undefined;
  if (input.open(OPEN_OBJECT, depth) && bytes[input.pos + 1] === DOLLAR && readKey(input) === "$ref")
    return scanRefValue(input);
  input.pos = start;
  return undefined;
}

/** The outer object of the adjacent and external layouts. Its record holds the position of the inner one. */
function outerScanner({ variants }: VariantsPlan, { tag }: StructDef, body: Unit<Scan>): Scan {
  const { layout, tagKey, contentKey = String(tag) } = variants;
  const build = new Unit<Build>(
    () => (reader, tape, at) =>
      reader.under(contentKey, () => reader.record(tape[at + FIRST_FIELD_SLOT] as number)),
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
    const position = input.reserve(2);
    const at = position & PIECE_MASK;
    input.tape[at] = build;

    input.tape[at + FIRST_FIELD_SLOT] = content ?? decline();
    return id === undefined ? position : input.identify(position, id);
  };
}
