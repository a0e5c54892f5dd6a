// The targets beside speed. A check is `{ title, target, figure, met }`.
import { median } from "../measure/median.js";
import { MEMORY_JOB, measurePeaks } from "../measure/memory.js";
import { callFresh } from "../measure/process.js";
import { race, withRunners } from "../measure/race.js";
import { formatBytes, formatRatio, formatTime } from "../report/format.js";
import { COLD_JOB } from "./cold.js";

const FIRST_USE_JOB = new URL("first-use-job.js", import.meta.url);

const SIDE = 256;
const TENFOLD_SIDE = Math.round(SIDE * Math.sqrt(10));
const MAX_GROWTH_PER_TILE = 1.5;
const LARGE_SIDE = 1024;
const LARGE_WORLD = `${LARGE_SIDE}x${LARGE_SIDE} world`;
const CLASS_COUNT = 300;
const FEW_CLASSES = 5;
const MAX_FIRST_USE_MS = 50;
const MAX_SLOWDOWN = 2;

function scaling(node, rounds) {
  const entrants = ["tagwire", "baseline"].flatMap((contender) =>
    [SIDE, TENFOLD_SIDE].map((size) => ({ contender, size })),
  );
  const growthOf = (small, tenfold) => (SIDE / TENFOLD_SIDE) ** 2 * (small.speed / tenfold.speed);
  return withRunners(node, "world", entrants, async (runners) => {
    const checks = [];
    for (const operation of ["write", "read"]) {
      const [small, tenfold, ...baseline] = await race(runners, operation, rounds);
      const growth = growthOf(small, tenfold);
      checks.push({
        title: `Time per tile at ten times the tiles, ${operation}`,
        target: `at most ${MAX_GROWTH_PER_TILE}x`,
        figure: `${formatRatio(growth)} (baseline ${formatRatio(growthOf(...baseline))})`,
        met: growth <= MAX_GROWTH_PER_TILE,
      });
    }
    return checks;
  });
}

async function largeLoad(node) {
  const [own, baseline] = await Promise.all(
    ["tagwire", "baseline"].map((contender) => measurePeaks(node, contender, "world", LARGE_SIDE)),
  );
  return {
    title: `Peak memory loading a ${LARGE_WORLD}`,
    target: "below the baseline's",
    figure: `${formatBytes(own.read)} against ${formatBytes(baseline.read)}`,
    met: own.read < baseline.read,
  };
}

async function largeSave(node) {
  const { heldBytes, outputBytes } = await callFresh(
    node,
    MEMORY_JOB,
    [],
    "heldAfterWrite",
    "tagwire",
    "world",
    LARGE_SIDE,
  );
  return {
    title: `Memory held after saving a ${LARGE_WORLD}`,
    target: "under a tenth of the output",
    figure: `${formatBytes(heldBytes)} of ${formatBytes(outputBytes)}`,
    met: heldBytes < outputBytes / 10,
  };
}

async function firstUse(node, usedCount, rounds) {
  const times = [];
  for (let round = 0; round < rounds; round++) {
    times.push(await callFresh(node, FIRST_USE_JOB, [], "timeFirstUse", CLASS_COUNT, usedCount));
  }
  return {
    title: `First use of a ${CLASS_COUNT}-class registry, touching ${usedCount}`,
    target: `under ${MAX_FIRST_USE_MS} ms`,
    figure: formatTime(median(times)),
    met: median(times) < MAX_FIRST_USE_MS,
  };
}

async function afterCollection(node, rounds) {
  const slowdown = await callFresh(node, COLD_JOB, [], "slowdownAfterCollection", "world", rounds);
  return {
    title: "Time to save and load the world after a full collection",
    target: `at most ${MAX_SLOWDOWN}x the warm time`,
    figure: formatRatio(slowdown),
    met: slowdown <= MAX_SLOWDOWN,
  };
}

export async function checkLimits(node, rounds) {
  return [
    ...(await scaling(node, rounds)),
    await afterCollection(node, rounds),
    await largeLoad(node),
    await largeSave(node),
    await firstUse(node, FEW_CLASSES, rounds),
    await firstUse(node, CLASS_COUNT, rounds),
  ];
}
