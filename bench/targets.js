// What the project aims for. A run prints each target that it measured, met or missed.
import { findRace, formatBytes, speedOf } from "./report/figures.js";
import { ROWS, racesOf } from "./rows.js";

/** Multiples of the speed of the row's first contender, as [write, read]. */
const FLOORS = {
  "small-world": { first: [0.35, 0.5], repeated: [0.8, 1.5] },
  "few-entities": { first: [0.35, 0.5], repeated: [0.8, 1.5] },
  world: { first: [0.5, 0.8], repeated: [1, 2.5] },
  entities: { first: [0.6, 0.8], repeated: [0.8, 1.5] },
  "no-compile": { repeated: [0.4, 0.55] },
  neighbours: { first: [undefined, 1 / 4], repeated: [undefined, 1 / 4] },
  migration: { first: [undefined, 1 / 2], repeated: [undefined, 1 / 2] },
};

/** Against the build of 0.1.0. */
const RELEASE_FLOORS = { import: 4, read: 1 };

const MAX_BUNDLE_BYTES = 40_000;

function floorOf(results, { row, runtime, call, operation }, reference) {
  if (reference === "other") return RELEASE_FLOORS[operation];
  // Time per tile grows no more than the baseline's does if the ratio between the two holds.
  if (row === "large-world") return speedOf(findRace(results, "world", runtime, call, operation), "tagwire");
  return FLOORS[row]?.[call]?.[operation === "write" ? 0 : 1];
}

function checkRace(results, planned) {
  const { row, runtime, call, operation, contenders } = planned;
  const race = findRace(results, row, runtime, call, operation);
  const [reference, subject] = contenders;
  const comparisons = [
    [subject, reference, floorOf(results, planned, reference)],
    ["auto", "superjson", 1],
    ["auto", "devalue", 1],
  ];
  return comparisons.flatMap(([name, against, floor]) => {
    const speed = speedOf(race, name, against);
    if (!speed || !floor) return [];
    const figure = `${name} is ${speed.toFixed(2)}x ${against}, at least ${floor.toFixed(2)}x`;
    return [[speed >= floor, `${row}, ${runtime}, ${call} ${operation}: ${figure}`]];
  });
}

export function checkTargets(results) {
  const sizes = results.bundles.map(({ title, bytes }) => [
    bytes <= MAX_BUNDLE_BYTES,
    `${title}: ${formatBytes(bytes)}, at most ${formatBytes(MAX_BUNDLE_BYTES)}`,
  ]);
  const speeds = Object.keys(ROWS)
    .flatMap(racesOf)
    .flatMap((race) => checkRace(results, race));
  return [...speeds, ...sizes].map(([met, text]) => `${met ? "met   " : "MISSED"} ${text}`);
}
