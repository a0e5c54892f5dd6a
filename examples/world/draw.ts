import type { WorldMap } from "./model.js";

/** For each tag: two characters, and a background from the 256-colour palette. */
const LOOKS: Record<string, [string, number]> = {
  GRASS: [". ", 71],
  FOREST: ["^^", 22],
  RIVER: ["~~", 33],
  LAKE: ["==", 25],
  HOME_SETTLEMENT: ["[]", 166],
};

export function draw(map: WorldMap, inColour: boolean): string {
  const cell = ([glyph, colour]: [string, number]): string =>
    inColour ? `\x1b[97;48;5;${colour}m${glyph}\x1b[0m` : glyph;
  return map.tiles.map((row) => row.map((tile) => cell(LOOKS[tile.type])).join("")).join("\n");
}
