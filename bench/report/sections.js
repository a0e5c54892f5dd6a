import { arch, cpus, totalmem, type } from "node:os";
import { ROWS } from "../rows.js";
import { nodeLabel } from "./format.js";
import { checksTable, coldTable, rowTable, summaryTable, traitsTable } from "./tables.js";

const section = (title, body) => `### ${title}\n\n${body}`;

export function rowSection(rowName, runs) {
  const { title, skipped } = ROWS[rowName];
  return section(title, skipped ? `Skipped: ${skipped}.` : rowTable(rowName, runs));
}

function setting({ runs, options }) {
  const machine = `${cpus()[0].model.trim()}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  const nodes = runs.map(({ node }) => `Node ${node.version}`).join(" and ");
  return [
    `Measured on ${machine}, ${type()} ${arch()}, with ${nodes}.`,
    `Figures are medians (rounds: ${options.rounds}). A speed is a multiple of the baseline's; higher is better.`,
    "The floors are targets for Node 20; other versions are held against them for comparison.",
  ].join("\n");
}

/** What was met and what was missed. */
export function verdictSections(results) {
  const { runs, bundles, traits, options } = results;
  const limits = Object.fromEntries(runs.map((run) => [nodeLabel(run.node), run.limits]));
  const summaries = options.contenders.includes("tagwire") ? runs : [];
  return [
    setting(results),
    ...summaries.map((run) => section(`Speed on ${nodeLabel(run.node)}`, summaryTable(run))),
    runs[0].cold && section("The first call in a process", coldTable(runs)),
    runs[0].limits && section("Scale, memory and first use", checksTable(limits)),
    bundles && section("Bundle size", checksTable({ "Minified and gzipped": bundles })),
    traits && section("Contenders", traitsTable(traits)),
  ].filter(Boolean);
}
