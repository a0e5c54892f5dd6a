import { readFileSync } from "node:fs";
import { geoJsonPath } from "./models/corpus.js";
import { TAG } from "./models/types.js";

function reprint(bytes, replacer, indent) {
  return Buffer.from(JSON.stringify(JSON.parse(bytes.toString()), replacer, indent));
}

function moveTagLast(_key, value) {
  if (value?.[TAG] === undefined) return value;
  const { [TAG]: tag, ...fields } = value;
  return { ...fields, [TAG]: tag };
}

/**
 * `floors` are tagwire's targets, as multiples of the baseline's speed, and name the operations measured.
 * `measuresMemory` is off where a row repeats another's data, or has next to none.
 * `input` makes the bytes to read from those that the contender wrote.
 * `reads` lists the formats in which such an input exists.
 */
export const ROWS = {
  world: { title: "256x256 world", model: "world", floors: { write: 2.5, read: 3 }, measuresMemory: true },
  entities: {
    title: "60,000 entities",
    model: "entities",
    floors: { write: 1, read: 1.5 },
    measuresMemory: true,
  },
  geojson: {
    title: "GeoJSON",
    model: "geojson",
    floors: { write: 1, read: 1 },
    measuresMemory: true,
    input: () => readFileSync(geoJsonPath),
    reads: ["plain JSON"],
    skipped: geoJsonPath ? undefined : "TAGWIRE_CORPUS is not set",
  },
  message: { title: "Small message", model: "message", floors: { write: 1, read: 1 } },
  pretty: {
    title: "World, pretty-printed",
    model: "world",
    floors: { read: 1 },
    input: (written) => reprint(written, undefined, 2),
    reads: ["plain JSON", "own JSON"],
  },
  "tag-last": {
    title: "World, tag last",
    model: "world",
    floors: { read: 1 },
    input: (written) => reprint(written, moveTagLast),
    reads: ["plain JSON"],
  },
  "no-compile": {
    title: "World, compile: false",
    model: "world",
    floors: { write: 0.5, read: 0.5 },
    // For the whole process, so that the peers face the same restriction.
    forbidsCodegen: true,
  },
  // On Node 20 a base class's native fields are slow to define once it has more than four subclasses.
  // Every contender that runs constructors pays that alike, so it gets a row of its own and no floor.
  "class-fields": {
    title: "World, native class fields",
    model: "world-native",
    floors: { read: null },
    omitsPeers: true,
  },
};
