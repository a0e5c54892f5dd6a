import type { Json } from "../../../json/value.js";
import { ID, REF } from "../../../schema/wire.js";
import type { StructPlan, VariantsPlan } from "../../plan/plan.js";
import { CLOSE_OBJECT, DOLLAR, OPEN_OBJECT, SPACE } from "../bytes/codes.js";
import { readJson } from "../bytes/read-json.js";
import { readKey, readQuoted } from "../bytes/read-string.js";
import { decline } from "../decline.js";
import { hasKnownJson } from "../known.js";
import { bytesOf, type Lines, literal, type Module } from "../module.js";
import { KeyFinder } from "./keys.js";
import { SCAN_PARAMETERS, textsOf } from "./scan-struct.js";
import type { Scanner } from "./tape.js";

/** Leaves a value to the reference engine. At the root that would gain nothing. */
export function scanForReference(input: Scanner, depth: number): Json {
  input.leftJson = true;
  return depth === 0 ? decline() : readJson(input, depth);
}

/** The members that this engine reads itself. */
export function scannedMembers(module: Module, plan: VariantsPlan): StructPlan[] {
  return module.membersOf(plan).filter(({ def }) => hasKnownJson(def));
}

export function variantsScanner(
  module: Module,
  plan: VariantsPlan,
  scannerOf: (member: StructPlan) => string,
): Lines {
  const { layout, tagKey } = plan.variants;
  const members = scannedMembers(module, plan);
  const isExternal = layout === "external";
  const indexByTag = new Map(
    members.map(({ def }, index) => [isExternal ? String(def.tag) : def.tag, index]),
  );
  const scan = (member: StructPlan): string =>
    layout === "internal"
      ? scannerOf(member)
      : module.define("unwrap", member, SCAN_PARAMETERS, () =>
          outerScanner(module, plan, member, scannerOf(member)),
        );
  return [
    "input.peek(); const start = input.pos; let note;",
    ...(layout === "internal" ? guesses(members, scannerOf) : []),
    `const key = ${module.use(new KeyFinder(), "keys")}.find(input, depth, ${isExternal ? "undefined" : literal(tagKey)});`,
    `if (key === ${literal(REF)}) return hasIdentity ? ${module.use(scanRefValue, "refValue")}(input) : ${module.decline}`,
    `const index = ${module.use(indexByTag, "tags")}.get(${isExternal ? "key" : `${module.use(readJson, "json")}(input, depth + 1)`});`,
    "input.pos = start;",
    "switch (index) {",
    ...members.map(
      (member, index) => `case ${index}: return ${scan(member)}(input, depth, hasIdentity, false);`,
    ),
    "}",
    // An alias, a hand-written class or an unknown tag.
    `return ${module.use(scanForReference, "forReference")}(input, depth);`,
  ];
}

/** Picks members by the first four bytes in which their openings differ. */
function guesses(members: readonly StructPlan[], scannerOf: (member: StructPlan) => string): Lines {
  const openings = members.map((member) => textsOf(member)[0]);
  let common = 0;
  while (
    openings.length > 0 &&
    openings.every(
      (text) => common + 4 < text.length && text[common] === openings[0][common] && text[common] < "\x7f",
    )
  )
    common++;
  const byWord = new Map<number, string[]>();
  members.forEach((member, index) => {
    const word = bytesOf(openings[index]).getInt32(common, true);
    const attempt = `if ((note = ${scannerOf(member)}(input, depth, hasIdentity, true)) !== undefined) return note;`;
    byWord.set(word, [...(byWord.get(word) ?? []), attempt]);
  });
  return [
    `if (start + ${common + 4} <= input.end) switch (input.view.getInt32(start + ${common}, true)) {`,
    ...[...byWord].map(([word, attempts]) => `case ${word}: ${attempts.join(" ")} break;`),
    "}",
  ];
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
  if (input.open(OPEN_OBJECT, depth) && bytes[input.pos + 1] === DOLLAR && readKey(input) === REF)
    return scanRefValue(input);
  input.pos = start;
  return undefined;
}

/** The outer object of the adjacent and external layouts. Its note is that of the inner one. */
function outerScanner(
  module: Module,
  { variants }: VariantsPlan,
  { def }: StructPlan,
  scanInner: string,
): Lines {
  const { layout, tagKey, contentKey = String(def.tag) } = variants;
  const isTag = `key === ${literal(tagKey)} && ${module.use(readJson, "json")}(input, depth + 1) === ${literal(def.tag)}`;
  return [
    "let id, position;",
    `for (let more = input.open(${OPEN_OBJECT}, depth); more; more = input.more(${CLOSE_OBJECT})) {`,
    `const key = ${module.use(readKey, "key")}(input);`,
    `if (key === ${literal(ID)}) id = ${module.use(readQuoted, "string")}(input);`,
    `else if (key === ${literal(contentKey)}) position = ${scanInner}(input, depth + 1, false, false);`,
    `else if (!(${layout === "adjacent" && isTag})) ${module.decline}`,
    "}",
    `if (position === undefined) ${module.decline}`,
    "return id === undefined ? position : input.identify(position, id);",
  ];
}
