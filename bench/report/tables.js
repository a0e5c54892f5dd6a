// A run is one Node's figures: `{ node, rows, limits, cold }`, where `rows` holds what `measureRow` gave.
import { CONTENDERS, isJsonPeer } from "../contenders/index.js";
import { PEER_VERSIONS } from "../install.js";
import { ROWS } from "../rows.js";
import { formatBytes, formatRatio, formatTime, nodeLabel, table } from "./format.js";

const NONE = "-";

const verdict = (met) => (met ? "met" : "**missed**");
const yesOrNo = (holds) => (holds ? "yes" : "no");

function timing({ cannot, ms, speed }) {
  return cannot ?? `${formatTime(ms)} (${formatRatio(speed)})`;
}

function peaks(result) {
  return [result.peaks.write, result.peaks.read].map((peak) => (peak ? formatBytes(peak) : NONE)).join(" / ");
}

/** Every contender on one row. */
export function rowTable(rowName, runs) {
  const operations = Object.keys(ROWS[rowName].floors);
  const first = runs[0].rows[rowName];
  const columns = runs.flatMap(({ node, rows }) => {
    const column = (title, cell) => [`${nodeLabel(node)} ${title}`, (name) => cell(rows[rowName][name])];
    const timings = operations.map((operation) => column(operation, (result) => timing(result[operation])));
    return first.baseline.peaks ? [...timings, column("peak, write / read", peaks)] : timings;
  });
  if (operations.includes("write")) {
    columns.push([
      "Output",
      (name) => (first[name].outputBytes ? formatBytes(first[name].outputBytes) : NONE),
    ]);
  }
  return table(
    ["Contender", ...columns.map(([title]) => title)],
    Object.keys(first).map((name) => [name, ...columns.map(([, cell]) => cell(name))]),
  );
}

function standing(results, operation) {
  const [fastest] = Object.entries(results)
    .filter(([name, result]) => isJsonPeer(name) && !result[operation].cannot)
    .map(([name, result]) => ({ name, speed: result[operation].speed }))
    .sort((a, b) => b.speed - a.speed);
  if (!fastest) return [NONE, NONE];
  const leads = results.tagwire[operation].speed > fastest.speed;
  return [`${fastest.name}, ${formatRatio(fastest.speed)}`, leads ? "yes" : "**no**"];
}

/** tagwire against its floors and its fastest JSON peer. */
export function summaryTable({ rows }) {
  const lines = Object.entries(rows).flatMap(([rowName, results]) =>
    Object.entries(ROWS[rowName].floors).map(([operation, floor]) => {
      const { ms, speed } = results.tagwire[operation];
      return [
        `${ROWS[rowName].title}, ${operation}`,
        formatTime(results.baseline[operation].ms),
        formatTime(ms),
        formatRatio(speed),
        floor ? `${floor}x, ${verdict(speed >= floor)}` : NONE,
        ...standing(results, operation),
      ];
    }),
  );
  return table(
    ["Workload", "Baseline", "tagwire", "Speed", "Floor", "Fastest JSON peer", "tagwire leads"],
    lines,
  );
}

export function coldTable(runs) {
  return table(
    ["Workload", ...runs.map(({ node }) => nodeLabel(node))],
    runs[0].cold.map(({ title }, index) => [title, ...runs.map(({ cold }) => timing(cold[index]))]),
  );
}

/** `columns` maps a heading to a list of checks. The lists run in parallel. */
export function checksTable(columns) {
  const lists = Object.values(columns);
  return table(
    ["Measure", "Target", ...Object.keys(columns)],
    lists[0].map(({ title, target }, index) => [
      title,
      target,
      ...lists.map((checks) => `${checks[index].figure}, ${verdict(checks[index].met)}`),
    ]),
  );
}

export function traitsTable(traits) {
  return table(
    ["Contender", "Version", "Format", "Keeps identity", "Validates on read"],
    Object.entries(traits).map(([name, { keepsIdentity, validates }]) => [
      name,
      PEER_VERSIONS[CONTENDERS[name].package ?? name] ?? NONE,
      CONTENDERS[name].format,
      yesOrNo(keepsIdentity),
      yesOrNo(validates),
    ]),
  );
}
