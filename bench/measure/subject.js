import { ROWS } from "../rows.js";

/** One contender, set up for one row. */
export async function loadSubject(contender, rowName) {
  const row = ROWS[rowName];
  const model = await import(`../models/${row.model}.js`);
  const { createCodec } = await import(`../contenders/${contender}.js`);
  return { row, model, ...createCodec(model.root, row) };
}
