import { auto, parse, type Schema, t } from "tagwire";
import { expectError, expectType } from "tsd";

class Ship {
  sprite = "";
  private hull = 1;
  show(): number {
    return this.hull;
  }
}

const game = auto({ Ship, SIZE: 3 }, { constants: { console }, unknownTags: "keep" });

expectType<unknown>(parse(game, ""));
expectType<Schema<Ship>>(game.of(Ship));
game.register("Ship", Ship, {
  ignore: ["sprite", "hull"],
  create: (saved, sprite: string) => Object.assign(new Ship(), saved, { sprite }),
  afterLoad: (ship) => expectType<Ship>(ship),
});
game.register("Ship", Ship, { schema: t.class(Ship, { fields: { sprite: t.string } }) });

expectError(game.register("Ship", Ship, { create: () => ({}) }));
expectError(game.register("Ship", Ship, { schema: t.int }));
expectError(game.register("Ship", Ship, { ignor: [] }));
