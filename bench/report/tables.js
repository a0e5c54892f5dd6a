import { CONTENDERS } from "../contenders/index.js";
import { ROWS } from "../rows.js";
import { PEER_VERSIONS } from "../runtimes/install.js";
import { COLUMNS, findRace, formatBytes, formatTime, formatTiming, medianOf, speedOf } from "./figures.js";

const table = (head, rows) =>
  [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");

const show = (figure, format) => (figure ? format(figure) : "-");
const sizeOf = (results, row, name) => show(results.documents[`${row}-${name}`]?.size, formatBytes);
const peakOf = (results, row, operation, name) =>
  show(medianOf(findRace(results, row, "node", "first", operation), name, "peak"), formatBytes);

/** Of each row, the contender after the one that it is compared with. */
function timings(results, rows) {
  const lines = rows.flatMap((row) =>
    ["node", "chromium"].flatMap((runtime) => {
      const name = ROWS[row].runtimes[runtime]?.[1];
      const races = COLUMNS.map(([, call, operation]) => findRace(results, row, runtime, call, operation));
      if (!races.some((race) => race[name])) return [];
      const cells = races.map((race) => (race[name] ? formatTiming(race, name) : "-"));
      return [
        [ROWS[row].title, sizeOf(results, row, name), results.runtimes[runtime].split(".")[0], ...cells],
      ];
    }),
  );
  return table(["Workload", "Size", "Runtime", ...COLUMNS.map(([title]) => title)], lines);
}

function peers(results) {
  const both = (figureOf) => ["write", "read"].map(figureOf).join(" / ");
  const speeds = (row, call, name) =>
    both((each) =>
      show(speedOf(findRace(results, row, "node", call, each), name), (speed) => speed.toFixed(2)),
    );
  const lines = ROWS.world.runtimes.node.map((name) => [
    [CONTENDERS[name].title ?? name, PEER_VERSIONS[name]].join(" ").trim(),
    ...["world", "entities"].flatMap((row) => ["first", "repeated"].map((call) => speeds(row, call, name))),
    both((operation) => peakOf(results, "world", operation, name)),
    sizeOf(results, "world", name),
    { true: "yes", false: "no" }[results.documents[`world-${name}`]?.keepsIdentity] ?? "-",
  ]);
  const speedTitles = ["World, first", "World, repeated", "Entities, first", "Entities, repeated"];
  return table(["", ...speedTitles, "Peak memory", "File", "Keeps sharing"], lines);
}

function costs(results) {
  const importMs = medianOf(findRace(results, "import", "node", "first", "import"), "tagwire", "ms");
  const [own, plain] = ["tagwire", "JSON.parse"].map((name) => peakOf(results, "neighbours", "read", name));
  return table(
    ["Cost", "Figure"],
    [
      ['`import "tagwire"` in Node', show(importMs, formatTime)],
      ...results.bundles.map(({ title, bytes }) => [`${title}, minified and gzipped`, formatBytes(bytes)]),
      ["Peak memory to load the 405x405 neighbours", `${own} (\`JSON.parse\` alone: ${plain})`],
    ],
  );
}

/** The generated parts of docs/performance.md, by the name in their marker. */
export const PARTS = {
  machine: ({ machine, runtimes, rounds }) =>
    `Measured on ${machine}, with ${[runtimes.node, runtimes.chromium].filter(Boolean).join(" and ")}. Samples of each figure: up to ${rounds}.`,
  "hand-written": (results) =>
    timings(
      results,
      Object.keys(ROWS).filter((row) => ROWS[row].runtimes.node?.[0] === "baseline"),
    ),
  peers,
  costs,
  slow: (results) => timings(results, ["neighbours", "migration"]),
};
