import { obstacle } from "../contenders/index.js";
import { ROWS } from "../rows.js";

/** One contender, set up for one row. */
export async function loadSubject(contender, rowName) {
  const row = ROWS[rowName];
  const model = await import(`../models/${row.model}.js`);
  const { createCodec } = await import(`../contenders/${contender}.js`);
  const needs = { forbidsCodegen: row.forbidsCodegen, hasSharing: "keepsIdentity" in model };
  const inputFrom = row.input && !obstacle(contender, row, "read") ? row.input : (written) => written;
  return { row, model, inputFrom, ...createCodec(model.root, needs) };
}
