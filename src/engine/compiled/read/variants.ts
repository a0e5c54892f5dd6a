import type { Json } from "../../../json/value.js";
import type { StructDef, Tag } from "../../../schema/def.js";
import { memberForKey } from "../../../schema/variants.js";
import { admits } from "../../plan/members.js";
import type { StructPlan, VariantsPlan } from "../../plan/plan.js";
import { CLOSE_OBJECT, OPEN_OBJECT } from "../bytes/codes.js";
import { readJson } from "../bytes/read-json.js";
import { readKey, readQuoted } from "../bytes/read-string.js";
import { decline } from "../decline.js";
import { matchText, Source } from "../source.js";
import { Unit } from "../unit.js";
import { SCAN_SIGNATURE } from "./emit-struct.js";
import { type Build, ID_SLOT, PIECE_MASK, type Scan, type Scanner } from "./scan.js";

/** Leaves a value to the reference engine. At the root that would gain nothing. */
export function scanForReference(input: Scanner, depth: number): Json {
  return depth === 0 ? decline() : readJson(input, depth);
}

const FOR_REFERENCE = new Unit<Scan>(() => scanForReference);

export function compileVariantScanner(plan: VariantsPlan, bodyOf: (member: StructPlan) => Unit<Scan>): Scan {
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
  const unitFor = (tag: unknown): Unit<Scan> => {
    if (revision !== variants.revision) {
      revision = variants.revision;
      units.clear();
    }
    return units.get(tag) ?? find(tag);
  };

  const source = new Source();
  const [tagIsFirst, length] = matchText(`{${JSON.stringify(tagKey)}:"`);
  const search = `${source.use(searchTag, "searchTag")}(input, depth, ${source.use(layout === "external" ? undefined : tagKey, "tagKey")})`;
  return source.compile(SCAN_SIGNATURE, [
    "input.peek(); const view = input.view, p = input.pos; let tag;",
    layout !== "external" &&
      `if (${tagIsFirst}) { input.pos = p + ${length - 1}; tag = ${source.use(readQuoted, "string")}(input); } else`,
    `tag = ${search};`,
    "input.pos = p;",
    `return ${source.use(unitFor, "unitFor")}(tag).run(input, depth, hasIdentity);`,
  ]);
}

/** Looks ahead for the value under `tagKey` or, without one, for the key that is the tag. */
function searchTag(input: Scanner, depth: number, tagKey: string | undefined): unknown {
  for (let more = input.open(OPEN_OBJECT, depth); more; more = input.more(CLOSE_OBJECT)) {
    const start = input.pos;
    const key = readKey(input);
    if (key === tagKey) return readJson(input, depth + 1);
    if (tagKey === undefined && key !== "$id") return key;
    input.skipValue(depth + 1);
    input.lookahead -= input.pos - start;
    if (input.lookahead < 0) break;
  }
  return decline();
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
