import { PEERS } from "./contenders/index.js";

const PAIR = ["baseline", "tagwire"];
const WITH_PEERS = [...PAIR, "auto", ...PEERS];

/**
 * One workload. `runtimes` gives the contenders on each: "node" is the newest Node, and "current" the
 * one that runs the command. The first contender is the one that the others are compared with.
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

const onNode = (node) => ({ node, current: ["other", "tagwire"] });
const everywhere = (node) => ({ ...onNode(node), chromium: PAIR });
const UNCOMPILED = ["baseline", "no-compile"];
const REPEATED = { calls: ["repeated"] };
const READ = { operations: ["read"] };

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
  pretty: row("256x256, indented", "world", 256, onNode(PAIR), { ...REPEATED, ...READ, indent: 2 }),
  geojson: row("GeoJSON", "geojson", undefined, onNode(PAIR), REPEATED),
  message: row("One small message", "message", undefined, onNode(PAIR), REPEATED),
  neighbours: row("405x405 neighbours", "neighbours", 405, { node: ["JSON.parse", "tagwire"] }, READ),
  migration: row("256x256, migrated", "world", 256, { node: ["versioned", "migrating"] }, READ),
  import: row(
    "Import",
    undefined,
    undefined,
    { node: ["other", "tagwire"], current: ["other", "tagwire"] },
    {
      calls: ["first"],
      operations: ["import"],
    },
  ),
  bundle: row("Bundle size", undefined, undefined, {}),
};

/** Every comparison that a row holds. On the current Node, only what must not get slower is measured. */
export function racesOf(name) {
  const { runtimes, calls, operations } = ROWS[name];
  return Object.entries(runtimes)
    .flatMap(([runtime, contenders]) =>
      calls.flatMap((call) =>
        operations.map((operation) => ({ row: name, runtime, call, operation, contenders })),
      ),
    )
    .filter(
      ({ runtime, call, operation }) =>
        runtime !== "current" || operation === "import" || (call === "repeated" && operation === "read"),
    );
}
