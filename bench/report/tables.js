import { CONTENDERS } from "../contenders/index.js";
import { RELEASE_PAIRS, ROWS } from "../rows.js";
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

const rowsOf = (group) => Object.keys(ROWS).filter((row) => row.startsWith(`${group}-`));
const timesAsLong = (race, name, against) =>
  show(1 / speedOf(race, name, against), (ratio) => ratio.toFixed(2));

function pauses(results) {
  const lines = rowsOf("pause").flatMap((row) =>
    ["node", "chromium"].map((runtime) => {
      const cells = ["first", "repeated"].flatMap((call) => {
        const race = findRace(results, row, runtime, call, "pause");
        const timeOf = (name) => show(medianOf(race, name, "ms"), formatTime);
        return [
          timeOf("baseline"),
          ...["tagwire", "auto"].map((name) => `${timeOf(name)} (${timesAsLong(race, name)})`),
        ];
      });
      return [ROWS[row].title, results.runtimes[runtime]?.split(".")[0], ...cells];
    }),
  );
  const titles = ["First", "Repeated"].flatMap((call) => [`${call}: by hand`, "schema", "`auto`"]);
  return table(["Workload", "Runtime", ...titles], lines);
}

function releases(results) {
  const lines = rowsOf("release").map((row) => [
    ROWS[row].title,
    ...COLUMNS.map(([, call, operation]) =>
      RELEASE_PAIRS.map(([old, name]) =>
        timesAsLong(findRace(results, row, "node", call, operation), name, old),
      ).join(" / "),
    ),
  ]);
  return table(["Workload", ...COLUMNS.map(([title]) => title)], lines);
}

const BUNDLE_TITLES = { auto: "`auto`", registry: "`t` and `registry`" };

function costs(results) {
  const importMs = medianOf(findRace(results, "import", "node", "first", "import"), "tagwire", "ms");
  const [own, plain] = ["tagwire", "JSON.parse"].map((name) => peakOf(results, "neighbours", "read", name));
  const [automatic, described] = ["auto", "tagwire"].map((name) =>
    peakOf(results, "linked-world", "read", name),
  );
  return table(
    ["Cost", "Figure"],
    [
      ['`import "tagwire"` in Node', show(importMs, formatTime)],
      ...results.bundles.map(({ name, bytes }) => [
        `${BUNDLE_TITLES[name]} with \`stringify\` and \`parse\`, minified and gzipped`,
        formatBytes(bytes),
      ]),
      ["Peak memory to load the 405x405 neighbours", `${own} (\`JSON.parse\` alone: ${plain})`],
      [
        `Peak memory to load ${ROWS["linked-world"].title}`,
        `${automatic} with \`auto\`, ${described} with a schema`,
      ],
    ],
  );
}

/** The generated parts of docs/performance.md, by the name in their marker. */
export const PARTS = {
  machine: ({ machine, runtimes }) =>
    `Measured on ${machine}, with ${[runtimes.node, runtimes.chromium].filter(Boolean).join(" and ")}.`,
  "hand-written": (results) =>
    timings(
      results,
      Object.keys(ROWS).filter(
        (row) => ROWS[row].runtimes.node?.[0] === "baseline" && !rowsOf("pause").includes(row),
      ),
    ),
  pauses,
  releases,
  peers,
  costs,
  slow: (results) => timings(results, ["neighbours", "migration"]),
};
