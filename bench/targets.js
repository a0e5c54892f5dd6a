// What the project holds itself to. A run prints each target that it measured, met or missed.
import { findRace, formatBytes, medianOf, speedOf } from "./report/figures.js";
import { RELEASE_PAIRS, ROWS, racesOf } from "./rows.js";

/** Loads on Node, as multiples of the speed of the row's first contender. */
const LOAD_FLOORS = {
  "small-world": { repeated: 1.5 },
  "few-entities": { repeated: 1.5 },
  entities: { first: 0.8, repeated: 1.5 },
  neighbours: { first: 1 / 4, repeated: 1 / 4 },
};

/** Multiples of the hand-written pause. A first save has a limit at the large sizes only. */
const LONGEST_PAUSE = { first: 2.5, repeated: 1.5 };
const LARGE = ["pause-world", "pause-entities"];

/** Against the last release, this much slower is taken for noise. */
const NOISE = 0.85;

const MEMORY_OF_AUTO = 1.25;
const BUNDLE_BYTES = { auto: 40_000, registry: 52_000 };

/** The floors of one race, each as a contender, the one that it is compared with, and the least speed. */
function floorsOf({ row, runtime, call, operation, contenders: [reference, ...others] }) {
  if (row.startsWith("release")) return RELEASE_PAIRS.map(([old, name]) => [name, old, NOISE]);
  if (operation === "pause") {
    const hasLimit = call === "repeated" || LARGE.includes(row);
    return hasLimit ? others.map((name) => [name, reference, 1 / LONGEST_PAUSE[call]]) : [];
  }
  return [
    [others[0], reference, runtime === "node" && operation === "read" && LOAD_FLOORS[row]?.[call]],
    ["auto", "superjson", 1],
    ["auto", "devalue", operation === "write" && 1],
  ];
}

function checkRace(results, planned) {
  const { row, runtime, call, operation } = planned;
  const race = findRace(results, row, runtime, call, operation);
  return floorsOf(planned).flatMap(([name, against, floor]) => {
    const speed = speedOf(race, name, against);
    if (!speed || !floor) return [];
    const figure = `${name} takes ${(1 / speed).toFixed(2)} times as long as ${against}, at most ${(1 / floor).toFixed(2)}`;
    return [[speed >= floor, `${row}, ${runtime}, ${call} ${operation}: ${figure}`]];
  });
}

function checkMemory(results) {
  const race = findRace(results, "linked-world", "node", "first", "read");
  const ratio = medianOf(race, "auto", "peak") / medianOf(race, "tagwire", "peak");
  const figure = `auto takes ${ratio.toFixed(2)} times a schema's memory, at most ${MEMORY_OF_AUTO}`;
  return ratio ? [[ratio <= MEMORY_OF_AUTO, `linked-world: ${figure}`]] : [];
}

export function checkTargets(results) {
  const sizes = results.bundles.map(({ name, bytes }) => [
    bytes <= BUNDLE_BYTES[name],
    `bundle, ${name}: ${formatBytes(bytes)}, at most ${formatBytes(BUNDLE_BYTES[name])}`,
  ]);
  const speeds = Object.keys(ROWS)
    .flatMap(racesOf)
    .flatMap((race) => checkRace(results, race));
  return [...speeds, ...checkMemory(results), ...sizes].map(
    ([met, text]) => `${met ? "met   " : "MISSED"} ${text}`,
  );
}
