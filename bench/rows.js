import { PEERS } from "./contenders/index.js";

const PAIR = ["baseline", "tagwire"];
const WITH_PEERS = [...PAIR, "auto", ...PEERS];

/**
 * One workload. `runtimes` gives the contenders on each: "node" is the newest Node, and "current" the
 * one that runs the command. `rounds` bounds the samples of a slow row. The first contender is the one that the others are compared with.
 */
const row = (title, model, size, runtimes, more) => ({
  title,
  model,
  size,
  runtimes,
  calls: ["first", "repeated"],
  operations: ["write", "read"],
  ...more,
});

const everywhere = (node) => ({ node, chromium: PAIR });
const UNCOMPILED = ["baseline", "no-compile"];
const REPEATED = { calls: ["repeated"] };
const READ = { operations: ["read"] };

/** Each contender of the build that --against names, with its match in this one. */
export const RELEASE_PAIRS = [
  ["other", "tagwire"],
  ["other-auto", "auto"],
  ["other-no-compile", "no-compile"],
];

const BOTH_WAYS = [...PAIR, "auto"];
const pause = (title, model, size, more) =>
  row(title, model, size, { node: BOTH_WAYS, chromium: BOTH_WAYS }, { operations: ["pause"], ...more });
const release = (title, model, size, more) =>
  row(title, model, size, { node: RELEASE_PAIRS.flat(), current: RELEASE_PAIRS.flat() }, more);

export const ROWS = {
  "small-world": row("64x64 world", "world", 64, everywhere(PAIR)),
  "few-entities": row("2,500 entities", "entities", 2500, everywhere(PAIR)),
  world: row("256x256 world", "world", 256, everywhere(WITH_PEERS)),
  entities: row("60,000 entities", "entities", 60_000, everywhere(WITH_PEERS)),
  "no-compile": row(
    "256x256, `compile: false`",
    "world",
    256,
    { node: UNCOMPILED, chromium: UNCOMPILED },
    REPEATED,
  ),
  // Ten times the tiles.
  "large-world": row("810x810 world", "world", 810, { node: PAIR }, REPEATED),
  pretty: row("256x256, indented", "world", 256, { node: PAIR }, { ...REPEATED, ...READ, indent: 2 }),
  geojson: row("GeoJSON", "geojson", undefined, { node: PAIR }, REPEATED),
  message: row("One small message", "message", undefined, { node: PAIR }, REPEATED),
  neighbours: row("405x405 neighbours", "neighbours", 405, { node: ["JSON.parse", "tagwire"] }, READ),
  migration: row("256x256, migrated", "world", 256, { node: ["versioned", "migrating"] }, READ),
  "pause-small-world": pause("64x64 world", "world", 64),
  "pause-few-entities": pause("2,500 entities", "entities", 2500),
  "pause-world": pause("256x256 world", "world", 256),
  "pause-entities": pause("60,000 entities", "entities", 60_000, { rounds: 3 }),
  "release-world": release("256x256 world", "world", 256),
  "release-few-entities": release("2,500 entities", "entities", 2500),
  "release-message": release("One small message", "message", undefined, REPEATED),
  // Only its peak memory counts, which hardly varies.
  "linked-world": row(
    "655,360 tiles that each point back at their world",
    "linked-world",
    1024,
    { node: ["tagwire", "auto"] },
    { ...READ, calls: ["first"], rounds: 2 },
  ),
  import: row(
    "Import",
    undefined,
    undefined,
    { node: ["tagwire", "other"] },
    { calls: ["first"], operations: ["import"] },
  ),
  bundle: row("Bundle size", undefined, undefined, {}),
};

/** Every comparison that a row holds. */
export function racesOf(name) {
  const { runtimes, calls, operations } = ROWS[name];
  return Object.entries(runtimes).flatMap(([runtime, contenders]) =>
    calls.flatMap((call) =>
      operations.map((operation) => ({ row: name, runtime, call, operation, contenders })),
    ),
  );
}
