import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { drawChart } from "./chart.js";
import { PARTS } from "./tables.js";

const RESULTS = new URL("../results.json", import.meta.url);
const PAGE = new URL("../../docs/performance.md", import.meta.url);
const CHART = new URL("../../docs/performance.svg", import.meta.url);

/** What a run did not measure stays as it was recorded, unless that was on another machine. */
function merge(measured) {
  const recorded = existsSync(RESULTS) ? JSON.parse(readFileSync(RESULTS, "utf8")) : {};
  if (recorded.machine !== measured.machine) return measured;
  const parts = ["runtimes", "documents", "races"].map((part) => [
    part,
    { ...recorded[part], ...measured[part] },
  ]);
  const { bundles } = measured.bundles.length > 0 ? measured : recorded;
  return { ...measured, bundles, ...Object.fromEntries(parts) };
}

/** Records the figures, and rewrites the chart and each `<!-- name --> … <!-- end -->` of the page. */
export function publish(measured) {
  const results = merge(measured);
  const json = JSON.stringify(results, (key, value) => (key === "ms" ? Number(value.toPrecision(4)) : value));
  // A line for each race.
  writeFileSync(RESULTS, `${json.replace(/(?="[\w-]+, \w+, \w+ \w+":)/g, "\n")}\n`);
  const fill = (_, name) => `<!-- ${name} -->\n${PARTS[name](results)}\n<!-- end -->`;
  writeFileSync(PAGE, readFileSync(PAGE, "utf8").replace(/<!-- ([\w-]+) -->\n.*?<!-- end -->/gs, fill));
  writeFileSync(CHART, drawChart(results));
}
