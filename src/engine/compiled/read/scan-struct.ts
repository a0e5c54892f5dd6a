import type { Plan, StructPlan } from "../../plan/plan.js";
import { readJson } from "../bytes/read-json.js";
import { readQuoted } from "../bytes/read-string.js";
import { expectText, headText, keyText, type Lines, type Module } from "../module.js";
import { AT_ID, END, FIRST_FIELD, FOREIGN, START, StepFinder } from "./steps.js";
import { PIECE_MASK } from "./tape.js";

/**
 * A scanner reads the value at the input's position, inside `depth` containers. A member's scanner that is
 * called on a guess gives nothing, unless the object opens exactly as that member is written.
 */
export const SCAN_PARAMETERS = "input, depth, hasIdentity, isGuess";

/** The constant text before each field, and after the last. */
export function textsOf(plan: StructPlan): string[] {
  const texts = [...plan.fields.map((field) => keyText(field.key)), "}"];
  texts[0] = `{${(headText(plan) + texts[0]).replace(/^,/, "")}`;
  return texts;
}

/** Lines that put a record on the tape and return its note. */
export function returnRecord(record: readonly (string | number)[]): Lines {
  return [
    `const position = input.reserve(${record.length}), tape = input.tape, at = position & ${PIECE_MASK};`,
    record.map((name, index) => `tape[at + ${index}] = ${name};`).join(" "),
    "return id === undefined ? position : input.identify(position, id);",
  ];
}

/**
 * The scanner is one `switch` with a case for each field. While the text has the layout that tagwire
 * writes, each case falls through to the next; otherwise the next key is looked up, in any order.
 */
export function structScanner(
  module: Module,
  plan: StructPlan,
  number: number,
  scanItem: (plan: Plan) => string,
): Lines {
  const { fields, markers } = plan;
  const finder = module.use(new StepFinder(plan), "steps");
  const takesForeign = plan.unknownFields !== "error";
  const texts = textsOf(plan);
  const notes = fields.map((_, index) => `f${index}`);
  const versions = markers.map((_, index) => `v${index}`);
  const missing = [
    ...notes
      .filter((_, index) => !fields[index].optional && !fields[index].fallback)
      .map((name) => `${name} === undefined`),
    ...markers.map(([, version], index) => `v${index} !== ${version}`),
  ];
  return [
    `const view = input.view; let ${[`step = ${START}`, "p", "id", "foreign", ...notes, ...versions].join(", ")};`,
    `if (depth >= input.maxDepth) ${module.decline}`,
    "keys: do {",
    "switch (step) {",
    `case ${AT_ID}: if (!hasIdentity) ${module.decline} id = ${module.use(readQuoted, "string")}(input); break;`,
    takesForeign && `case ${FOREIGN}: foreign = ${finder}.addForeign(input, depth, foreign); break;`,
    ...versions.map(
      (name, index) =>
        `case ${FIRST_FIELD + fields.length + index}: ${name} = ${module.use(readJson, "json")}(input, depth + 1); break;`,
    ),
    `case ${START}: ${expectText(texts[0], "if (isGuess) return; break;")}`,
    ...markers.map(([, version], index) => `v${index} = ${version};`),
    ...fields.map((field, index) => {
      const step = FIRST_FIELD + index;
      return `case ${step}: f${index} = ${scanItem(field.plan)};\n${expectText(texts[index + 1], `step = ${step}; break;`)}`;
    }),
    "break keys;",
    "}",
    `} while ((step = ${finder}.next(input, depth, step)) !== ${END});`,
    missing.length > 0 && `if (${missing.join(" || ")}) ${module.decline}`,
    ...returnRecord([number, ...notes, ...(takesForeign ? ["foreign"] : [])]),
  ];
}
