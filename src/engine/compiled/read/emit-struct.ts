import type { Plan, StructPlan } from "../../plan/plan.js";
import { readJson } from "../bytes/read-json.js";
import { readQuoted } from "../bytes/read-string.js";
import { decline } from "../decline.js";
import { expectText, Source } from "../source.js";
import type { Unit } from "../unit.js";
import { END, FIRST_FIELD, FOREIGN, ID, MemberFinder, START } from "./members.js";
import { type Build, PIECE_MASK, type Scan } from "./scan.js";

export const SCAN_SIGNATURE = "scan(input, depth, hasIdentity, isGuess)";

/** Gives an expression that scans a value one level down and is its draft. */
export type EmitScan = (source: Source, plan: Plan) => string;

/**
 * The scanner is one `switch` with a case for each field. While the text has the layout that tagwire
 * writes, each case falls through to the next; otherwise the next key is looked up, in any order.
 */
export function compileStructScanner(plan: StructPlan, build: Unit<Build>, emit: EmitScan): Scan {
  const { fields, markers, inlineTagKey, def } = plan;
  const source = new Source();
  const bail = `${source.use(decline, "decline")}();`;
  const finder = source.use(new MemberFinder(plan), "members");
  const takesForeign = plan.unknownFields !== "error";

  const key = (name: string): string => `${JSON.stringify(name)}:`;
  const headers = inlineTagKey === undefined ? markers : [[inlineTagKey, def.tag] as const, ...markers];
  const texts = [...fields.map((field) => `,${key(field.key)}`), "}"];
  const head = headers.map(([name, value]) => `,${key(name)}${JSON.stringify(value)}`).join("");
  texts[0] = `{${(head + texts[0]).replace(/^,/, "")}`;

  const drafts = fields.map((_, index) => `f${index}`);
  const versions = markers.map((_, index) => `v${index}`);
  const missing = [
    ...drafts
      .filter((_, index) => !fields[index].optional && !fields[index].fallback)
      .map((name) => `${name} === undefined`),
    ...markers.map(([, version], index) => `v${index} !== ${version}`),
  ];
  const record = [source.use(build, "build"), ...drafts, ...(takesForeign ? ["foreign"] : [])];
  return source.compile(SCAN_SIGNATURE, [
    `const view = input.view; let ${[`step = ${START}`, "p", "id", "foreign", ...drafts, ...versions].join(", ")};`,
    `if (depth >= input.maxDepth) ${bail}`,
    "members: do {",
    "switch (step) {",
    `case ${ID}: if (!hasIdentity) ${bail} id = ${source.use(readQuoted, "string")}(input); break;`,
    takesForeign && `case ${FOREIGN}: foreign = ${finder}.addForeign(input, depth, foreign); break;`,
    ...versions.map(
      (name, index) =>
        `case ${FIRST_FIELD + fields.length + index}: ${name} = ${source.use(readJson, "json")}(input, depth + 1); break;`,
    ),
    `case ${START}: ${expectText(texts[0], "if (isGuess) return; break;")}`,
    ...markers.map(([, version], index) => `v${index} = ${version};`),
    ...fields.map((field, index) => {
      const step = FIRST_FIELD + index;
      return `case ${step}: f${index} = ${emit(source, field.plan)};\n${expectText(texts[index + 1], `step = ${step}; break;`)}`;
    }),
    "break members;",
    "}",
    `} while ((step = ${finder}.next(input, depth, step)) !== ${END});`,
    missing.length > 0 && `if (${missing.join(" || ")}) ${bail}`,
    `const position = input.reserve(${record.length}), tape = input.tape, at = position & ${PIECE_MASK};`,
    record.map((name, index) => `tape[at + ${index}] = ${name};`).join(" "),
    "return id === undefined ? position : input.identify(position, id);",
  ]);
}
