import { readFileSync, writeFileSync } from "node:fs";
import { drawChart } from "./chart.js";
import { rowSection, verdictSections } from "./sections.js";

const PAGE = new URL("../../docs/performance.md", import.meta.url);
const CHART = new URL("../../docs/performance.svg", import.meta.url);
const START = "<!-- results:start -->";
const END = "<!-- results:end -->";

/** The page's text before and after the results. */
export function readPageFrame() {
  const page = readFileSync(PAGE, "utf8");
  const [start, end] = [page.indexOf(START), page.indexOf(END)];
  if (start < 0 || end < start) throw new Error(`docs/performance.md needs ${START} and then ${END}`);
  return [page.slice(0, start + START.length), page.slice(end)];
}

export function publish(results) {
  const [before, after] = readPageFrame();
  const rows = results.options.rows.map((name) => rowSection(name, results.runs));
  writeFileSync(PAGE, [before, ...verdictSections(results), ...rows, after].join("\n\n"));
  writeFileSync(CHART, drawChart(results));
}
