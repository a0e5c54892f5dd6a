// A race maps each contender to its samples, one `{ ms, peak }` a round.

export const raceKey = (row, runtime, call, operation) => `${row}, ${runtime}, ${call} ${operation}`;

export const findRace = (results, ...place) => results.races[raceKey(...place)] ?? {};

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The median "ms" or "peak", or NaN if it was not measured. */
export const medianOf = (race, name, figure) => median((race[name] ?? []).map((sample) => sample[figure]));

/** How many times as fast as `against`, over the rounds that both ran in. NaN if there were none. */
export function speedOf(race, name, against = Object.keys(race)[0]) {
  const [own = [], other = []] = [race[name], race[against]];
  return median(own.slice(0, other.length).map(({ ms }, round) => other[round].ms / ms));
}

const threeDigits = (value) => Number(value.toPrecision(3));

export const formatTime = (ms) => (ms < 0.1 ? `${threeDigits(ms * 1000)} µs` : `${threeDigits(ms)} ms`);

export function formatBytes(bytes) {
  if (bytes < 1e3) return `${bytes} B`;
  return bytes < 1e6 ? `${threeDigits(bytes / 1e3)} kB` : `${threeDigits(bytes / 1e6)} MB`;
}

export const formatTiming = (race, name) =>
  `${formatTime(medianOf(race, name, "ms"))} (${speedOf(race, name).toFixed(2)}x)`;

export function describeRace(race) {
  const peakOf = (name) => (race[name][0].peak ? ` ${formatBytes(medianOf(race, name, "peak"))}` : "");
  return Object.keys(race)
    .map((name) => `${name} ${formatTiming(race, name)}${peakOf(name)}`)
    .join(", ");
}

/** The four figures of a workload, in the order of the tables and the chart. */
export const COLUMNS = [
  ["First save", "first", "write"],
  ["First load", "first", "read"],
  ["Repeated save", "repeated", "write"],
  ["Repeated load", "repeated", "read"],
];
