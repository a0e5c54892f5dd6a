import { type JsonObject, setOwn } from "../../../json/value.js";
import { RESERVED_KEYS } from "../../../schema/wire.js";
import type { Plan, StructPlan } from "../../plan/plan.js";
import { CLOSE_OBJECT, OPEN_OBJECT } from "../bytes/codes.js";
import { readJson } from "../bytes/read-json.js";
import { readKey, readQuoted } from "../bytes/read-string.js";
import { decline } from "../decline.js";
import { matchText, Source } from "../source.js";
import type { Unit } from "../unit.js";
import { type Build, PIECE_MASK, type Scan, type Scanner } from "./scan.js";

export const SCAN_SIGNATURE = "scan(input, depth, hasIdentity)";

/** Gives an expression that scans a value one level down and is its draft. */
export type EmitScan = (source: Source, plan: Plan) => string;

// Steps of a generated scanner, beside the indexes of its fields and version markers.
const START = -1;
const END = -2;
const ID = -3;
const FOREIGN = -4;

/**
 * The scanner is one `switch` with a case for each field. While the text has the layout that tagwire
 * writes, each case falls through to the next; otherwise the next key is looked up, in any order.
 */
export function compileStructScanner(plan: StructPlan, build: Unit<Build>, emit: EmitScan): Scan {
  const { fields, markers, inlineTagKey, def } = plan;
  const source = new Source();
  const bail = `${source.use(decline, "decline")}();`;
  const members = new MemberFinder(plan);
  const finder = source.use(members, "members");
  const takesForeign = plan.unknownFields !== "error";

  const key = (name: string): string => `${JSON.stringify(name)}:`;
  const headers = inlineTagKey === undefined ? markers : [[inlineTagKey, def.tag] as const, ...markers];
  const opening = [
    ...headers.map(([name, value]) => key(name) + JSON.stringify(value)),
    ...fields.slice(0, 1).map((field) => key(field.key)),
  ];
  const expect = (text: string): string => {
    const [test, length] = matchText(text);
    return `p = input.pos; if (!(${test})) break; input.pos = p + ${length};`;
  };

  const drafts = fields.map((_, index) => `f${index}`);
  const missing = [
    ...drafts
      .filter((_, index) => !fields[index].optional && !fields[index].fallback)
      .map((name) => `${name} === undefined`),
    ...markers.map(([, version], index) => `v${index} !== ${version}`),
  ];
  const record = [source.use(build, "build"), "id", ...drafts, ...(takesForeign ? ["foreign"] : [])];
  return source.compile(SCAN_SIGNATURE, [
    `const view = input.view; let step = ${START}, isFirst = true, p, id, foreign${[...drafts, ...markers.map((_, index) => `v${index}`)].map((name) => `, ${name}`).join("")};`,
    `if (depth >= input.maxDepth) ${bail}`,
    "do {",
    "switch (step) {",
    `case ${ID}: if (!hasIdentity) ${bail} id = ${source.use(readQuoted, "string")}(input); break;`,
    takesForeign && `case ${FOREIGN}: foreign = ${finder}.addForeign(input, depth, foreign); break;`,
    ...markers.map(
      (_, index) =>
        `case ${fields.length + index}: v${index} = ${source.use(readJson, "json")}(input, depth + 1); break;`,
    ),
    fields.length > 0 && `case ${START}: ${expect(`{${opening.join(",")}`)} isFirst = false;`,
    fields.length > 0 && markers.map(([, version], index) => `v${index} = ${version};`).join(" "),
    ...fields.map((field, index) => {
      const next = fields[index + 1];
      return `case ${index}: f${index} = ${emit(source, field.plan)};${next ? `\n${expect(`,${key(next.key)}`)}` : ""}`;
    }),
    "}",
    `if (!isFirst && input.bytes[input.pos] === ${CLOSE_OBJECT}) { input.pos++; break; }`,
    `step = ${finder}.next(input, depth, isFirst); isFirst = false;`,
    `} while (step !== ${END});`,
    missing.length > 0 && `if (${missing.join(" || ")}) ${bail}`,
    `const position = input.reserve(${record.length}), tape = input.tape, at = position & ${PIECE_MASK};`,
    record.map((name, index) => `tape[at + ${index}] = ${name};`).join(" "),
    "return position;",
  ]);
}

/** Finds the step for each key of an object that is not in the expected layout. */
class MemberFinder {
  readonly #plan: StructPlan;
  #steps: Map<string, number> | undefined;
  #foreignKey = "";

  constructor(plan: StructPlan) {
    this.#plan = plan;
  }

  next(input: Scanner, depth: number, isFirst: boolean): number {
    const plan = this.#plan;
    this.#steps ??= new Map([
      ["$id", ID],
      ...[...plan.fields.map((field) => field.key), ...plan.markers.map(([key]) => key)].map(
        (key, step) => [key, step] as const,
      ),
    ]);
    for (
      let more = isFirst ? input.open(OPEN_OBJECT, depth) : input.more(CLOSE_OBJECT);
      more;
      more = input.more(CLOSE_OBJECT)
    ) {
      const key = readKey(input);
      const step = this.#steps.get(key);
      if (step !== undefined) return step;
      if (key !== plan.inlineTagKey) return this.#foreign(input, key);
      // Of two tags the last would count.
      if (readJson(input, depth + 1) !== plan.def.tag) decline();
    }
    return END;
  }

  addForeign(input: Scanner, depth: number, foreign: JsonObject = {}): JsonObject {
    setOwn(foreign, this.#foreignKey, readJson(input, depth + 1));
    return foreign;
  }

  #foreign(input: Scanner, key: string): number {
    const { unknownFields, indexByKey } = this.#plan;
    if (
      unknownFields === "error" ||
      input.rules.lenient ||
      indexByKey.has(key) ||
      RESERVED_KEYS.includes(key)
    )
      decline();
    this.#foreignKey = key;
    return FOREIGN;
  }
}
