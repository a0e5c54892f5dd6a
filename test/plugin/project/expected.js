import { readFileSync } from "node:fs";
import { expect } from "vitest";

export const options = { include: ["game/src", "rot-js"], quiet: true };
export const frozen = readFileSync("plugin-world.json", "utf8").trim();

export const played = {
  saved: frozen,
  hero: "Sir Kay is faint, patrols at home",
  hp: 6,
  isNext: true,
  made: ["Sir Kay"],
  early: expect.stringMatching(/src\/boss\.[jt]s, which has not run yet/),
  rage: 4,
};
