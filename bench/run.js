import { copyFileSync, existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { arch, cpus, tmpdir, totalmem, type } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { CONTENDERS } from "./contenders/index.js";
import { measureBundles } from "./measure/bundle.js";
import { callFresh, runRace } from "./measure/race.js";
import { describeRace, raceKey } from "./report/figures.js";
import { publish } from "./report/publish.js";
import { ROWS, racesOf } from "./rows.js";
import { startChromium } from "./runtimes/chromium.js";
import { install, newestNode } from "./runtimes/install.js";
import { startNode } from "./runtimes/node.js";
import { checkTargets } from "./targets.js";

const RUNTIMES = {
  node: (folders) => startNode(newestNode, folders),
  chromium: startChromium,
  current: (folders) => startNode(process.execPath, folders),
};

const CHOICES = {
  rows: Object.keys(ROWS),
  runtimes: Object.keys(RUNTIMES),
  contenders: Object.keys(CONTENDERS),
  calls: ["first", "repeated"],
};

const USAGE = `Usage: npm run bench -- [options]

${Object.entries(CHOICES)
  .map(([flag, known]) => `  --${flag.padEnd(12)} ${known}`)
  .join("\n")}
  --rounds       the most samples of each figure (15)
  --against      the folder of another built checkout, which runs as "other"
  --report       record the figures in bench/results.json, and rewrite docs/performance.md and its chart

"pause" and "release" stand for all rows that start so. The release rows need --against.
"node" is the newest Node. "current" runs this command, and has only the release rows.
The geojson row needs TAGWIRE_CORPUS, the path of the test data.`;

const groupOf = (name, known) =>
  ["pause", "release"].includes(name) ? known.filter((each) => each.startsWith(`${name}-`)) : name;

function readOptions() {
  const text = { type: "string" };
  const lists = Object.fromEntries(Object.keys(CHOICES).map((flag) => [flag, text]));
  const switches = { report: { type: "boolean" }, help: { type: "boolean" } };
  const { values } = parseArgs({ options: { ...lists, ...switches, rounds: text, against: text } });
  const options = { ...values, rounds: Number(values.rounds ?? 15) };
  for (const [flag, known] of Object.entries(CHOICES)) {
    options[flag] = values[flag]?.split(",").flatMap((name) => groupOf(name, known)) ?? known;
    const unknown = options[flag].find((name) => !known.includes(name));
    if (unknown !== undefined) throw new Error(`--${flag} has no "${unknown}"; choose from ${known}`);
  }
  if (!(options.rounds >= 1)) throw new Error("--rounds takes a number, at least 1");
  if (options.against && !existsSync(join(options.against, "dist/index.js"))) {
    throw new Error(`${options.against} has no dist/index.js; build it first`);
  }
  return options;
}

/** The chosen races. The contender that the others are compared with always runs. */
function planRaces({ rows, runtimes, contenders, calls, against }) {
  return rows
    .flatMap(racesOf)
    .filter(({ runtime, call }) => runtimes.includes(runtime) && calls.includes(call))
    .filter((race) => against || !CONTENDERS[race.contenders[0]].isOther)
    .filter(
      (race) =>
        race.operation === "import" || race.contenders.slice(1).some((name) => contenders.includes(name)),
    )
    .map((race) => ({
      ...race,
      contenders: race.contenders.filter(
        (name, index) => (index === 0 || contenders.includes(name)) && (against || !CONTENDERS[name].isOther),
      ),
    }));
}

async function measure(options, scratch, started) {
  const own = fileURLToPath(new URL("..", import.meta.url));
  const folders = {
    scratch,
    buildOf: (contender) => (CONTENDERS[contender].isOther ? resolve(options.against) : own),
  };
  const machine = `${cpus()[0].model.trim()}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, ${type()} ${arch()}`;
  const bundles = options.rows.includes("bundle") ? measureBundles() : [];
  const results = { machine, runtimes: {}, bundles, documents: {}, races: {} };
  const writer = RUNTIMES.node(folders);

  const corpus = process.env.TAGWIRE_CORPUS;
  if (corpus) {
    copyFileSync(
      join(corpus, "geojson/ne_50m_admin_1_states_provinces.geojson"),
      join(scratch, "sample.geojson"),
    );
  }
  for (const race of planRaces(options).filter(({ row }) => corpus || row !== "geojson")) {
    for (const name of race.operation === "import" ? [] : race.contenders) {
      const key = `${race.row}-${name}`;
      if (results.documents[key]) continue;
      const { bytes, keepsIdentity } = await callFresh(writer.open, name, "writeDocument", race.row, name);
      writeFileSync(join(scratch, key), bytes);
      results.documents[key] = { size: bytes.length, keepsIdentity };
    }
    started[race.runtime] ??= await RUNTIMES[race.runtime](folders);
    const { title, open } = started[race.runtime];
    const key = raceKey(race.row, race.runtime, race.call, race.operation);
    results.runtimes[race.runtime] = title;
    results.races[key] = await runRace(
      open,
      race,
      Math.min(options.rounds, ROWS[race.row].rounds ?? Infinity),
    );
    console.log(`${key}: ${describeRace(results.races[key])}`);
  }
  return results;
}

const scratch = mkdtempSync(join(tmpdir(), "tagwire-bench-"));
const started = {};
try {
  const options = readOptions();
  if (options.help) console.log(USAGE);
  else {
    install();
    const results = await measure(options, scratch, started);
    console.log(`\n${checkTargets(results).join("\n")}`);
    if (options.report) publish(results);
  }
} catch (error) {
  console.error(`bench: ${error.message}`);
  process.exitCode = 1;
} finally {
  for (const { stop } of Object.values(started)) await stop?.();
  rmSync(scratch, { recursive: true });
}
