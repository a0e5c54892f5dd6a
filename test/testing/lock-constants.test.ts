import { parse, stringify, t } from "tagwire";
import { lockOf } from "tagwire/testing";
import { expect, it } from "vitest";

it("takes a class's own instances as its constants, and none of its helpers", () => {
  class Terrain {
    static LAVA = new Terrain();
    static ICE = new Terrain();
    static ALL = [Terrain.LAVA, Terrain.ICE];
    heat = 0;
    static hottest() {}
  }
  expect(lockOf(t.constant(Terrain)).root).toEqual({ constant: ["ICE", "LAVA"] });
  expect(parse(t.constant(Terrain), '"ICE"')).toBe(Terrain.ICE);
});

it("takes the static methods, also inherited ones, of a class without such instances", () => {
  class Moods {
    mood = "";
    static calm() {}
  }
  class BossMoods extends Moods {
    static angry() {}
  }
  expect(lockOf(t.constant(BossMoods)).root).toEqual({ constant: ["angry", "calm"] });
  expect(stringify(t.constant(BossMoods), Moods.calm)).toBe('"calm"');
});
