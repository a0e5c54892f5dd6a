import { expect, it } from "vitest";
import { frozen, played } from "./expected.js";
import { play } from "./game/play.js";

it("saves and loads under vitest", async () => {
  expect(await play(frozen)).toEqual(played);
});
